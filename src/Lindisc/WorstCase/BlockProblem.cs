using Lindisc.Covering;
using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;
using Lindisc.Matrices;
using Lindisc.Proofs;
using Lindisc.WorstCase.Symmetry;

namespace Lindisc.WorstCase;

/// <summary>A block as a cover problem: its zonotope and its subset sums, scaled to integers.</summary>
internal sealed class BlockProblem
{
    private static readonly TimeSpan TimePerSeed = TimeSpan.FromSeconds(0.25);

    private readonly CoverProblem cover;
    private readonly int threads;
    private readonly ProofStore? store;

    /// <exception cref="NotSupportedException">The sites do not fit the method.</exception>
    public BlockProblem(BlockBracket block, ComputeMethod method, int threads, ProofStore? store, Deadline deadline)
    {
        (Matrix, this.threads, this.store) = (block.Integers, threads, store);
        Zonotope region = new(Matrix);
        cover = new CoverProblem(region, block.Sites(method) switch
        {
            ComputeMethod.Grid => new GridSites(
                SiteChoice.GridRefusal(Matrix) is string cause
                    ? throw new NotSupportedException(cause)
                    : new SumGrid(Matrix, deadline), region),
            ComputeMethod.Listed => ListedSites.Of(
                SubsetSums.List(Matrix, SiteChoice.MostListed(Matrix), deadline) ?? throw new NotSupportedException(
                    $"the subset sums are past the limit of {SiteChoice.MostListed(Matrix):N0} for a list; use the method auto"),
                region),
            _ => new OnDemandSites(Matrix),
        });
    }

    public IntegerMatrix Matrix { get; }

    private SymmetryGroup Symmetries => field ??= SymmetryGroup.Of(Matrix);

    /// <summary>Ever deeper first holes.</summary>
    public IEnumerable<Hole> FirstHoles(Rational radius, Deadline deadline)
    {
        bool onDemand = cover.Sites is OnDemandSites;
        IEnumerable<Rational[]> starts = onDemand ? Seeds.EdgeMidpoints(Matrix) : Symmetries.IsMirrorOnly ? [Seeds.Centre(Matrix)]
            : Seeds.Diagonal(Matrix);
        foreach (Rational[] start in starts.TakeWhile(_ => !deadline.Expired))
        {
            if (HolePolisher.TryDeepen(cover, start, radius, deadline.Within(onDemand ? TimePerSeed : null)) is Hole hole)
            {
                radius = hole.Depth;
                yield return hole;
            }
        }
    }

    public CoverSearch StartSearch(Rational radius) => new(cover, radius, FirstPieces(radius), FirstPieces, threads, store);

    /// <summary>A search of just these pieces, which never starts afresh.</summary>
    public CoverSearch ContinueSearch(Rational radius, Frontier pieces) => new(cover, radius, pieces, null, threads, store);

    private Frontier FirstPieces(Rational radius) =>
        new OrbitCuts(Matrix, radius, store is null ? null : new ProofWriter(store)).Cut(Symmetries);
}
