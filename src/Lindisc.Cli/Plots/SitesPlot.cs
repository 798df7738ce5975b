namespace Lindisc.Cli.Plots;

/// <summary>lindisc of one or two rows: the sites Ax, the zonotope of all Aw, and the empty gap or square at the deep hole.</summary>
internal static class SitesPlot
{
    private static readonly TimeSpan RoundingTime = TimeSpan.FromSeconds(0.5);

    public static Picture Of(Matrix matrix, ComputeResult result)
    {
        bool isLine = matrix.RowCount == 1;
        Spot[] columns = [.. Enumerable.Range(0, matrix.ColumnCount).Select(k => new Spot(matrix[0, k], isLine ? 0 : matrix[1, k]))];
        Spot hole = Spot.Sum(columns.Select((column, k) => result.DeepHole[k] * column));
        Spot low = Spot.Sum(columns.Select(column => Spot.Min(column, default))), high = Spot.Sum(columns) - low;
        HoleView view = new(
            low, high, hole, result.HoleDepth, isLine ? "subset sum" : "row 1", isLine ? null : "row 2", ShownSites.MayBeThinned(columns));
        bool isDeepest = result.HoleDepth == result.Upper;

        // The widest gap ends at a subset sum on each side.
        Spot[] ends = isLine && isDeepest ? [hole - new Spot(result.HoleDepth, 0), hole + new Spot(result.HoleDepth, 0)] : [];
        List<Spot> outline = isLine ? [] : Outlines.Zonotope(columns);
        ShownSites sites = ShownSites.Across(columns, view.Whole, isLine);
        Draw(view.Whole, sites with { Spots = [.. sites.Spots, .. Panel.Some(outline, 80)] });
        if (view.Close is Panel close)
        {
            Draw(close, sites.IsComplete ? sites : ShownSites.Near(columns, result.DeepHole, Rounding(matrix, result), close));
        }

        string shape = isLine ? "gap" : "square";
        string meaning = isLine ? "half the widest gap between subset sums" : "half the side of the largest empty square";
        Picture picture = view.Finish(Wording.Bracket("lindisc", result) + (isDeepest ? $", {meaning}" : ""), isRound: false);
        picture.Key.Add((Picture.Blue, isLine ? "subset sums" : "sites Ax, for x of 0s and 1s"));
        if (!isLine)
        {
            picture.Key.Add((Picture.Pale, "zonotope of all Aw, for w in [0,1]"));
        }

        picture.Key.Add((Picture.Red, $"empty {shape} at the {(isDeepest ? "deep hole" : "best hole so far")}"));
        picture.Notes.Add($"A is {matrix.RowCount} × {matrix.ColumnCount}. " + (sites.IsComplete
            ? $"All distinct sites are drawn: {sites.Spots.Length}."
            : $"There are too many sites to draw. Where only some are shown, the red {shape} alone is known to be empty."));
        return picture;

        void Draw(Panel panel, ShownSites shown)
        {
            panel.Polygon(Panel.Some(Outlines.Inside(outline, panel), 2500).Select(panel.At), Picture.Pale, Picture.Grey);
            panel.Dots(shown.Spots.Union(ends).Where(panel.Holds), Picture.Blue);
            panel.Caption += shown.IsComplete ? "" : panel.Caption == "" ? "Only some sites are shown" : " (only some sites)";
        }
    }

    private static IReadOnlyList<long> Rounding(Matrix matrix, ComputeResult result) =>
        LinearRounding.Round(matrix, result.DeepHole, new RoundOptions { TimeLimit = RoundingTime, Threads = 1 }).X;
}
