namespace Lindisc.Cli.Running;

internal static class ExitCode
{
    /// <summary>An answer, proven or bracketed.</summary>
    public const int Answered = 0;

    /// <summary>A certificate was rejected, or what was demanded is impossible.</summary>
    public const int Refuted = 1;

    public const int BadInput = 2;

    /// <summary>A fault in this program.</summary>
    public const int InternalError = 70;

    public const int Interrupted = 130;
}
