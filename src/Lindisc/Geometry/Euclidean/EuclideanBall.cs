using Lindisc.Covering;
using Lindisc.Numbers;

namespace Lindisc.Geometry.Euclidean;

/// <summary>What a caller knows about the hull of its sites.</summary>
/// <param name="Centre">A homogeneous point of it that may be far from them all.</param>
/// <param name="Enclosure">See <see cref="HullFacets.KnownEnclosure"/>.</param>
internal sealed record HullHints(BigInteger[] Centre, Func<int, BigInteger[][]>? Enclosure);

/// <summary>
/// The largest empty Euclidean ball with its centre in the hull of the sites. Distance from a site is convex, so the centre is a vertex
/// of some Voronoi cell cut by the hull. The main pass over the cells proves nothing from above until it ends. So it takes turns with
/// passes that only confine them within a looser radius, which steps down from the upper bound.
/// </summary>
internal static class EuclideanBall
{
    /// <summary>A search that ends within this much work is over before anyone wants a bracket. Each later turn is twice the last.</summary>
    private const long FirstTurn = 250 * WorkMeter.Millisecond;

    /// <summary>The looser passes get the main one's work over this. It is all lost if the main pass ends.</summary>
    private const int LeastShareDivisor = 8;

    /// <summary>Once the time limit over this is used, a bracket is likely to be the answer, and they get as much as the main pass.</summary>
    private const int FairAfterLimitDivisor = 8;

    /// <summary>A step down is the gap between the bounds over this. A longer one costs nearly as much as the main pass.</summary>
    private const int GapDivisor = 4;

    /// <summary>Searches among one or more distinct points. At the deadline, or short of memory, it returns the bracket so far.</summary>
    public static BallBracket Find(BigInteger[][] points, int threads, Deadline deadline, Action<Rational, Rational>? report)
    {
        BigInteger[] widths = Widths(points, Integers.LeastOnEachAxis(points));

        // The mean squared distance from a weighted mean to its sites is at most that from the middle of the bounding box.
        Rational upper = new(Integers.Dot(widths, widths), 4);
        BestBall best = new(new BallBracket(Array.ConvertAll(points[0], value => (Rational)value), 0, upper), report);
        try
        {
            Search(points, hints: null, best, threads, deadline);
        }
        catch (Exception fault) when (fault is InsufficientMemoryException || (fault is OperationCanceledException && deadline.Expired))
        {
            // The bracket so far stands.
        }

        return best.Answer;
    }

    /// <summary>Narrows a bracket until it is closed.</summary>
    /// <exception cref="OperationCanceledException">The deadline has expired.</exception>
    /// <exception cref="InsufficientMemoryException">A cell has too many vertices.</exception>
    public static void Search(BigInteger[][] points, HullHints? hints, BestBall best, int threads, Deadline deadline)
    {
        if (points.Length > 1)
        {
            BigInteger[] corner = Integers.LeastOnEachAxis(points);
            SiteIndex sites = new(points, corner, Widths(points, corner).Max(), deadline);
            HullFacets hull = new(sites, deadline) { KnownEnclosure = hints?.Enclosure };
            BigInteger[] first = hints?.Centre ?? hull.Inner;
            best.Offer(first, sites.Nearest(first).Value);
            TakeTurns(new CellPass(sites, hull, best), best, threads, deadline);
        }

        best.Tighten(0);
    }

    private static BigInteger[] Widths(BigInteger[][] points, BigInteger[] corner) =>
        [.. Integers.GreatestOnEachAxis(points).Zip(corner, BigInteger.Subtract)];

    private static void TakeTurns(CellPass main, BestBall best, int threads, Deadline deadline)
    {
        WorkMeter meter = new();
        CellPass? looser = null;
        for (long turn = FirstTurn; ; turn *= 2)
        {
            main.Run(threads, meter, meter.Allow(turn, deadline));
            if (main.IsDone)
            {
                return;
            }

            deadline.ThrowIfExpired();
            bool isFair = deadline.Elapsed * FairAfterLimitDivisor >= deadline.Limit;
            Deadline looserTurn = meter.Allow(isFair ? turn : turn / LeastShareDivisor, deadline);
            while (!looserTurn.Expired && (looser ?? NextPass(main, best.Answer)) is CellPass pass)
            {
                pass.Run(threads, meter, looserTurn);
                looser = pass.IsDone ? null : pass;
                if (pass.IsDone)
                {
                    best.Tighten(pass.Floor);
                }
            }
        }
    }

    /// <summary>A pass at a lower upper bound, or null if the bounds are too close for that to show.</summary>
    private static CellPass? NextPass(CellPass main, BallBracket bracket)
    {
        Rational floor = Roots.RoundUp(bracket.Upper - ((bracket.Upper - bracket.Lower) / GapDivisor));
        return floor < bracket.Upper ? new CellPass(main, floor) : null;
    }
}
