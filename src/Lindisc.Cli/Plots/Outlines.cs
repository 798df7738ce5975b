using System.Diagnostics;
using OxyPlot;

namespace Lindisc.Cli.Plots;

/// <summary>Convex polygons: a zonotope, the part of one inside a panel, and a hull.</summary>
internal static class Outlines
{
    /// <summary>The corners of the zonotope. Its edges are the columns in order of slope, there and back.</summary>
    public static List<Spot> Zonotope(Spot[] columns)
    {
        // The walk starts at the leftmost corner, so every column is turned to point right. Parallel ones make one edge.
        Spot start = Spot.Sum(columns.Where(PointsLeft));
        Spot[] edges = [.. columns
            .Where(column => column != Spot.Origin)
            .Select(column => PointsLeft(column) ? Spot.Origin - column : column)
            .GroupBy(Steepness)
            .OrderBy(parallel => parallel.Key)
            .Select(Spot.Sum)];
        List<Spot> corners = [start];
        foreach (Spot edge in edges)
        {
            corners.Add(corners[^1] + edge);
        }

        foreach (Spot edge in edges)
        {
            corners.Add(corners[^1] - edge);
        }

        Debug.Assert(corners[^1] == start, "The outline closes.");
        return corners;
    }

    /// <summary>
    /// Clips a polygon to a panel, side by side (Sutherland and Hodgman, 1974). It does so exactly, since a far corner may lie beyond
    /// the range of a close-up's doubles.
    /// </summary>
    public static List<Spot> Inside(List<Spot> corners, Panel panel)
    {
        corners = Clip(corners, spot => spot.X - panel.X.Low);
        corners = Clip(corners, spot => panel.X.High - spot.X);
        corners = Clip(corners, spot => spot.Y - panel.Y.Low);
        return Clip(corners, spot => panel.Y.High - spot.Y);
    }

    /// <summary>The convex hull, by the monotone chain of Andrew (1979).</summary>
    public static List<DataPoint> Hull(IEnumerable<DataPoint> points)
    {
        (double X, double Y)[] sorted = [.. points.Select(point => (point.X, point.Y))];
        Array.Sort(sorted);
        return [.. Chain(sorted), .. Chain(Enumerable.Reverse(sorted))];
    }

    private static bool PointsLeft(Spot column) => column.X.Sign < 0 || (column.X.Sign == 0 && column.Y.Sign < 0);

    /// <summary>A key that sorts edges by slope, with the vertical ones last.</summary>
    private static (bool IsVertical, Rational Slope) Steepness(Spot edge) => edge.X.Sign == 0 ? (true, 0) : (false, edge.Y / edge.X);

    private static bool TurnsLeft(DataPoint a, DataPoint b, DataPoint c) => (b.X - a.X) * (c.Y - a.Y) > (b.Y - a.Y) * (c.X - a.X);

    private static List<DataPoint> Chain(IEnumerable<(double X, double Y)> sorted)
    {
        List<DataPoint> chain = [];
        foreach ((double x, double y) in sorted)
        {
            DataPoint next = new(x, y);
            while (chain.Count >= 2 && !TurnsLeft(chain[^2], chain[^1], next))
            {
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(next);
        }

        return chain;
    }

    /// <summary>The part of a polygon where a linear slack is not negative.</summary>
    public static List<Spot> Clip(List<Spot> corners, Func<Spot, Rational> slack)
    {
        List<Spot> kept = [];
        for (int k = 0; k < corners.Count; k++)
        {
            Spot from = corners[k];
            Spot to = corners[(k + 1) % corners.Count];
            Rational before = slack(from);
            Rational after = slack(to);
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
