using OxyPlot;

namespace Lindisc.Cli.Plots;

/// <summary>Convex polygons: a zonotope, the part of one inside a panel, and a hull.</summary>
internal static class Outlines
{
    /// <summary>The corners of the zonotope. Its edges are the columns in order of slope, there and back.</summary>
    public static List<Spot> Zonotope(Spot[] columns)
    {
        Spot start = Spot.Sum(columns.Where(PointsLeft));
        Spot[] edges = [.. columns.Where(column => column != default).Select(column => PointsLeft(column) ? default(Spot) - column : column)
            .GroupBy(edge => edge.X.Sign == 0 ? (true, 0) : (false, edge.Y / edge.X)).OrderBy(same => same.Key).Select(Spot.Sum)];
        List<Spot> corners = [start];
        Array.ForEach(edges, edge => corners.Add(corners[^1] + edge));
        Array.ForEach(edges, edge => corners.Add(corners[^1] - edge));
        return corners;

        static bool PointsLeft(Spot column) => column.X.Sign < 0 || (column.X.Sign == 0 && column.Y.Sign < 0);
    }

    /// <summary>Clips exactly, since a far corner may lie beyond the range of a close-up's doubles.</summary>
    public static List<Spot> Inside(List<Spot> corners, Panel panel)
    {
        Func<Spot, Rational>[] sides = [s => s.X - panel.X.Low, s => panel.X.High - s.X, s => s.Y - panel.Y.Low, s => panel.Y.High - s.Y];
        return sides.Aggregate(corners, Cut);
    }

    /// <summary>Andrew's monotone chain.</summary>
    public static List<DataPoint> Hull(IEnumerable<DataPoint> points)
    {
        (double X, double Y)[] sorted = [.. points.Select(point => (point.X, point.Y))];
        Array.Sort(sorted);
        return [.. Chain(sorted), .. Chain(Enumerable.Reverse(sorted))];
    }

    private static List<DataPoint> Chain(IEnumerable<(double X, double Y)> sorted)
    {
        List<DataPoint> chain = [];
        foreach ((double x, double y) in sorted)
        {
            while (chain is [.., DataPoint a, DataPoint b] && (b.X - a.X) * (y - a.Y) <= (b.Y - a.Y) * (x - a.X))
            {
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(new DataPoint(x, y));
        }

        return chain;
    }

    private static List<Spot> Cut(List<Spot> corners, Func<Spot, Rational> slack)
    {
        List<Spot> kept = [];
        for (int k = 0; k < corners.Count; k++)
        {
            (Spot from, Spot to) = (corners[k], corners[(k + 1) % corners.Count]);
            (Rational before, Rational after) = (slack(from), slack(to));
            if (before.Sign >= 0)
            {
                kept.Add(from);
            }

            if (before.Sign * after.Sign < 0)
            {
                kept.Add(from + (before / (before - after) * (to - from)));
            }
        }

        return kept;
    }
}
