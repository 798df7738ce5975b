using System.ComponentModel;
using System.Diagnostics;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Cluster;

/// <summary>One finished run of a command of Slurm.</summary>
internal sealed record SlurmCommand(bool Succeeded, string Output, string Errors)
{
    private static readonly string[] TimeOuts =
        ["Socket timed out", "Unable to contact slurm controller", "Zero Bytes were transmitted", "in standby mode"];

    /// <summary>Whether it failed because the controller did not answer.</summary>
    public bool IsUnanswered => !Succeeded && Mentions(TimeOuts);

    public bool Mentions(string[] phrases) => Array.Exists(phrases, phrase => Errors.Contains(phrase, StringComparison.Ordinal));

    /// <summary>The lines of the output, or null if the command failed or is missing.</summary>
    public static string[]? TryLines(string program, params string[] arguments) =>
        TryRun(program, arguments) is { Succeeded: true } done ? done.Output.Split('\n') : null;

    /// <exception cref="UsageException">There is no such program.</exception>
    public static SlurmCommand Run(string program, params string[] arguments) => TryRun(program, arguments)
        ?? throw new UsageException($"{program} was not found; run this on a submit host of the cluster, with Slurm on the PATH");

    /// <summary>Null if there is no such program.</summary>
    public static SlurmCommand? TryRun(string program, string[] arguments)
    {
        ProcessStartInfo start =
            new(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };

        // These variables would filter the user's view of the queue, and so hide our jobs.
        string[] filters = [.. start.Environment.Keys.Where(
            key => key.StartsWith("SQUEUE_", StringComparison.Ordinal) || key.StartsWith("SCANCEL_", StringComparison.Ordinal))];
        foreach (string key in filters)
        {
            start.Environment.Remove(key);
        }

        try
        {
            using Process process = Process.Start(start)!;
            process.StandardInput.Close();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new SlurmCommand(process.ExitCode == 0, output, errors.Result.Trim().ReplaceLineEndings("; "));
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
