using System.Diagnostics;
using Lindisc.Covering;
using Lindisc.Covering.Regions;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;

namespace Lindisc.WorstCase.Symmetry;

/// <summary>
/// The top of the search tree, by orbital branching (Ostrowski, Linderoth, Rossi and Smriglio, 2011). Take a box that a group maps
/// onto itself, and cut a slab off one side. The same slab on every other side in that orbit is its image, and needs no search.
/// What is left is again symmetric, and the slab keeps the symmetries that fix its side.
/// </summary>
/// <remarks>
/// A box is held as its reach on each side: twice the distance from the zonotope's centre, in units of one over the radius's
/// denominator. Sides are <see cref="Signed"/> rows: side 2i is the top of row i, and side 2i + 1 its bottom.
/// </remarks>
internal sealed class OrbitCuts(IntegerMatrix matrix, Rational radius, ProofWriter? proof)
{
    /// <summary>Each box costs exact arithmetic on every row, so it is boxes times rows that is limited.</summary>
    private const int MostEdges = 40_000;

    /// <summary>
    /// Each side of an orbit costs a symmetry, in memory and in every slab's proof, so sides times rows is limited too. Larger orbits
    /// are left to the cover of a <see cref="FundamentalRegion"/>.
    /// </summary>
    private const int MostOrbitEntries = 1 << 14;

    /// <summary>However many rows there are, this leaves room to use the symmetry w → 1 − w.</summary>
    private const int LeastAllowance = 4;

    /// <summary>The slabs that an orbit's reach is cut into. More of them overlap their images less, but make more boxes.</summary>
    private const int MostSlabs = 6;

    /// <summary>With only w → 1 − w left, a cut can save half of the rest. Below this share, that is not worth another box.</summary>
    private const double NegligibleRest = 1e-3;

    /// <summary>Keeps a share from underflowing, since the shares are divided by their total.</summary>
    private const double LeastShare = 1e-300;

    private readonly List<Leaf> leaves = [];
    private readonly BigInteger unit = radius.Denominator;

    /// <summary>The proof's steps since the last leaf.</summary>
    private Piece steps = new([]);

    /// <summary>The boxes that are left to search, each after the steps of the proof that lead to it.</summary>
    public Frontier Cut(SymmetryGroup group)
    {
        proof?.Begin(steps.Proof).Step("u"u8).Number(unit);
        BigInteger[] reach = new BigInteger[2 * matrix.RowCount];
        for (int side = 0; side < reach.Length; side++)
        {
            int row = Signed.Line(side);
            reach[side] = (matrix.Greatest[row] - matrix.Least[row]) * unit;
        }

        CutBox(reach, group, share: 1, allowance: Math.Max(LeastAllowance, MostEdges / matrix.RowCount));
        double total = leaves.Sum(leaf => leaf.Share);
        List<Piece> pieces = [];
        foreach (Leaf leaf in leaves)
        {
            pieces.Add(leaf.StepsBefore);
            pieces.Add(new Piece(ToBox(leaf.Reach), leaf.Share / total));
        }

        return new Frontier(pieces);
    }

    private static BigInteger Width(BigInteger[] reach, int side) => reach[side] + reach[Signed.Opposite(side)];

    /// <summary>The share of a box that is left when one side is brought in to a cut.</summary>
    private static double ShareKept(BigInteger[] reach, int side, BigInteger cut) =>
        Doubles.Quotient(cut + reach[Signed.Opposite(side)], Width(reach, side));

    /// <summary>One side of each class. The largest classes save most, and go first. Among equals, the widest do.</summary>
    private int[] SidesToCut(SymmetryGroup group, BigInteger[] reach)
    {
        int largest = Math.Max(2, MostOrbitEntries / matrix.RowCount);
        IEnumerable<int[]> affordable = group.Classes.Where(sides => sides.Length <= largest);
        return [.. affordable.OrderByDescending(sides => (sides.Length, Width(reach, sides[0]))).Select(sides => sides[0])];
    }

