using Lindisc.Covering;
using Lindisc.Covering.Sites;
using Lindisc.Geometry.Balls;
using Lindisc.Numbers;

namespace Lindisc.Geometry.Cubes;

/// <summary>The largest empty ℓ∞ ball: the cover search, with the points for sites and their hull for the region.</summary>
internal static class EmptyCube
{
    // Any one point gives an upper bound, which is only reported, so no more than a few are tried.
    private const int PointsForUpperBound = 64;

    /// <summary>The points are distinct, and no coordinate is the same in all of them.</summary>
    public static BallBracket Find(BigInteger[][] points, int threads, Deadline deadline, Action<Rational, Rational, double?> report)
    {
        HullRegion hull = new(points);
        CoverProblem problem = new(hull, ListedSites.Of(hull.Table, hull));
        Rational upper = points.Take(PointsForUpperBound).Min(point => DistanceToFurthestSide(point, hull));
        (Rational[] centre, Rational depth) = WidestGap(points, hull);
        Accept(HolePolisher.TryDeepen(problem, centre, depth, deadline));

        CoverSearch search = new(problem, depth, WholeHull(depth), WholeHull, threads, null);
        while (!search.IsComplete && !deadline.Expired)
        {
            search.Raise(depth);
            Accept(search.Advance(deadline, deadline, done => report(depth, upper, done)));
        }

        if (search.IsComplete)
        {
            return new BallBracket(centre, depth, depth);
        }

        // A hole's depth is a lower bound on its distance from the points, and only the last hole's is sure to be that distance.
        return new BallBracket(centre, DistanceToNearest(points, centre), upper);

        Frontier WholeHull(Rational _) => new([new Piece(hull.BoundingBox, 1)]);

        void Accept(Hole? hole)
        {
            if (hole is not null)
            {
                centre = hole.Point;
                depth = hole.Depth;
            }
        }
    }

    /// <summary>The radius of the cube around a point that holds the whole bounding box.</summary>
    private static BigInteger DistanceToFurthestSide(BigInteger[] point, HullRegion hull) =>
        point.Select((x, i) => BigInteger.Max(x - hull.Least[i], hull.Greatest[i] - x)).Max();

    /// <summary>A first hole: between the two points on either side of the widest gap along the longest axis.</summary>
    private static (Rational[] Centre, Rational Depth) WidestGap(BigInteger[][] points, HullRegion hull)
    {
        int axis = Enumerable.Range(0, hull.Dimension).MaxBy(i => hull.Greatest[i] - hull.Least[i]);
        int[] order = [.. Enumerable.Range(0, points.Length)];
        long[] keys = Array.ConvertAll(order, k => hull.Table.Leading[(k * hull.Dimension) + axis]);
        Array.Sort(keys, order);
        int firstAfter = Enumerable.Range(1, keys.Length - 1).MaxBy(k => keys[k] - keys[k - 1]);

        // The keys are leading bits, so the points next to the gap are found by their whole coordinates.
        BigInteger[] before = points[order.Take(firstAfter).MaxBy(k => points[k][axis])];
        BigInteger[] after = points[order.Skip(firstAfter).MinBy(k => points[k][axis])];
        Rational[] centre = [.. before.Zip(after, (a, b) => new Rational(a + b, 2))];
        return (centre, new Rational(after[axis] - before[axis], 2));
    }

    private static Rational DistanceToNearest(BigInteger[][] points, Rational[] centre)
    {
        BigInteger unit = centre.Select(x => x.Denominator).Aggregate(Integers.LeastCommonMultiple);
        BigInteger[] scaled = Array.ConvertAll(centre, x => (x * unit).Numerator);
        return new Rational(points.Min(ScaledDistance), unit);

        BigInteger ScaledDistance(BigInteger[] point) => point.Zip(scaled, (p, c) => BigInteger.Abs((p * unit) - c)).Max();
    }
}
