using System.Globalization;

namespace Lindisc.Cli.Output;

/// <summary>One line on a terminal that shows the bracket, rewritten a few times a second.</summary>
internal sealed class ProgressLine(TextWriter terminal)
{
    public const string Erase = "\r\e[K";

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private TimeSpan shownAt;

    public void Show(SearchProgress progress)
    {
        if (progress.Elapsed - shownAt >= Interval)
        {
            shownAt = progress.Elapsed;
            string done = progress.Done is double share
                ? string.Create(CultureInfo.InvariantCulture, $", about {Math.Clamp(share, 0, 0.999):P1} done")
                : "";
            string bounds = $"between {Display.Decimal(progress.Lower)} and {Display.Decimal(progress.Upper)}";
            terminal.Write($"{Erase}{(int)shownAt.TotalSeconds} s: {bounds}{done}");
        }
    }

    public void Clear() => terminal.Write(shownAt > TimeSpan.Zero ? Erase : "");
}
