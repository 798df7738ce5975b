namespace Lindisc.Cli.Plots;

/// <summary>
/// lindisc of one or two rows: the sites Ax, the zonotope of all Aw, and the empty gap, square or circle at the deep hole.
/// </summary>
internal static class SitesPlot
{
    /// <summary>When sites are thinned, so many corners of the zonotope, which are sites too, still show its reach.</summary>
    private const int MostCornerDots = 80;

    /// <summary>Each corner is text in the SVG, so this keeps the file small.</summary>
    private const int MostOutlineCorners = 2500;

    /// <summary>The rounding only gives the close-up a site to start from, so it need not be the best.</summary>
    private static readonly TimeSpan RoundingTime = TimeSpan.FromSeconds(0.5);

    public static Picture Of(Matrix matrix, ComputeResult result)
    {
        bool isLine = matrix.RowCount == 1;
        Spot[] columns = [.. Enumerable.Range(0, matrix.ColumnCount).Select(k => new Spot(matrix[0, k], isLine ? 0 : matrix[1, k]))];
        Spot hole = Spot.Sum(columns.Select((column, k) => result.DeepHole[k] * column));
        Spot low = Spot.Sum(columns.Select(column => Spot.Min(column, Spot.Origin)));
        Spot high = Spot.Sum(columns) - low;
        string xName = isLine ? "subset sum" : "row 1";
        string? yName = isLine ? null : "row 2";
        Rational radius = HoleView.Radius(result.HoleDepth, result.Norm);
        HoleView view = new(low, high, hole, radius, xName, yName, isCrowded: ShownSites.MayBeThinned(columns));

        // The widest gap ends at a subset sum on each side.
        Spot halfGap = new(radius, 0);
        Spot[] gapEnds = isLine && IsDeepest(result) ? [hole - halfGap, hole + halfGap] : [];
        List<Spot> outline = isLine ? [] : Outlines.Zonotope(columns);
        ShownSites sites = ShownSites.Across(columns, view.Whole, isLine);
        Draw(view.Whole, outline, sites with { Spots = [.. sites.Spots, .. Panel.Thin(outline, MostCornerDots)] }, gapEnds);
        if (view.CloseUp is Panel closeUp)
        {
            ShownSites near = sites.IsComplete ? sites : ShownSites.Near(columns, result.DeepHole, RoundHole(matrix, result), closeUp);
            Draw(closeUp, outline, near, gapEnds);
        }

        return Describe(view, matrix, result, sites);
    }

    private static bool IsDeepest(ComputeResult result) => result.HoleDepth == result.Upper;

    private static void Draw(Panel panel, List<Spot> outline, ShownSites shown, Spot[] gapEnds)
    {
        Spot[] corners = Panel.Thin(Outlines.Inside(outline, panel), MostOutlineCorners);
        panel.Polygon(corners.Select(panel.At), Picture.Pale, Picture.Grey);
        panel.Dots(shown.Spots.Union(gapEnds).Where(panel.Holds), Picture.Blue);
        if (!shown.IsComplete)
        {
            panel.Caption = panel.Caption == "" ? "Only some sites are shown" : $"{panel.Caption} (only some sites)";
        }
    }

    /// <summary>Puts the view on a page, with its title, key and note.</summary>
    private static Picture Describe(HoleView view, Matrix matrix, ComputeResult result, ShownSites sites)
    {
        bool isLine = matrix.RowCount == 1;
        bool isRound = result.Norm == BallNorm.Euclidean;
        string title = Wording.Bracket(Wording.Name(result), result);
        if (IsDeepest(result) && !isRound)
        {
            title += isLine ? ", half the widest gap between subset sums" : ", half the side of the largest empty square";
        }

        Picture picture = view.Finish(title, isRound);
        picture.AddKey(Picture.Blue, isLine ? "subset sums" : "sites Ax, for x of 0s and 1s");
        if (!isLine)
        {
            picture.AddKey(Picture.Pale, "zonotope of all Aw, for w in [0,1]");
        }

        string ball = isRound ? "circle" : "square";
        string shape = isLine ? "gap" : ball;
        picture.AddKey(Picture.Red, $"empty {shape} at the {(IsDeepest(result) ? "deep hole" : "best hole so far")}");
        string coverage = sites.IsComplete
            ? $"All distinct sites are drawn: {sites.Spots.Length}."
            : $"There are too many sites to draw. Where only some are shown, the red {shape} alone is known to be empty.";
        picture.Notes.Add($"A is {matrix.RowCount} × {matrix.ColumnCount}. {coverage}");
        return picture;
    }

    private static IReadOnlyList<long> RoundHole(Matrix matrix, ComputeResult result) =>
        LinearRounding.Round(matrix, result.DeepHole, new RoundOptions { TimeLimit = RoundingTime, Threads = 1 }).X;
}
