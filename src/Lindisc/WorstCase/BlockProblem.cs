using Lindisc.Covering;
using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;
using Lindisc.Matrices;
using Lindisc.Proofs;
using Lindisc.WorstCase.Symmetry;

namespace Lindisc.WorstCase;

/// <summary>A block as a cover problem: its zonotope and its subset sums, scaled to integers.</summary>
internal sealed class BlockProblem(IntegerMatrix matrix, CoverProblem cover, int threads, ProofStore? store)
{
    public IntegerMatrix Matrix => matrix;

    /// <summary>Null for a block past the limits of the search.</summary>
    public static BlockProblem? Create(Block block, ComputeOptions options, ProofStore? store, Deadline deadline)
    {
        if ((long)block.Rows.Length * block.Columns.Length > Limits.SearchEntries)
        {
            return null;
        }

        IntegerMatrix matrix = IntegerMatrix.From(block.Matrix);
        Zonotope region = new(matrix);
        SubsetSums? sums = SubsetSums.List(matrix, Limits.ListedCoordinates / Math.Max(6, matrix.RowCount), deadline);
        return sums is null ? null : new(matrix, new CoverProblem(region, ListedSites.Of(sums, region)), options.Threads, store);
    }

    private SymmetryGroup Symmetries => field ??= SymmetryGroup.Of(matrix);

    /// <summary>Ever deeper first holes, from the centre. A symmetric matrix often has its deep hole on the cube's diagonal.</summary>
    public IEnumerable<Hole> Seeds(Rational radius, Deadline deadline)
    {
        const int Steps = 16;
        for (int step = Steps / 2; step > 0 && (step == Steps / 2 || !Symmetries.IsMirrorOnly); step--)
        {
            Rational[] start = [.. matrix.Least.Zip(matrix.Greatest, (a, b) => new Rational((a + b) * step, Steps))];
            if (HolePolisher.Deepen(cover, start, radius, deadline) is Hole hole)
            {
                radius = hole.Depth;
                yield return hole;
            }
        }
    }

    public CoverSearch StartSearch(Rational radius) => new(cover, radius, FirstPieces, threads, store);

    private Frontier FirstPieces(Rational radius) =>
        new OrbitCuts(matrix, radius, store is null ? null : new ProofWriter(store)).Cut(Symmetries);
}
