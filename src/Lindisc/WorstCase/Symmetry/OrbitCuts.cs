using Lindisc.Covering;
using Lindisc.Matrices;
using Lindisc.Proofs;

namespace Lindisc.WorstCase.Symmetry;

/// <summary>
/// The top of the search tree, by orbital branching. Take a box that a group maps onto itself, and cut a slab off one side.
/// The same slab on every other side in that orbit is its image, and needs no search. What is left is again symmetric, and
/// the slab keeps the symmetries that fix its side.
/// </summary>
/// <remarks>
/// A box is held as its reach on each side: twice the distance from the zonotope's centre, in units of one over the radius's
/// denominator. Side 2i is the top of row i, and side 2i + 1 its bottom.
/// </remarks>
internal sealed class OrbitCuts(IntegerMatrix matrix, Rational radius, ProofWriter? proof)
{
    // Each piece costs exact arithmetic on every row, so it is pieces times rows that is limited.
    private const int MostEdges = 40_000, MostSlabs = 6;
    private const double NegligibleRest = 1e-3;

    private readonly List<(Piece Steps, BigInteger[] Reach, double Share)> parts = [];
    private readonly BigInteger unit = radius.Denominator;
    private Piece steps = new([]);

    public Frontier Cut(SymmetryGroup group)
    {
        proof?.Begin(steps.Proof).Step("u"u8).Number(unit);
        Cut([.. Enumerable.Range(0, 2 * matrix.RowCount).Select(side => (matrix.Greatest[side / 2] - matrix.Least[side / 2]) * unit)],
            group, 1, Math.Max(4, MostEdges / matrix.RowCount));
        double total = parts.Sum(part => part.Share);
        return new Frontier(parts.SelectMany(part => new[] { part.Steps, new Piece(ToBox(part.Reach), part.Share / total) }));
    }

    private void Cut(BigInteger[] reach, SymmetryGroup? group, double share, int allowance)
    {
        double rest = 1;
        int limit = parts.Count + allowance;
        IEnumerable<int[]> classes = allowance < 2 || group is null ? [] : group.Classes;
        foreach (int side in classes.OrderByDescending(same => (same.Length, reach[same[0]] + reach[same[0] ^ 1]))
            .Select(same => same[0]).ToArray())
        {
            if ((rest < NegligibleRest && group!.IsMirrorOnly) || parts.Count >= limit || group!.Orbit(side) is not { Count: > 1 } orbit)
            {
                continue;
            }

            List<BigInteger> cuts = Cuts(reach, side, orbit);
            foreach (BigInteger cut in cuts)
            {
                BigInteger[] slab = [.. reach];
                slab[side ^ 1] = -cut;
                WriteCut(side % 2 == 0 ? ">"u8 : "<"u8, side, cut);
                Cut(slab, group.Fixing(side), share * rest * (1 - Kept(reach, side, cut)), (limit - parts.Count) / (2 * cuts.Count));
                foreach ((int image, int[] symmetry) in orbit)
                {
                    rest *= Kept(reach, image, cut);
                    reach[image] = cut;
                    WriteMirror(image, side, cut, symmetry);
                }
            }
        }

        proof?.End();
        parts.Add((steps, reach, Math.Max(share * rest, 1e-300)));
        steps = new Piece([]);
        proof?.Begin(steps.Proof);
    }

    /// <summary>
    /// Where to cut, from the outside in, on faces that cubes can have. A slab only says that its side reaches that far, so
    /// thin slabs are needed to say that it reaches farthest.
    /// </summary>
    private List<BigInteger> Cuts(BigInteger[] reach, int side, Dictionary<int, int[]> orbit)
    {
        bool twoSided = orbit.ContainsKey(side ^ 1);
        BigInteger inner = twoSided ? 0 : -reach[side ^ 1], offset = Centre(side);
        int slabs = twoSided && orbit.Count == 2 ? 1 : MostSlabs;
        return [.. Enumerable.Range(twoSided ? 0 : 1, slabs - (twoSided ? 0 : 1)).Reverse()
            .Select(k => Faces.After(new Rational(offset + inner + ((reach[side] - inner) * k / slabs), 2 * unit), radius))
            .Select(face => (face * 2 * unit).Numerator - offset)
            .Where(cut => cut < reach[side]).Distinct()];
    }

    private static double Kept(BigInteger[] reach, int side, BigInteger cut) =>
        new Rational(cut + reach[side ^ 1], reach[side] + reach[side ^ 1]).ToDouble();

    /// <summary>Twice the centre's coordinate towards a side, in units.</summary>
    private BigInteger Centre(int side) => (matrix.Greatest[side / 2] + matrix.Least[side / 2]) * (side % 2 == 0 ? unit : -unit);

    /// <summary>The coordinate, in units, at which a side has a given reach.</summary>
    private BigInteger Edge(int side, BigInteger reach) => (Centre(side) + reach) / (side % 2 == 0 ? 2 : -2);

    private Box ToBox(BigInteger[] reach)
    {
        return new Box(Edges(1), Edges(0));

        Rational[] Edges(int parity) =>
            [.. Enumerable.Range(0, matrix.RowCount).Select(i => new Rational(Edge((2 * i) + parity, reach[(2 * i) + parity]), unit))];
    }

    private void WriteCut(ReadOnlySpan<byte> step, int side, BigInteger cut) =>
        proof?.Step(step).Number((side / 2) + 1).Number(Edge(side, cut));

    private void WriteMirror(int image, int side, BigInteger cut, int[] symmetry)
    {
        if (proof is null || image == side)
        {
            return;
        }

        WriteCut(image % 2 == 0 ? "m>"u8 : "m<"u8, image, cut);
        for (int vertex = 0; vertex < symmetry.Length; vertex += 2)
        {
            int target = symmetry[vertex] - (vertex < 2 * matrix.RowCount ? 0 : 2 * matrix.RowCount);
            proof.Number(((target / 2) + 1) * (target % 2 == 0 ? 1 : -1));
        }
    }
}
