using System.Globalization;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Cluster;

/// <summary>Submits, watches and cancels the jobs of one search, and no others.</summary>
/// <param name="atOnce">The most tasks that run at a time.</param>
/// <param name="time">How long a task searches and may run.</param>
/// <param name="options">The user's options for sbatch.</param>
/// <param name="warn">Is told why a submission has to wait.</param>
internal sealed class Slurm(int atOnce, TaskTime time, SbatchOptions options, Action<string> warn)
{
    /// <summary>A controller that restarts or fails over is back within minutes. These many tries take about ten.</summary>
    public const int MostTimeOuts = 15;

    /// <summary>
    /// In sbatch's errors: the reasons of the limits on submitted jobs, for a user, an account or a QOS, and the site's MaxJobCount.
    /// </summary>
    private static readonly string[] SubmitLimits = ["MaxSubmit", "GrpSubmit", "Resource temporarily unavailable"];

    /// <summary>The waits between questions to the controller.</summary>
    public static BackOff Retries() => new(TimeSpan.FromSeconds(1), TimeSpan.FromMinutes(1));

    /// <summary>What the queue still knows of some jobs. Null if Slurm does not answer.</summary>
    public static List<QueuedTasks>? Queue(IEnumerable<SubmittedJob> jobs)
    {
        List<QueuedTasks> known = [];
        foreach (IGrouping<string?, SubmittedJob> cluster in jobs.GroupBy(job => job.Clusters))
        {
            string names = string.Join(',', cluster.Select(job => job.Name));
            string[] question = ["--noheader", "--all", "--states=all", $"--name={names}", $"--format={QueuedTasks.Format}"];
            if (SlurmCommand.TryLines("squeue", [.. cluster.First().Route, .. question]) is not string[] lines)
            {
                return null;
            }

            known.AddRange(lines.Select(QueuedTasks.Parse).OfType<QueuedTasks>());
        }

        return known;
    }

    /// <summary>Whether the task of a part has begun, as far as the folder shows. It opens its log first of all.</summary>
    public static bool HasBegun(string part)
    {
        string round = Path.GetDirectoryName(part)!;
        return File.Exists(LogPrefix(round) + part[JobDirectory.PartFile(round, "").Length..]);
    }

    /// <summary>False if Slurm could not be told.</summary>
    public static bool TryCancel(SubmittedJob job) =>
        SlurmCommand.TryLines("scancel", [.. job.Route, $"--name={job.Name}", $"--user={Environment.UserName}"]) is not null;

    /// <summary>
    /// Submits the first parts of a round, and returns how many: all, unless a limit on submitted jobs leaves room for fewer, and none if
    /// it is stopped while it waits.
    /// </summary>
    public int Submit(string round, int parts, CancellationToken stop)
    {
        string script = Path.Combine(round, "job.sh");
        AtomicFile.WriteText(script, JobScript(round));

        // The name is stored first, so that a driver that is killed here can still find its jobs.
        SubmittedJob job = new($"lindisc-{Random.Shared.NextInt64():x16}", Id: null, options.Clusters);
        job.Write(round);
        BackOff retries = Retries();
        int timeOuts = 0;
        string? told = null;
        while (true)
        {
            SlurmCommand sbatch = SlurmCommand.Run("sbatch", Arguments(job, parts, script));
            if (sbatch.Succeeded)
            {
                job.With(sbatch.Output.Trim().Split('\n')[^1]).Write(round);
                return parts;
            }

            // Ctrl-C at a terminal ends sbatch too.
            if (stop.IsCancellationRequested)
            {
                return 0;
            }

            bool isAtLimit = sbatch.Mentions(SubmitLimits);
            timeOuts += isAtLimit ? 0 : 1;
            if (!isAtLimit && (!sbatch.IsUnanswered || timeOuts > MostTimeOuts))
            {
                throw new UsageException($"sbatch refused: {sbatch.Errors}");
            }

            if (sbatch.Errors != told)
            {
                told = sbatch.Errors;
                warn($"sbatch did not take the job: {told}; trying again{(isAtLimit ? " with fewer tasks, or when there is room" : "")}");
            }

            if (!retries.Sleep(stop))
            {
                return 0;
            }

            // A job may have been accepted although the answer never came.
            if (!isAtLimit && Queue([job]) is [_, ..])
            {
                return parts;
            }

            // Every task of an array counts against a limit, so the array itself may be too large ever to fit.
            parts = isAtLimit ? (parts + 1) / 2 : parts;
        }
    }

    /// <summary>The words that start this program: its own file, or dotnet and its assembly.</summary>
    private static string[] OwnCommand()
    {
        string program = Environment.ProcessPath!;
        return Path.GetFileNameWithoutExtension(program) == "dotnet" ? [program, Environment.GetCommandLineArgs()[0]] : [program];
    }

    private static string LogPrefix(string round) => Path.Combine(round, "log-");

    /// <summary>A text as one word of a shell script, whatever it holds.</summary>
    private static string Quote(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>The last of two equal options wins, so the user's may replace the first three, but not the name or the array.</summary>
    private string[] Arguments(SubmittedJob job, int parts, string script) =>
    [
        $"--time={(long)Math.Ceiling(time.Limit.TotalMinutes)}", "--no-requeue", "--output=/dev/null", .. options.Words,
        "--parsable", $"--job-name={job.Name}", $"--array=0-{parts - 1}%{atOnce}", script,
    ];

    /// <summary>The script of every task, which solves the part that has the task's number.</summary>
    private string JobScript(string round)
    {
        const string TaskNumber = "\"$SLURM_ARRAY_TASK_ID\"";
        string log = Quote(LogPrefix(round)) + TaskNumber;
        string part = Quote(JobDirectory.PartFile(round, "")) + TaskNumber;
        string command = string.Join(' ', OwnCommand().Select(Quote));
        return string.Create(CultureInfo.InvariantCulture, $$"""
            #!/bin/sh
            exec >{{log}} 2>&1
            exec {{command}} solve-part {{part}} \
              --time-limit {{time.Slice.TotalSeconds:F3}} --threads "${SLURM_CPUS_PER_TASK:-1}"

            """);
    }
}
