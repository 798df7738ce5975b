using Lindisc.Covering;
using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;
using Lindisc.Matrices;

namespace Lindisc.WorstCase;

/// <summary>A block as a cover problem: its zonotope and its subset sums, scaled to integers.</summary>
internal sealed class BlockProblem(IntegerMatrix matrix, CoverProblem cover)
{
    public IntegerMatrix Matrix => matrix;

    /// <summary>Null for a block past the limits of the search.</summary>
    public static BlockProblem? Create(Block block, Deadline deadline)
    {
        if ((long)block.Rows.Length * block.Columns.Length > Limits.SearchEntries)
        {
            return null;
        }

        IntegerMatrix matrix = IntegerMatrix.From(block.Matrix);
        Zonotope region = new(matrix);
        SubsetSums? sums = SubsetSums.List(matrix, Limits.ListedCoordinates / Math.Max(6, matrix.RowCount), deadline);
        return sums is null ? null : new(matrix, new CoverProblem(region, ListedSites.Of(sums, region)));
    }

    /// <summary>A first hole deeper than the radius, if there is one near the centre.</summary>
    public Hole? Seed(Rational radius, Deadline deadline) =>
        HolePolisher.Deepen(cover, [.. matrix.Least.Zip(matrix.Greatest, (a, b) => new Rational(a + b, 2))], radius, deadline);

    public CoverSearch StartSearch(Rational radius, int threads) => new(cover, radius, t => new Frontier(SymmetryCuts.Apply(cover.Region.BoundingBox, t)), threads);
}
