using Lindisc.Cli.Output;

namespace Lindisc.Cli.Plots;

/// <summary>Point sets: on a line, in the plane, or by their first two coordinates.</summary>
internal static class PointsPlot
{
    private const int MostDots = 800;

    public static Picture OfBall(Matrix points, BallNorm norm, BallResult result)
    {
        int dimension = points.ColumnCount;
        bool isRound = norm == BallNorm.Euclidean;
        Spot[] spots = Spot.Rows(points);
        Rational radius = isRound ? Scale.Root(result.Lower) : result.Lower;
        Spot centre = new(result.Center[0], dimension > 1 ? result.Center[1] : 0);
        HoleView view = new(
            spots.Aggregate(Spot.Min), spots.Aggregate(Spot.Max), centre, radius, "coordinate 1", SecondAxis(dimension),
            spots.Length > MostDots);
        if (dimension > 1)
        {
            view.Whole.Polygon(Panel.Some(Outlines.Hull(spots.Select(view.Whole.At)), 2000), Picture.Pale, Picture.Grey);
        }

        string size = isRound ? $"≈ {Display.Decimal(radius)}" : Wording.Equal(radius);
        string shape = dimension switch { 1 => "interval", 2 => isRound ? "disc" : "square", _ => isRound ? "ball" : "cube" };
        Picture picture = view.Finish($"The largest empty {shape}{(result.IsOptimal ? "" : " found so far")} has radius {size}", isRound);
        picture.Key.AddRange([(Picture.Blue, "points"), (Picture.Red, $"empty {shape} and its centre")]);
        if (dimension > 1)
        {
            picture.Key.Add((Picture.Pale, view.Close is null ? "hull" : "hull (left panel only)"));
        }

        foreach (Panel panel in picture.Panels)
        {
            Spot[] inside = panel == view.Whole ? spots : [.. spots.Where(panel.Holds)];
            panel.Dots(Panel.Some(inside, MostDots), Picture.Blue);
            NoteThinning(picture, inside.Length, panel == view.Whole ? "points" : "points in the close-up");
        }

        if (!result.IsOptimal)
        {
            picture.Notes.Add($"No radius is above about {Display.Decimal(isRound ? Scale.Root(result.Upper) : result.Upper)}.");
        }

        NoteProjection(picture, dimension, $" A point that seems to be inside the {shape} lies outside it in the others.");
        return picture;
    }

    public static Picture OfEven(Matrix? population, EvenPointsResult result)
    {
        int dimension = result.Points.ColumnCount;
        Spot[] chosen = Spot.Rows(result.Points), all = population is null ? [default, new(1, 1)] : Spot.Rows(population);
        (Spot low, Spot high) = (all.Aggregate(Spot.Min), all.Aggregate(Spot.Max));
        Scale across = Scale.Around(low.X, high.X), up = dimension == 1 ? new(-1, 1) : Scale.Around(low.Y, high.Y);
        Panel panel = dimension == 1
            ? new(across, "coordinate 1", up, null, 760, 20)
            : new(across, "coordinate 1", up, SecondAxis(dimension));
        string figure = result.IsExact ? Wording.Equal(result.Discrepancy) : $"at most about {Display.Decimal(result.Discrepancy)}";
        Picture picture = new(
            $"{chosen.Length:N0} even points, with discrepancy {figure}", dimension == 1 ? Panel.LineHeight : Panel.PlaneHeight);
        picture.Panels.Add(panel);
        picture.Key.Add((Picture.Blue, population is null ? "points in the unit cube" : "chosen points"));
        picture.Notes.Add("The discrepancy is the most by which a box anchored at the low corner misses its share, in points.");
        if (population is not null)
        {
            picture.Key.Add((Picture.Grey, "all points"));
            panel.Dots(Panel.Some(all, MostDots), Picture.Grey, 1.8);
            NoteThinning(picture, all.Length, "given points");
        }

        panel.Dots(Panel.Some(chosen, MostDots), Picture.Blue);
        NoteThinning(picture, chosen.Length, "even points");
        NoteProjection(picture, dimension, " The discrepancy is over all of them.");
        return picture;
    }

    private static string? SecondAxis(int dimension) => dimension == 1 ? null : "coordinate 2";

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
