using Lindisc.Covering.Regions;
using Lindisc.Lattices;
using Lindisc.Matrices;

namespace Lindisc.Covering.Sites;

/// <summary>
/// The exact linear programs of one node of a <see cref="LatticeSearch"/>. Its real points are a zonotope, from the corner where every
/// entry is least. A negative margin means that they miss the closed box.
/// </summary>
internal sealed class NodeProgram
{
    private readonly BigInteger[] corner;
    private readonly BigInteger[][] edges;

    /// <param name="lattice">The lattice.</param>
    /// <param name="least">The least value of each entry of x.</param>
    /// <param name="greatest">The greatest.</param>
    /// <param name="freeCount">All entries after so many are fixed.</param>
    public NodeProgram(Lattice lattice, BigInteger[] least, BigInteger[] greatest, int freeCount)
    {
        corner = lattice.Point(least);
        edges = new BigInteger[lattice.Dimension][];
        for (int i = 0; i < edges.Length; i++)
        {
            edges[i] = [.. Enumerable.Range(0, freeCount).Select(j => lattice.Basis[i, j] * (greatest[j] - least[j]))];
        }
    }

    public Innermost FindInnermost(IntegerBox box, Deadline deadline) =>
        Solve(edges, FromCorner(box.Least), FromCorner(box.Greatest), deadline);

    /// <summary>
    /// About the point of the box that is nearest to an aim. The margin is taken in a cube around the aim that holds the box. The box's own
    /// rows are magnified and widened, so that they never bind inside it, and make the margin negative half a unit outside.
    /// </summary>
    public Innermost FindNearest(IntegerBox box, Rational[] aim, Deadline deadline)
    {
        BigInteger[] least = FromCorner(box.Least);
        BigInteger[] greatest = FromCorner(box.Greatest);
        BigInteger[] centre = FromCorner(Array.ConvertAll(aim, y => y.Floor()));
        BigInteger reach = 1 + centre.Select((y, i) => BigInteger.Max(y - least[i], greatest[i] - y)).Max();
        BigInteger factor = 2 * reach;
        Innermost nearest = Solve(
            [.. edges, .. edges.Select(row => Array.ConvertAll(row, entry => entry * factor))],
            [.. centre.Select(y => y - reach), .. least.Select(side => (side * factor) - reach)],
            [.. centre.Select(y => y + reach), .. greatest.Select(side => (side * factor) + reach)],
            deadline);

        // Both kinds of row hold all over the box, so their duals add up to a direction that parts it from the node.
        int m = edges.Length;
        return nearest with
        {
            Direction = [.. Enumerable.Range(0, m).Select(i => nearest.Direction[i] + (factor * nearest.Direction[m + i]))],
        };
    }

    private static Innermost Solve(BigInteger[][] rows, BigInteger[] lower, BigInteger[] upper, Deadline deadline) =>
        new Zonotope(new IntegerMatrix(rows, 1)).FindInnermost(Box.Between(lower, upper), deadline);

    private BigInteger[] FromCorner(BigInteger[] point) => [.. point.Zip(corner, BigInteger.Subtract)];
}
