using System.Globalization;

namespace Lindisc.Cli.Output;

/// <summary>Messages for people. On a terminal, one line shows the bracket, and is rewritten a few times a second.</summary>
internal sealed class TextMessages(TextWriter errors, bool isInteractive) : Messages
{
    private const string Erase = "\r\e[K";

    /// <summary>The share done is an estimate, so it never shows as 100%.</summary>
    private const double NearlyDone = 0.999;

    private bool isShowing;

    public override bool ShowsProgress => isInteractive;

    public override void Note(string message)
    {
        EndProgress();
        errors.WriteLine($"lindisc: {message}");
    }

    public override void Error(string message, Exception fault) => Note(message);

    public override void EndProgress()
    {
        errors.Write(isShowing ? Erase : "");
        isShowing = false;
    }

    protected override void Show(SearchProgress progress)
    {
        string done = progress.Done is double share
            ? string.Create(CultureInfo.InvariantCulture, $", about {Math.Clamp(share, 0, NearlyDone):P1} done")
            : "";
        (string lower, string upper) = Display.Bracket(progress.Lower, progress.Upper);
        errors.Write($"{Erase}{(int)progress.Elapsed.TotalSeconds} s: between {lower} and {upper}{done}");
        isShowing = true;
    }
}
