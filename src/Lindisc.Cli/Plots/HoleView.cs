using OxyPlot;

namespace Lindisc.Cli.Plots;

/// <summary>
/// An empty ball on a line or in the plane: the whole scene at equal scales, and a close-up if the ball is too small to see, or if
/// the scene is so crowded that the ball's neighbours may be left out.
/// </summary>
internal sealed class HoleView
{
    private readonly Spot centre;
    private readonly Rational radius;
    private readonly bool isLine;

    public HoleView(Spot low, Spot high, Spot centre, Rational radius, string xName, string? yName, bool isCrowded)
    {
        (this.centre, this.radius, isLine) = (centre, radius, yName is null);
        (low, high) = (Spot.Min(low, centre - new Spot(radius, radius)), Spot.Max(high, centre + new Spot(radius, radius)));
        Rational half = (high - low).Size / 2, reach = 5 * radius;
        Spot middle = new Rational(1, 2) * (low + high);
        bool isSmall = radius.Sign > 0 && radius * (isCrowded ? 6 : isLine ? 60 : 20) < half;
        Scale across = Scale.Around(middle.X - half, middle.X + half), flat = new(-1, 1);
        Whole = isLine
            ? new(across, xName, flat, null, isSmall ? 500 : 760, leftMargin: 20)
            : new(across, xName, Scale.Around(middle.Y - half, middle.Y + half), yName);
        if (isSmall)
        {
            Close = new(Near(centre.X), xName, isLine ? flat : Near(centre.Y), yName, leftMargin: isLine ? 20 : 80);
            (Whole.Caption, Close.Caption) = ("The whole", "Close-up at the cross");
        }

        Scale Near(Rational place) => new(place - reach, place + reach, "the cross");
    }

    public Panel Whole { get; }

    public Panel? Close { get; }

    /// <summary>Draws the ball and its centre over what the panels hold, and puts them on a page.</summary>
    public Picture Finish(string title, bool isRound)
    {
        Picture picture = new(title, isLine ? Panel.LineHeight : Panel.PlaneHeight);
        picture.Panels.AddRange(Close is null ? [Whole] : [Whole, Close]);
        OxyColor fill = OxyColor.FromAColor(70, Picture.Red);
        Spot corner = new(radius, isLine ? new Rational(1, 2) : radius);
        foreach (Panel panel in picture.Panels)
        {
            if (isRound && !isLine)
            {
                panel.Polygon(Enumerable.Range(0, 180).Select(k => panel.At(centre + (radius * Direction(k / 90.0)))), fill, Picture.Red);
            }
            else
            {
                panel.Box(centre - corner, centre + corner, fill, Picture.Red);
            }

            panel.Dots([centre], Picture.Red, Close is not null && panel == Whole ? 8 : 4, MarkerType.Plus);
        }

        return picture;
    }

    private static Spot Direction(double halfTurns) =>
        new(Rational.FromDouble(double.CosPi(halfTurns)), Rational.FromDouble(double.SinPi(halfTurns)));
}
