using Lindisc.Geometry.Balls;
using Lindisc.Numbers;

namespace Lindisc.Geometry.Euclidean;

/// <summary>
/// The largest empty Euclidean ball with its centre in the hull of the sites. Distance from a site is convex, so the centre
/// is a vertex of some Voronoi cell cut by the hull. The sites are visited in a scattered order, in which few improve the best ball:
/// <see cref="CellFilter"/> dismisses most, and <see cref="CellSearch"/> settles the rest.
/// </summary>
internal static class EuclideanBall
{
    // Sites that are adjacent in the tree are visited together, because they read the same memory.
    private const int LargestBatch = 16;

    // Few sites go in smaller batches, so that there are enough to scatter and to share among threads.
    private const int FewestBatches = 256;

    /// <summary>Searches among one or more distinct points. At the deadline, or short of memory, it returns the bracket so far.</summary>
    public static BallBracket Find(BigInteger[][] points, int threads, Deadline deadline, Action<Rational, Rational>? report)
    {
        BigInteger[] widths = Widths(points, Integers.LeastOnEachAxis(points));

        // The mean squared distance from a weighted mean to its sites is at most that from the middle of the bounding box.
        Rational upper = new(Integers.Dot(widths, widths), 4);
        BestBall best = new(new BallBracket(Array.ConvertAll(points[0], value => (Rational)value), 0, upper), report);
        try
        {
            Search(points, enclosure: null, best, threads, deadline);
        }
        catch (Exception fault) when (fault is InsufficientMemoryException || (fault is OperationCanceledException && deadline.Expired))
        {
            // The bracket so far stands.
        }

        return best.Answer;
    }

    /// <summary>Narrows a bracket until it is closed. The enclosure is as in <see cref="HullFacets.KnownEnclosure"/>.</summary>
    /// <exception cref="OperationCanceledException">The deadline has expired.</exception>
    /// <exception cref="InsufficientMemoryException">A cell has too many vertices.</exception>
    public static void Search(BigInteger[][] points, Func<int, BigInteger[][]>? enclosure, BestBall best, int threads, Deadline deadline)
    {
        if (points.Length > 1)
        {
            BigInteger[] corner = Integers.LeastOnEachAxis(points);
            SiteIndex sites = new(points, corner, Widths(points, corner).Max(), deadline);
            VisitAll(sites, new HullFacets(sites, deadline) { KnownEnclosure = enclosure }, best, threads, deadline);
        }

        best.Tighten(0);
    }

    private static BigInteger[] Widths(BigInteger[][] points, BigInteger[] corner) =>
        [.. Integers.GreatestOnEachAxis(points).Zip(corner, BigInteger.Subtract)];

    private static void VisitAll(SiteIndex sites, HullFacets hull, BestBall best, int threads, Deadline deadline)
    {
        best.Offer(hull.Inner, sites.Nearest(hull.Inner).Value);
        int batchSize = Math.Clamp(sites.Count / FewestBatches, 1, LargestBatch);
        int batches = (sites.Count + batchSize - 1) / batchSize;
        int taken = 0;
        Parallelism.For(Math.Min(threads, batches), threads, _ =>
        {
            Worker worker = new(sites, hull, best, threads, deadline);
            while (true)
            {
                int step = Interlocked.Increment(ref taken) - 1;
                if (step >= batches)
                {
                    return;
                }

                deadline.ThrowIfExpired();
                int start = Scatter.At(step, batches) * batchSize;
                int end = Math.Min(start + batchSize, sites.Count);
                for (int site = start; site < end; site++)
                {
                    worker.Visit(site);
                }
            }
        });
    }

    /// <summary>One thread's filter and search.</summary>
    private sealed class Worker(SiteIndex sites, HullFacets hull, BestBall best, int threads, Deadline deadline)
    {
        private readonly CellFilter filter = new(sites, hull);
        private readonly CellSearch search = new(sites, hull, best, threads, deadline);

        // The best ball as it was last seen. Its coarse radius takes a root, so that is kept until the ball changes.
        private Rational squaredRadius;
        private int coarseRadius;

        public void Visit(int site)
        {
            BallBracket bracket = best.Answer;
            if (squaredRadius != bracket.Lower)
            {
                squaredRadius = bracket.Lower;
                coarseRadius = sites.CoarseLength(squaredRadius);
            }

            if (squaredRadius != bracket.Upper && !filter.Confines(site, coarseRadius))
            {
                search.Run(site);
            }
        }
    }
}
