using Lindisc.Geometry.Balls;
using Lindisc.Geometry.Cubes;
using Lindisc.Geometry.Euclidean;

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

        WholePoints whole = new(points);
        bool isCube = norm == BallNorm.Infinity;

        // The bounds are on the radius of a cube, and on the squared radius of a round ball.
        Rational boundScale = isCube ? whole.Scale : whole.Scale * whole.Scale;
        BallBracket found;
        if (whole.Points.Length == 1)
        {
            found = new BallBracket([], 0, 0);
        }
        else if (isCube)
        {
            found = EmptyCube.Find(whole.Points, options.Threads, deadline, Report);
        }
        else
        {
            found = EuclideanBall.Find(whole.Points, options.Threads, deadline, (lower, upper) => Report(lower, upper, null));
        }

        Rational[] centre = whole.Restore(found.Centre);
        string method = isCube ? "cover" : "voronoi";
        return new BallResult(found.Lower / boundScale, found.Upper / boundScale, method, deadline.Elapsed, centre);

        void Report(Rational lower, Rational upper, double? done) =>
            options.Progress?.Invoke(new SearchProgress(lower / boundScale, upper / boundScale, done, deadline.Elapsed));
    }
}
