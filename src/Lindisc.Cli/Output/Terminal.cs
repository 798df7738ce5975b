namespace Lindisc.Cli.Output;

/// <summary>The process's surroundings, which tests replace.</summary>
/// <param name="Input">Standard input.</param>
/// <param name="Output">Standard output.</param>
/// <param name="Errors">Standard error.</param>
/// <param name="IsInteractive">Whether standard error is a terminal.</param>
/// <param name="Interrupt">Set by Ctrl-C and SIGTERM.</param>
internal sealed record Terminal(Stream Input, Stream Output, TextWriter Errors, bool IsInteractive, CancellationToken Interrupt)
{
    /// <summary>The file behind standard input, if that is known.</summary>
    public FileStatus? InputFile { get; init; }

    /// <summary>Tells whether standard output is a pipe whose reader has gone. A write to that fails in silence.</summary>
    public Func<bool> IsOutputClosed { get; init; } = () => false;
}
