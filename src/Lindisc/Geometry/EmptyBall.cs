using Lindisc.Geometry;
using Lindisc.Geometry.Euclidean;
using Lindisc.Matrices;

namespace Lindisc;

/// <summary>The largest ball that has its centre in the convex hull of some points, and none of them inside.</summary>
public static class EmptyBall
{
    /// <summary>Finds that ball exactly, in any dimension. If it is stopped, it returns the best so far and a proven bracket.</summary>
    /// <param name="points">One point a row. They may repeat, and need be in no general position.</param>
    /// <param name="norm">The norm.</param>
    /// <param name="options">Limits and progress.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="NotSupportedException">There are more coordinates than the limit.</exception>
    public static BallResult Find(Matrix points, BallNorm norm = BallNorm.Infinity, SearchOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(points);
        options ??= new SearchOptions();
        Deadline deadline = new(options.TimeLimit, cancellationToken);
        if ((long)points.RowCount * points.ColumnCount > Limits.ListedCoordinates || points.ColumnCount > Limits.BallDimensions)
        {
            throw new NotSupportedException(
                $"{points.RowCount} points in {points.ColumnCount} dimensions are past the limit of "
                + $"{Limits.BallDimensions} dimensions and {Limits.ListedCoordinates:N0} coordinates");
        }

        // Measured from the first point, so that a cloud far from the origin needs few bits. Constant coordinates are left out.
        Rational scale = IntegerMatrix.ScaleOf(points), lengthUnit = norm == BallNorm.Infinity ? scale : scale * scale;
        BigInteger[][] whole = IntegerMatrix.Scaled(points, scale);
        BigInteger[] origin = whole[0];
        int[] varying = [.. Enumerable.Range(0, origin.Length).Where(i => Array.Exists(whole, point => point[i] != origin[i]))];
        BigInteger[][] distinct =
            [.. whole.Select(point => Array.ConvertAll(varying, i => point[i] - origin[i])).Distinct(new SamePoint())];

        BallBracket found = varying.Length == 0 ? new BallBracket([], 0, 0)
            : norm == BallNorm.Infinity ? EmptyCube.Find(distinct, options.Threads, deadline, Report)
            : EuclideanBall.Find(distinct, options.Threads, deadline, (lower, upper) => Report(lower, upper, null));
        Rational[] centre =
            [.. origin.Select((first, i) => (first + (Array.BinarySearch(varying, i) is int k and >= 0 ? found.Centre[k] : 0)) / scale)];
        string method = norm == BallNorm.Infinity ? "cover" : "voronoi";
        return new BallResult(found.Lower / lengthUnit, found.Upper / lengthUnit, method, deadline.Elapsed, centre);

        void Report(Rational lower, Rational upper, double? done) =>
            options.Progress?.Invoke(new SearchProgress(lower / lengthUnit, upper / lengthUnit, done, deadline.Elapsed));
    }

    private sealed class SamePoint : IEqualityComparer<BigInteger[]>
    {
        public bool Equals(BigInteger[]? x, BigInteger[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(BigInteger[] point) => point.Aggregate(0, HashCode.Combine);
    }
}
