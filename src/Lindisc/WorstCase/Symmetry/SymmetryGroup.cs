using Lindisc.Matrices;

namespace Lindisc.WorstCase.Symmetry;

/// <summary>
/// The symmetries of a matrix that fix some chosen sides. Each permutes and complements the entries of w, and so maps the
/// zonotope and its sites onto themselves. Orbits and subgroups are found when first asked for, and kept.
/// </summary>
internal sealed class SymmetryGroup
{
    private readonly SymmetrySearch search;
    private readonly ulong[] colours;
    private readonly List<int[]> generators;
    private readonly Dictionary<int, SymmetryGroup> stabilisers = [];
    private readonly Dictionary<int, Dictionary<int, int[]>?> orbits = [];

    private SymmetryGroup(SymmetrySearch search, ulong[] colours, List<int[]> generators)
    {
        (this.search, this.colours, this.generators) = (search, colours, generators);
        Classes = [.. Enumerable.Range(0, search.Sides).GroupBy(side => colours[side]).Select(same => same.ToArray())
            .Where(same => same.Length > 1)];
    }

    /// <summary>Sets of two or more sides that look alike. Every orbit with more than one side lies within one.</summary>
    public int[][] Classes { get; }

    /// <summary>Whether no side can go anywhere but to its opposite.</summary>
    public bool IsMirrorOnly => Classes.All(same => same is [int a, int b] && a == (b ^ 1));

    public static SymmetryGroup Of(IntegerMatrix matrix)
    {
        SymmetrySearch search = new(matrix);

        // Every matrix has w → 1 − w.
        int[] mirror = [.. Enumerable.Range(0, search.Vertices).Select(v => v ^ 1)];
        return new SymmetryGroup(search, search.Refine(new ulong[search.Vertices], null), [mirror]);
    }

    /// <summary>The subgroup that also fixes a side, or null if that plainly moves no side.</summary>
    public SymmetryGroup? Fixing(int side) => IsMirrorOnly ? null : Stabiliser(side);

    /// <summary>For each side in the orbit of one, a symmetry that takes it to that one. Null if the search gave up.</summary>
    public Dictionary<int, int[]>? Orbit(int side)
    {
        if (orbits.TryGetValue(side, out Dictionary<int, int[]>? known))
        {
            return known;
        }

        Dictionary<int, int[]> orbit = new() { [side] = [.. Enumerable.Range(0, search.Vertices)] };
        Close(orbit);
        foreach (int other in Enumerable.Range(0, search.Sides)
            .Where(other => colours[other] == colours[side] && !orbit.ContainsKey(other)))
        {
            if (!search.GaveUp && search.Match(search.Refine(colours, other), Stabiliser(side).colours) is int[] found)
            {
                generators.Add(found);
                Close(orbit);
            }
            else if (search.GaveUp)
            {
                return orbits[side] = null;
            }
        }

        return orbits[side] = orbit;
    }

    private SymmetryGroup Stabiliser(int side) => stabilisers.TryGetValue(side, out SymmetryGroup? known)
        ? known
        : stabilisers[side] = new SymmetryGroup(search, search.Refine(colours, side), []);

    private void Close(Dictionary<int, int[]> orbit)
    {
        for (int size = 0; size < orbit.Count;)
        {
            size = orbit.Count;
            foreach (int[] generator in generators)
            {
                for (int side = 0; side < search.Sides; side++)
                {
                    if (!orbit.ContainsKey(side) && orbit.TryGetValue(generator[side], out int[]? onward))
                    {
                        orbit[side] = Array.ConvertAll(generator, image => onward[image]);
                    }
                }
            }
        }
    }
}
