using Lindisc.Cli.Output;
using OxyPlot;

namespace Lindisc.Cli.Plots;

/// <summary>Point sets: on a line, in the plane, or by their first two coordinates.</summary>
internal static class PointsPlot
{
    // Each dot and corner is text in the SVG, so these keep the file small whatever the input.
    private const int MostDots = 800;
    private const int MostHullCorners = 2000;

    /// <summary>The points that were not chosen stay in the background.</summary>
    private const double BackgroundDotSize = 1.8;

    public static Picture OfBall(Matrix points, BallNorm norm, BallResult result)
    {
        int dimension = points.ColumnCount;
        bool isLine = dimension == 1;
        bool isRound = norm == BallNorm.Euclidean;
        Spot[] spots = Spot.Rows(points);
        Spot low = spots.Aggregate(Spot.Min);
        Spot high = spots.Aggregate(Spot.Max);
        Rational radius = HoleView.Radius(result.Lower, norm);
        Spot centre = new(result.Center[0], isLine ? 0 : result.Center[1]);
        HoleView view = new(low, high, centre, radius, "coordinate 1", isLine ? null : "coordinate 2", isCrowded: spots.Length > MostDots);
        if (!isLine)
        {
            List<DataPoint> hull = Outlines.Hull(spots.Select(view.Whole.At));
            view.Whole.Polygon(Panel.Thin(hull, MostHullCorners), Picture.Pale, Picture.Grey);
        }

        string size = isRound ? $"≈ {Display.Decimal(radius)}" : Wording.Equal(radius);
        string shape = ShapeName(dimension, isRound);
        Picture picture = view.Finish($"The largest empty {shape}{(result.IsOptimal ? "" : " found so far")} has radius {size}", isRound);
        picture.AddKey(Picture.Blue, "points");
        picture.AddKey(Picture.Red, $"empty {shape} and its centre");
        if (!isLine)
        {
            picture.AddKey(Picture.Pale, view.CloseUp is null ? "hull" : "hull (left panel only)");
        }

        view.Whole.Dots(Panel.Thin(spots, MostDots), Picture.Blue);
        NoteThinning(picture, spots.Length, "points");
        if (view.CloseUp is Panel closeUp)
        {
            Spot[] inside = [.. spots.Where(closeUp.Holds)];
            closeUp.Dots(Panel.Thin(inside, MostDots), Picture.Blue);
            NoteThinning(picture, inside.Length, "points in the close-up");
        }

        if (!result.IsOptimal)
        {
            picture.Notes.Add($"No radius is above about {Display.Decimal(HoleView.Radius(result.Upper, norm))}.");
        }

        NoteProjection(picture, dimension, $" A point that seems to be inside the {shape} lies outside it in the others.");
        return picture;
    }

    public static Picture OfEven(Matrix? population, EvenPointsResult result)
    {
        int dimension = result.Points.ColumnCount;
        bool isLine = dimension == 1;
        Spot[] chosen = Spot.Rows(result.Points);

        // Without a population, two corners of the unit square span the panel.
        Spot[] all = population is null ? [Spot.Origin, new(1, 1)] : Spot.Rows(population);
        Spot low = all.Aggregate(Spot.Min);
        Spot high = all.Aggregate(Spot.Max);
        Scale across = Scale.Around(low.X, high.X);
        Panel panel = isLine
            ? Panel.OfLine(across, "coordinate 1", Panel.FullWidth)
            : new Panel(across, "coordinate 1", Scale.Around(low.Y, high.Y), "coordinate 2");

        string figure = result.IsExact ? Wording.Equal(result.Discrepancy) : $"at most about {Display.Decimal(result.Discrepancy)}";
        Picture picture = new($"{chosen.Length:N0} even points, with discrepancy {figure}", isLine ? Panel.LineHeight : Panel.PlaneHeight);
        picture.Panels.Add(panel);
        picture.AddKey(Picture.Blue, population is null ? "points in the unit cube" : "chosen points");
        picture.Notes.Add("The discrepancy is the most by which a box anchored at the low corner misses its share, in points.");
        if (population is not null)
        {
            picture.AddKey(Picture.Grey, "all points");
            panel.Dots(Panel.Thin(all, MostDots), Picture.Grey, BackgroundDotSize);
            NoteThinning(picture, all.Length, "given points");
        }

        panel.Dots(Panel.Thin(chosen, MostDots), Picture.Blue);
        NoteThinning(picture, chosen.Length, "even points");
        NoteProjection(picture, dimension, " The discrepancy is over all of them.");
        return picture;
    }

    private static string ShapeName(int dimension, bool isRound) => dimension switch
    {
        1 => "interval",
        2 => isRound ? "disc" : "square",
        _ => isRound ? "ball" : "cube",
    };

    private static void NoteThinning(Picture picture, int count, string what)
    {
        if (count > MostDots)
        {
            picture.Notes.Add($"Only {MostDots:N0} of the {count:N0} {what} are drawn, so the picture has gaps that they do not.");
        }
    }

    private static void NoteProjection(Picture picture, int dimension, string consequence)
    {
        if (dimension > 2)
        {
            picture.Notes.Add($"Only the first 2 of {dimension} coordinates are shown.{consequence}");
        }
    }
}
