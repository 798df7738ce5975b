using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Cluster;

/// <summary>
/// Slurm's own commands. A round's jobs go by a random name, kept in its folder, so only they are ever watched or cancelled.
/// </summary>
/// <param name="atOnce">The most tasks that run at a time.</param>
/// <param name="slice">How long a task searches before it hands back what is left.</param>
/// <param name="extraOptions">The user's options for sbatch.</param>
internal sealed class Slurm(int atOnce, TimeSpan slice, string[] extraOptions)
{
    private const int DefaultArraySize = 1001, SpareMinutes = 5;

    /// <summary>The site's limit on the tasks of one array. It also finds out early whether there is an sbatch.</summary>
    public static int MostTasks()
    {
        Run("sbatch", ["--version"]);
        string[]? setting = TryRun("scontrol", "show", "config")?.Split('\n')
            .Select(line => line.Split('=', StringSplitOptions.TrimEntries))
            .FirstOrDefault(pair => pair is ["MaxArraySize", _]);
        return !int.TryParse(setting?[1], CultureInfo.InvariantCulture, out int size) ? DefaultArraySize
            : size > 0 ? size
            : throw new UsageException("this Slurm site has turned job arrays off; drive 'lindisc cut', 'solve-part' and 'merge' yourself");
    }

    /// <summary>Whether some task of a round may still give a result. Null if Slurm does not answer.</summary>
    public static bool? IsAlive(string round) => JobName(round) is not string name
        ? false
        : TryRun("squeue", "--noheader", "--all", $"--name={name}", "--states=PENDING,CONFIGURING,RUNNING,SUSPENDED",
            "--format=%i") is string jobs
            ? !string.IsNullOrWhiteSpace(jobs)
            : null;

    /// <summary>False if Slurm could not be told.</summary>
    public static bool Cancel(string round) =>
        JobName(round) is not string name || TryRun("scancel", $"--name={name}", $"--user={Environment.UserName}") is not null;

    /// <summary>A text as one word of a shell script, whatever it holds.</summary>
    public static string Quote(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public void Submit(string round, int parts)
    {
        string script = Path.Combine(round, "job.sh"), name = $"lindisc-{Random.Shared.NextInt64():x16}", task = "\"$SLURM_ARRAY_TASK_ID\"";
        string[] self = Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0]]
            : [Environment.ProcessPath!];
        WriteText(script, string.Create(CultureInfo.InvariantCulture, $$"""
            #!/bin/sh
            exec >{{Quote(Path.Combine(round, "log-"))}}{{task}} 2>&1
            exec {{string.Join(' ', self.Select(Quote))}} solve-part {{Quote(JobDirectory.PartFile(round, ""))}}{{task}} \
              --time-limit {{slice.TotalSeconds:F3}} --threads "${SLURM_CPUS_PER_TASK:-1}"

            """));

        // The name is stored first, so that a driver that is killed here can still find its jobs.
        WriteText(Path.Combine(round, "job-name"), name);
        Run("sbatch",
        [
            $"--time={(long)Math.Ceiling(slice.TotalMinutes) + SpareMinutes}", "--no-requeue", "--output=/dev/null", .. extraOptions,
            $"--job-name={name}", $"--array=0-{parts - 1}%{atOnce}", script,
        ]);
    }

    private static void WriteText(string path, string text) =>
        AtomicFile.Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    private static string? JobName(string round) =>
        Path.Combine(round, "job-name") is var file && File.Exists(file) && File.ReadAllText(file) is { Length: > 0 } name ? name : null;

    private static string? TryRun(string program, params string[] arguments)
    {
        try
        {
            return Run(program, arguments);
        }
        catch (UsageException)
        {
            return null;
        }
    }

    private static string Run(string program, string[] arguments)
    {
        ProcessStartInfo start =
            new(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };

        // These variables would filter the user's view of the queue, and so hide our jobs.
        start.Environment.Keys.Where(
            key => key.StartsWith("SQUEUE_", StringComparison.Ordinal) || key.StartsWith("SCANCEL_", StringComparison.Ordinal))
            .ToList().ForEach(key => start.Environment.Remove(key));
        try
        {
            using Process process = Process.Start(start)!;
            process.StandardInput.Close();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new UsageException($"{program} refused: {errors.Result.Trim()}");
        }
        catch (Win32Exception)
        {
            throw new UsageException($"{program} was not found; run this on a submit host of the cluster, with Slurm on the PATH");
        }
    }
}
