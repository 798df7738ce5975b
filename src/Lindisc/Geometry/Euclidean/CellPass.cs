using System.Collections.Concurrent;
using Lindisc.Covering;

namespace Lindisc.Geometry.Euclidean;

/// <summary>
/// A visit to the cells of some sites, which finds any ball that is larger than the best one and than a floor. It goes in a scattered
/// order, in which few cells improve the best ball: <see cref="CellFilter"/> dismisses most, and <see cref="CellSearch"/> settles the rest.
/// </summary>
internal sealed class CellPass
{
    // Sites that are adjacent in the tree are visited together, because they read the same memory.
    private const int LargestBatch = 16;

    // Few sites go in smaller batches, so that there are enough to scatter and to share among threads.
    private const int FewestBatches = 256;

    // In rough nanoseconds, as the meter counts.
    private const int FilterWork = 3000;

    private readonly SiteIndex sites;
    private readonly HullFacets hull;
    private readonly BestBall best;

    /// <summary>The first site of each batch that is still to be visited.</summary>
    private readonly ConcurrentStack<int> batches;

    /// <summary>A pass over all the sites, with no floor.</summary>
    public CellPass(SiteIndex sites, HullFacets hull, BestBall best)
    {
        this.sites = sites;
        this.hull = hull;
        this.best = best;
        int count = (sites.Count + BatchSize - 1) / BatchSize;
        batches = new(Enumerable.Range(0, count).Reverse().Select(step => Scatter.At(step, count) * BatchSize));
    }

    /// <summary>A pass over the sites that another has left.</summary>
    public CellPass(CellPass other, Rational floor)
    {
        sites = other.sites;
        hull = other.hull;
        best = other.best;
        batches = new(other.batches.Reverse());
        Floor = floor;
    }

    /// <summary>A squared radius.</summary>
    public Rational Floor { get; }

    public bool IsDone => batches.IsEmpty;

    private int BatchSize => Math.Clamp(sites.Count / FewestBatches, 1, LargestBatch);

    /// <summary>Visits batches until none is left or the turn ends. One that is broken off is begun again next time.</summary>
    public void Run(int threads, WorkMeter meter, Deadline turn) => Parallelism.For(Math.Min(threads, batches.Count), threads, _ =>
    {
        Worker worker = new(this, new CellSearch(sites, hull, best, threads, meter, turn));
        while (!turn.Expired && batches.TryPop(out int start))
        {
            try
            {
                int end = Math.Min(start + BatchSize, sites.Count);
                for (int site = start; site < end; site++)
                {
                    worker.Visit(site);
                }

                meter.Charge((end - start) * FilterWork);
            }
            catch (OperationCanceledException) when (turn.Expired)
            {
                batches.Push(start);
            }
        }
    });

    /// <summary>One thread's filter and search.</summary>
    private sealed class Worker(CellPass pass, CellSearch search)
    {
        private readonly CellFilter filter = new(pass.sites, pass.hull);

        // The bracket as it was last seen. The coarse radius to beat takes a root, so that is kept until the bracket changes.
        private BallBracket? seen;
        private int coarseRadius;

        public void Visit(int site)
        {
            BallBracket bracket = pass.best.Answer;
            if (!ReferenceEquals(bracket, seen))
            {
                seen = bracket;
                coarseRadius = pass.sites.CoarseLength(Rational.Max(bracket.Lower, pass.Floor));
            }

            if (bracket.Lower != bracket.Upper && !filter.Confines(site, coarseRadius))
            {
                search.Run(site, pass.Floor);
            }
        }
    }
}
