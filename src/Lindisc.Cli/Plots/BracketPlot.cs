using System.Diagnostics;

namespace Lindisc.Cli.Plots;

/// <summary>The proven bounds of a search over time. It listens to the search, and keeps a bounded number of their changes.</summary>
internal sealed class BracketPlot
{
    /// <summary>More steps than the panel has pixels across would add nothing. At this many, every second one is dropped.</summary>
    private const int MostSteps = 1000;

    private const double Height = 380;

    // The upper bound's dot is the larger, so that both show where the bounds meet.
    private const double UpperDotSize = 6;
    private const double LowerDotSize = 3.5;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private List<Step> steps = [];

    public void Record(SearchProgress progress)
    {
        lock (gate)
        {
            if (steps is [.., Step last] && last.Lower == progress.Lower && last.Upper == progress.Upper)
            {
                return;
            }

            if (steps.Count >= MostSteps)
            {
                steps = [.. Panel.Thin(steps, MostSteps / 2)];
            }

            steps.Add(new(Now(), progress.Lower, progress.Upper));
        }
    }

    public Picture Of(Matrix matrix, ComputeResult result)
    {
        string name = Wording.Name(result);
        Step end = new(Now(), result.Lower, result.Upper);
        Step[] all = [.. steps, end];

        // Both axes run a little past the data, which keeps the lines and dots off the frame.
        Rational top = all.Max(step => step.Upper);
        Scale times = new(0, end.Time * 21 / 20);
        Scale bounds = new(0, top.Sign == 0 ? 1 : top * 11 / 10);
        Panel panel = new(times, "seconds", bounds, $"bound on {name}", Panel.FullWidth);

        List<Spot> upper = Stairs(all, step => step.Upper);
        List<Spot> lower = Stairs(all, step => step.Lower);
        panel.Polygon(upper.Concat(Enumerable.Reverse(lower)).Select(panel.At), Picture.Pale, default);
        panel.Line(upper, Picture.Red);
        panel.Line(lower, Picture.Blue);
        panel.Dots([upper[^1]], Picture.Red, UpperDotSize);
        panel.Dots([lower[^1]], Picture.Blue, LowerDotSize);

        Picture picture = new(Wording.Bracket(name, result) + (result.IsOptimal ? ", proven" : ""), Height);
        picture.Panels.Add(panel);
        picture.AddKey(Picture.Red, "proven upper bound");
        picture.AddKey(Picture.Blue, "proven lower bound");
        string note = $"A is {matrix.RowCount} × {matrix.ColumnCount}. The dots are the final bounds.";
        if (all.All(step => step.Lower == end.Lower && step.Upper == end.Upper))
        {
            note += " The search reported no others.";
        }

        picture.Notes.Add(note);
        return picture;
    }

    /// <summary>The corners of a staircase, since a bound holds until the next one is proven.</summary>
    private static List<Spot> Stairs(Step[] all, Func<Step, Rational> bound)
    {
        List<Spot> corners = [];
        Step previous = all[0];
        foreach (Step step in all)
        {
            corners.Add(new(step.Time, bound(previous)));
            corners.Add(new(step.Time, bound(step)));
            previous = step;
        }

        return corners;
    }

    /// <summary>Seconds since the start. One tick is added so that the time axis is never empty.</summary>
    private Rational Now() => new(clock.Elapsed.Ticks + 1, TimeSpan.TicksPerSecond);

    private sealed record Step(Rational Time, Rational Lower, Rational Upper);
}
