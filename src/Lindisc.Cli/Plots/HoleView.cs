using OxyPlot;

namespace Lindisc.Cli.Plots;

/// <summary>
/// An empty ball on a line or in the plane: the whole scene at equal scales, and a close-up if the ball is too small to see, or if
/// the scene is so crowded that the ball's neighbours may be left out.
/// </summary>
internal sealed class HoleView
{
    // A close-up is added if the scene is more than so many times as wide as the ball. On a line a ball is a tall bar, and stays
    // visible for longer.
    private const int CrowdedRatio = 6;
    private const int PlaneRatio = 20;
    private const int LineRatio = 60;

    /// <summary>A close-up reaches so many radii from the centre, to show the ball among its neighbours.</summary>
    private const int CloseUpRadii = 5;

    /// <summary>A line is narrower than the page where a close-up stands beside it.</summary>
    private const double NarrowLineWidth = 500;

    /// <summary>A polygon with a corner every two degrees passes for a circle.</summary>
    private const int CircleCorners = 180;

    /// <summary>Of 255. What lies under the ball shows through.</summary>
    private const byte BallOpacity = 70;

    // Beside a close-up, the cross is all that shows of the ball in the whole scene, so there it is larger.
    private const double CrossSize = 4;
    private const double LargeCrossSize = 8;

    private readonly Spot centre;
    private readonly Rational radius;
    private readonly bool isLine;

    /// <summary>Lays out a scene between two corners. Without a name for the second axis, it is a line.</summary>
    public HoleView(Spot low, Spot high, Spot centre, Rational radius, string xName, string? yName, bool isCrowded)
    {
        this.centre = centre;
        this.radius = radius;
        isLine = yName is null;

        // The scene is widened to hold the ball, and then to a square.
        low = Spot.Min(low, centre - new Spot(radius, radius));
        high = Spot.Max(high, centre + new Spot(radius, radius));
        Rational halfSide = (high - low).Size / 2;
        Spot middle = Spot.Midpoint(low, high);
        bool needsCloseUp = radius.Sign > 0 && radius * CloseUpRatio(isCrowded) < halfSide;

        Scale across = Scale.Around(middle.X - halfSide, middle.X + halfSide);
        if (isLine)
        {
            Whole = Panel.OfLine(across, xName, needsCloseUp ? NarrowLineWidth : Panel.FullWidth);
        }
        else
        {
            Whole = new Panel(across, xName, Scale.Around(middle.Y - halfSide, middle.Y + halfSide), yName);
        }

        if (needsCloseUp)
        {
            Scale near = CloseUpScale(centre.X);
            CloseUp = isLine ? Panel.OfLine(near, xName, Panel.PlaneWidth) : new Panel(near, xName, CloseUpScale(centre.Y), yName);
            CloseUp.Caption = "Close-up at the cross";
            Whole.Caption = "The whole";
        }
    }

    public Panel Whole { get; }

    public Panel? CloseUp { get; }

    /// <summary>The corners of the ball, if it is neither a square nor round.</summary>
    public IReadOnlyList<Spot>? Outline { get; init; }

    /// <summary>The radius that a bound stands for. In the Euclidean norm the bound is its square.</summary>
    public static Rational Radius(Rational bound, BallNorm norm) => norm == BallNorm.Euclidean ? Scale.Root(bound) : bound;

    /// <summary>Draws the ball and its centre over what the panels hold, and puts them on a page.</summary>
    public Picture Finish(string title, bool isRound)
    {
        Picture picture = new(title, isLine ? Panel.LineHeight : Panel.PlaneHeight);
        picture.Panels.Add(Whole);
        DrawBall(Whole, isRound, CloseUp is null ? CrossSize : LargeCrossSize);
        if (CloseUp is not null)
        {
            picture.Panels.Add(CloseUp);
            DrawBall(CloseUp, isRound, CrossSize);
        }

        return picture;
    }

    private static Spot CircleCorner(int k)
    {
        double halfTurns = k / (CircleCorners / 2.0);
        return new(Rational.FromDouble(double.CosPi(halfTurns)), Rational.FromDouble(double.SinPi(halfTurns)));
    }

    private int CloseUpRatio(bool isCrowded)
    {
        if (isCrowded)
        {
            return CrowdedRatio;
        }

        return isLine ? LineRatio : PlaneRatio;
    }

    private Scale CloseUpScale(Rational place) => new(place - (CloseUpRadii * radius), place + (CloseUpRadii * radius), "the cross");

    private void DrawBall(Panel panel, bool isRound, double crossSize)
    {
        OxyColor fill = OxyColor.FromAColor(BallOpacity, Picture.Red);
        if (Outline is not null)
        {
            panel.Polygon(Outline.Select(panel.At), fill, Picture.Red);
        }
        else if (isRound && !isLine)
        {
            IEnumerable<Spot> circle = Enumerable.Range(0, CircleCorners).Select(k => centre + (radius * CircleCorner(k)));
            panel.Polygon(circle.Select(panel.At), fill, Picture.Red);
        }
        else
        {
            Spot corner = new(radius, isLine ? new Rational(1, 2) : radius);
            panel.Box(centre - corner, centre + corner, fill, Picture.Red);
        }

        panel.Dots([centre], Picture.Red, crossSize, MarkerType.Plus);
    }
}
