using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Lindisc.Cli.Plots;

/// <summary>One pair of axes, and the shapes drawn on them. An axis without a name is hidden.</summary>
internal sealed class Panel
{
    /// <summary>The height of a panel of the plane, whose plot area is then square, and of a panel of a line.</summary>
    public const double PlaneHeight = 484, LineHeight = 160;

    private const double PlaneWidth = 510;

    private readonly PlotModel model = new() { TextColor = Picture.Ink, PlotAreaBorderColor = Picture.Grey, Padding = new OxyThickness(0) };
    private readonly List<(DataPoint Place, string Text, bool ToLeft)> labels = [];

    public Panel(Scale x, string xName, Scale y, string? yName, double width = PlaneWidth, double leftMargin = 80)
    {
        (X, Y, Width) = (x, y, width);
        model.PlotMargins = new OxyThickness(leftMargin, 24, 20, 50);
        model.Axes.Add(Axis(x, xName, AxisPosition.Bottom));
        model.Axes.Add(Axis(y, yName, AxisPosition.Left));
    }

    public Scale X { get; }

    public Scale Y { get; }

    public double Width { get; }

    public string Caption { get; set; } = "";

    /// <summary>At most so many items, evenly spaced through the list.</summary>
    public static T[] Some<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? [.. items]
        : [.. Enumerable.Range(0, most).Select(k => items[(int)((long)k * (items.Count - 1) / (most - 1))])];

    public DataPoint At(Spot spot) => new(X.At(spot.X), Y.At(spot.Y));

    public bool Holds(Spot spot) => X.Holds(spot.X) && Y.Holds(spot.Y);

    public void Dots(IEnumerable<Spot> spots, OxyColor colour, double? size = null, MarkerType shape = MarkerType.Circle)
    {
        ScatterSeries dots = new() { MarkerType = shape, MarkerFill = colour };
        dots.Points.AddRange(spots.Select(At).Select(point => new ScatterPoint(point.X, point.Y)));
        dots.MarkerSize = size ?? dots.Points.Count switch { <= 100 => 3.5, <= 400 => 2.5, _ => 1.7 };
        dots.MarkerStroke = shape == MarkerType.Plus ? colour : OxyColors.Undefined;
        dots.MarkerStrokeThickness = 1.5;
        model.Series.Add(dots);
    }

    public void Line(IEnumerable<Spot> spots, OxyColor colour)
    {
        LineSeries line = new() { Color = colour, StrokeThickness = 2 };
        line.Points.AddRange(spots.Select(At));
        model.Series.Add(line);
    }

    public void Polygon(IEnumerable<DataPoint> corners, OxyColor fill, OxyColor edge)
    {
        PolygonAnnotation polygon = new()
        {
            Fill = fill,
            Stroke = edge,
            StrokeThickness = edge.IsUndefined() ? 0 : 1.2,
            Layer = AnnotationLayer.BelowSeries,
            MinimumSegmentLength = 0.7,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        polygon.Points.AddRange(corners);
        if (polygon.Points.Count > 1)
        {
            model.Annotations.Add(polygon);
        }
    }

    public void Box(Spot low, Spot high, OxyColor fill, OxyColor edge = default) =>
        Polygon([At(low), At(new(high.X, low.Y)), At(high), At(new(low.X, high.Y))], fill, edge);

    /// <summary>Puts plain text beside a place, where the axes do not clip it.</summary>
    public void Label(Spot place, string text, bool toLeft = false) => labels.Add((At(place), text, toLeft));

    public void Render(IRenderContext page, OxyRect area, string font)
    {
        model.DefaultFont = font;
        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(page, area);
        Picture.Label(page, model.PlotArea.Left, area.Top + 12, Caption, bold: true);
        foreach ((DataPoint place, string text, bool toLeft) in labels)
        {
            ScreenPoint point = model.Axes[0].Transform(place.X, place.Y, model.Axes[1]);
            Picture.Label(page, point.X + (toLeft ? -8 : 5), point.Y, text, toLeft ? 12 : 10, toLeft);
        }
    }

    private static LinearAxis Axis(Scale scale, string? name, AxisPosition position) => new()
    {
        Position = position,
        Minimum = scale.At(scale.Low),
        Maximum = scale.At(scale.High),
        Title = name is null ? null : scale.Title(name),
        IsAxisVisible = name is not null,
        TicklineColor = Picture.Grey,
        MinorTickSize = 0,
        AxisTitleDistance = position == AxisPosition.Left ? 15 : 8,
    };
}
