using Lindisc.Matrices;

namespace Lindisc.WorstCase.Symmetry;

/// <summary>
/// Finds signed permutations of the rows and columns that fix a matrix, by colour refinement and backtracking, as graph
/// isomorphism programs do. Colours are hashes, so every map is checked against the entries before it is returned.
/// </summary>
/// <remarks>
/// The vertices are the 2m signed rows, called sides, and then the 2n signed columns. Vertex v ^ 1 is the negation of v.
/// A symmetry is the array of their images.
/// </remarks>
internal sealed class SymmetrySearch
{
    private readonly int columns;
    private readonly ulong[] labels;
    private long workLeft = 300_000_000;

    public SymmetrySearch(IntegerMatrix matrix)
    {
        (Sides, columns) = (2 * matrix.RowCount, 2 * matrix.ColumnCount);
        Dictionary<BigInteger, ulong> names = [];
        labels = new ulong[Sides * columns];
        for (int k = 0; k < labels.Length; k++)
        {
            (int side, int column) = Math.DivRem(k, columns);
            BigInteger entry = matrix[side / 2, column / 2] * (((side ^ column) & 1) == 0 ? 1 : -1);
            names.TryAdd(entry, (((ulong)names.Count * 2) + 1) * 0x9E3779B97F4A7C15);
            labels[k] = names[entry];
        }
    }

    public int Sides { get; }

    public int Vertices => Sides + columns;

    /// <summary>Once the allowance is spent, a failed search no longer shows that there is no symmetry.</summary>
    public bool GaveUp => workLeft <= 0;

    /// <summary>The stable colouring that follows from a first one, with one vertex set apart if any is named.</summary>
    public ulong[] Refine(ulong[] start, int? apart)
    {
        ulong[] colours = [.. start];
        if (apart is int vertex)
        {
            colours[vertex] = Mix(colours[vertex] + 1);
        }

        for (int classes = 0, now; (now = new HashSet<ulong>(colours).Count) > classes; classes = now)
        {
            ulong[] next = [.. colours.Select((colour, v) => Mix(colour + (3 * colours[v ^ 1]) + (v < Sides ? 5UL : 7UL)))];
            for (int side = 0; side < Sides; side++)
            {
                for (int column = 0; column < columns; column++)
                {
                    ulong label = labels[(side * columns) + column];
                    next[side] += Mix(colours[Sides + column] + label);
                    next[Sides + column] += Mix(colours[side] + label);
                }
            }

            workLeft -= labels.Length + (20 * Vertices);
            colours = next;
        }

        return colours;
    }

    /// <summary>A symmetry that carries one colouring to another, or null.</summary>
    public int[]? Match(ulong[] from, ulong[] to)
    {
        if (GaveUp || from.Aggregate(0UL, (a, b) => a + b) != to.Aggregate(0UL, (a, b) => a + b))
        {
            return null;
        }

        ILookup<ulong, int> targets = Enumerable.Range(0, Vertices).ToLookup(v => to[v]);
        int open = Enumerable.Range(Sides, columns).FirstOrDefault(v => targets[from[v]].Count() > 1, -1);
        if (open < 0)
        {
            int[] images = Array.ConvertAll(from, colour => targets[colour].FirstOrDefault());
            return IsSymmetry(images) ? images : null;
        }

        ulong[] narrowed = Refine(from, open);
        return targets[from[open]].TakeWhile(_ => !GaveUp).Select(target => Match(narrowed, Refine(to, target)))
            .FirstOrDefault(found => found is not null);
    }

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 31)) * 0xD6E8FEB86659FD93;
        return value ^ (value >> 29);
    }

    private bool IsSymmetry(int[] images) =>
        images.Distinct().Count() == Vertices
        && Enumerable.Range(0, Vertices).All(v => images[v ^ 1] == (images[v] ^ 1) && v < Sides == images[v] < Sides)
        && Enumerable.Range(0, labels.Length)
        .All(k => labels[k] == labels[(images[k / columns] * columns) + images[Sides + (k % columns)] - Sides]);
}
