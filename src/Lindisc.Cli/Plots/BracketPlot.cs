using System.Diagnostics;

namespace Lindisc.Cli.Plots;

/// <summary>The proven bounds of a search over time. It listens to the search, and keeps a bounded number of their changes.</summary>
internal sealed class BracketPlot
{
    private const int MostSteps = 1000;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private List<Step> steps = [];

    public void Record(SearchProgress progress)
    {
        lock (gate)
        {
            if (steps is not [.., Step last] || last.Lower != progress.Lower || last.Upper != progress.Upper)
            {
                steps = steps.Count < MostSteps ? steps : [.. Panel.Some(steps, MostSteps / 2)];
                steps.Add(new(Now(), progress.Lower, progress.Upper));
            }
        }
    }

    public Picture Of(Matrix matrix, SearchResult result)
    {
        Step end = new(Now(), result.Lower, result.Upper);
        Step[] all = [.. steps, end];
        Rational top = all.Max(step => step.Upper);
        Panel panel = new(
            new Scale(0, end.Time * 21 / 20), "seconds", new Scale(0, top.Sign == 0 ? 1 : top * 11 / 10), "bound on lindisc", width: 760);
        Spot[] upper = Stairs(all, step => step.Upper), lower = Stairs(all, step => step.Lower);
        panel.Polygon(upper.Concat(Enumerable.Reverse(lower)).Select(panel.At), Picture.Pale, default);
        panel.Line(upper, Picture.Red);
        panel.Line(lower, Picture.Blue);
        panel.Dots([upper[^1]], Picture.Red, 6);
        panel.Dots([lower[^1]], Picture.Blue, 3.5);

        Picture picture = new(Wording.Bracket("lindisc", result) + (result.IsOptimal ? ", proven" : ""), 380);
        picture.Panels.Add(panel);
        picture.Key.AddRange([(Picture.Red, "proven upper bound"), (Picture.Blue, "proven lower bound")]);
        picture.Notes.Add($"A is {matrix.RowCount} × {matrix.ColumnCount}. The dots are the final bounds." +
            (all.All(step => step.Lower == end.Lower && step.Upper == end.Upper) ? " The search reported no others." : ""));
        return picture;
    }

    // A bound holds until the next one is proven.
    private static Spot[] Stairs(Step[] all, Func<Step, Rational> bound) =>
        [.. all.SelectMany((step, k) => new Spot[] { new(step.Time, bound(all[Math.Max(0, k - 1)])), new(step.Time, bound(step)) })];

    private Rational Now() => new(clock.Elapsed.Ticks + 1, TimeSpan.TicksPerSecond);

    private sealed record Step(Rational Time, Rational Lower, Rational Upper);
}