    /// <summary>Cuts a box that the group maps onto itself into leaves, about as many as the allowance at most.</summary>
    private void CutBox(BigInteger[] reach, SymmetryGroup? group, double share, int allowance)
    {
        if (group is null || allowance < 2)
        {
            AddLeaf(reach, share);
            return;
        }

        double rest = 1;
        int mostLeaves = leaves.Count + allowance;
        foreach (int side in SidesToCut(group, reach))
        {
            if (leaves.Count >= mostLeaves || (rest < NegligibleRest && group.IsMirrorOnly))
            {
                break;
            }

            Dictionary<int, int[]>? orbit = group.Orbit(side);
            if (orbit is null || orbit.Count == 1)
            {
                continue;
            }

            List<BigInteger> cuts = ChooseCuts(reach, side, orbit);
            foreach (BigInteger cut in cuts)
            {
                BigInteger[] slab = [.. reach];
                slab[Signed.Opposite(side)] = -cut;
                WriteCut(side, cut);

                // The slabs of one side take at most half of the leaves that are still allowed.
                double slabShare = share * rest * (1 - ShareKept(reach, side, cut));
                int slabAllowance = (mostLeaves - leaves.Count) / (2 * cuts.Count);
                CutBox(slab, group.Fixing(side), slabShare, slabAllowance);
                foreach ((int image, int[] symmetry) in orbit)
                {
                    Debug.Assert(symmetry[image] == side, "The symmetry carries the image's slab to the one that is searched.");
                    rest *= ShareKept(reach, image, cut);
                    reach[image] = cut;
                    if (image != side)
                    {
                        WriteImageCut(image, cut, symmetry);
                    }
                }
            }
        }

        AddLeaf(reach, share * rest);
    }

    private void AddLeaf(BigInteger[] reach, double share)
    {
        proof?.End();
        leaves.Add(new Leaf(steps, reach, Math.Max(share, LeastShare)));
        steps = new Piece([]);
        proof?.Begin(steps.Proof);
    }

    /// <summary>
    /// Where to cut, from the outside in, on faces that cubes can have. A slab only says that its side reaches that far, so
    /// thin slabs are needed to say that it reaches farthest.
    /// </summary>
    private List<BigInteger> ChooseCuts(BigInteger[] reach, int side, Dictionary<int, int[]> orbit)
    {
        // If the opposite side is in the orbit, the slabs end at the centre. If not, the innermost slab is what is left of the box.
        bool twoSided = orbit.ContainsKey(Signed.Opposite(side));
        BigInteger inner = twoSided ? 0 : -reach[Signed.Opposite(side)];
        int innermostCut = twoSided ? 0 : 1;
        int slabs = twoSided && orbit.Count == 2 ? 1 : MostSlabs;
        BigInteger centre = TwiceCentre(side);
        List<BigInteger> cuts = [];
        for (int k = slabs - 1; k >= innermostCut; k--)
        {
            BigInteger evenCut = inner + ((reach[side] - inner) * k / slabs);
            Rational face = Faces.After(new Rational(centre + evenCut, 2 * unit), radius);
            BigInteger cut = (face * 2 * unit).Numerator - centre;
            if (cut < reach[side] && !cuts.Contains(cut))
            {
                cuts.Add(cut);
            }
        }

        return cuts;
    }

    /// <summary>Twice the centre's coordinate towards a side, in units.</summary>
    private BigInteger TwiceCentre(int side)
    {
        int row = Signed.Line(side);
        return (matrix.Greatest[row] + matrix.Least[row]) * unit * Signed.Sign(side);
    }

    /// <summary>The coordinate, in units, at which a side has a given reach.</summary>
    private BigInteger Edge(int side, BigInteger reach)
    {
        BigInteger twice = TwiceCentre(side) + reach;
        Debug.Assert(twice.IsEven, "Every edge is a whole number of units.");
        return twice / (2 * Signed.Sign(side));
    }

    private Box ToBox(BigInteger[] reach)
    {
        IEnumerable<int> rows = Enumerable.Range(0, matrix.RowCount);
        return new Box([.. rows.Select(Signed.Minus).Select(Coordinate)], [.. rows.Select(Signed.Plus).Select(Coordinate)]);

        Rational Coordinate(int side) => new(Edge(side, reach[side]), unit);
    }

    private void WriteCut(int side, BigInteger cut) =>
        proof?.Step(Signed.Sign(side) > 0 ? ">"u8 : "<"u8).Number(Signed.Line(side) + 1).Number(Edge(side, cut));

    /// <summary>Writes a cut whose slab needs no search, and the symmetry that shows it: the signed image of each row and column.</summary>
    private void WriteImageCut(int side, BigInteger cut, int[] symmetry)
    {
        if (proof is null)
        {
            return;
        }

        proof.Step(Signed.Sign(side) > 0 ? "m>"u8 : "m<"u8).Number(Signed.Line(side) + 1).Number(Edge(side, cut));
        Signed.WriteSymmetry(symmetry, matrix.RowCount, proof);
    }

    /// <summary>A box that is left to search, with its rough share of the zonotope's bounding box.</summary>
    private sealed record Leaf(Piece StepsBefore, BigInteger[] Reach, double Share);
}
