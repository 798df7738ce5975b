using System.Diagnostics;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Cluster;

/// <summary>What a user asks of a search on Slurm.</summary>
/// <param name="AtOnce">The most tasks that run at a time.</param>
/// <param name="Parts">The parts of a round.</param>
/// <param name="Slice">How long a task searches before it hands back what is left.</param>
/// <param name="ResultWait">How long a shared file system may take to show a result.</param>
/// <param name="Sbatch">The options for sbatch.</param>
internal sealed record SlurmRequest(int AtOnce, int Parts, TimeSpan Slice, TimeSpan ResultWait, SbatchOptions Sbatch);

/// <summary>
/// Runs rounds of tasks until the search is finished: wait for the round in hand, merge what it gave, cut what is left, submit. Nothing
/// depends on a task succeeding, since a box stays open in the checkpoint until a result for it is merged.
/// </summary>
internal sealed class SlurmDriver(JobDirectory folder, SlurmRequest request, Action<SearchProgress>? progress, Action<string> warn)
{
    /// <summary>One round may be lost to a node. So many in a row without a result mean that the tasks cannot run at all.</summary>
    private const int MostBarrenRounds = 3;

    // Looks at the folder, which cost the controller nothing.
    private static readonly TimeSpan FirstLook = TimeSpan.FromMilliseconds(100), LongestLook = TimeSpan.FromSeconds(2);

    /// <summary>By default Slurm kills a task 30 s after it has asked it to end.</summary>
    private static readonly TimeSpan CancelWait = TimeSpan.FromSeconds(35);

    /// <summary>How the tasks of the last round ended.</summary>
    private string endings = "";

    /// <summary>When stopped, it cancels its jobs, merges what they hand back, and returns the bracket.</summary>
    public ComputeResult Run(SplitSearch search, Action save, CancellationToken stop)
    {
        SiteLimits site = SiteLimits.Read(request.Sbatch, warn, stop);
        TaskTime time = TaskTime.Fit(request.Slice, request.Sbatch.TimeLimit ?? site.LongestTime);
        if (time.Slice < request.Slice)
        {
            warn($"a job may run for {time.Limit.TotalMinutes:0.#} minutes, so each task searches for {time.Slice.TotalSeconds:0} s");
        }

        try
        {
            // An earlier driver may have left a round running.
            AwaitRound(search, save, stop);
            RunRounds(search, new Slurm(request.AtOnce, time, request.Sbatch, warn), Math.Min(request.Parts, site.MostTasks), save, stop);
        }
        finally
        {
            CancelAll();

            // The next run must not wait for the results of tasks that never began.
            foreach (string part in folder.Rounds().SelectMany(JobDirectory.Parts).Where(part => !Slurm.HasBegun(part)))
            {
                File.Delete(part);
            }
        }

        folder.Merge(search, save, warn);
        return search.Finish();
    }

    /// <summary>Goes on until a cut gives no parts, which is when the search is finished or stopped.</summary>
    private void RunRounds(SplitSearch search, Slurm slurm, int mostParts, Action save, CancellationToken stop)
    {
        int barrenRounds = 0;
        int parts = mostParts;
        while (folder.Cut(search, parts, save, stop) is [_, ..] files)
        {
            int submitted = slurm.Submit(folder.LastRound!, files.Length, stop);
            Array.ForEach(files[submitted..], File.Delete);

            // After a limit on submitted jobs, the rounds grow back step by step.
            parts = submitted < files.Length ? Math.Max(1, submitted) : Math.Min(2 * parts, mostParts);
            bool isBarren = !AwaitRound(search, save, stop) && !stop.IsCancellationRequested;
            barrenRounds = isBarren ? barrenRounds + 1 : 0;
            if (barrenRounds == MostBarrenRounds)
            {
                throw new UsageException(
                    $"{barrenRounds} rounds of tasks gave no result{(endings.Length > 0 ? $", and ended as {endings}" : "")}; "
                    + $"see the logs in {folder.LastRound}, and check that the nodes can reach that folder and this program");
            }
        }
    }

    /// <summary>Merges results as they come, until the latest round has no more to give. Returns whether it gave anything.</summary>
    private bool AwaitRound(SplitSearch search, Action save, CancellationToken stop)
    {
        if (folder.LastRound is not string round || SubmittedJob.Read(round) is not SubmittedJob job)
        {
            return false;
        }

        RoundWatch watch = new(job, request.ResultWait, warn);
        BackOff looks = new(FirstLook, LongestLook);
        int merged = 0;
        do
        {
            watch.Poll();
            endings = watch.Endings;
            bool isWithdrawn = Withdrawal.Exists(round);
            if (isWithdrawn)
            {
                CancelAll();
            }

            merged += folder.Merge(search, save, warn);
            progress?.Invoke(search.Progress);
            int missing = JobDirectory.Parts(round).Length;
            if (isWithdrawn || search.IsFinished || missing == 0 || watch.IsOver(missing))
            {
                return merged > 0 || isWithdrawn;
            }
        }
        while (looks.Sleep(stop));

        return merged > 0;
    }

    /// <summary>
    /// Cancels what is left of every round, also of earlier drivers, and waits until it has gone. A task writes its result first.
    /// </summary>
    private void CancelAll()
    {
        SubmittedJob[] alive = StillAlive([.. folder.Rounds().Select(SubmittedJob.Read).OfType<SubmittedJob>()]);
        SubmittedJob[] untold = [.. alive.Where(job => !Slurm.TryCancel(job))];
        alive = [.. alive.Except(untold)];
        BackOff questions = new(TimeSpan.FromMilliseconds(500), TimeSpan.FromSeconds(8));
        Stopwatch clock = Stopwatch.StartNew();
        while (alive.Length > 0 && clock.Elapsed < CancelWait)
        {
            questions.Sleep(CancellationToken.None);
            alive = StillAlive(alive);
        }

        foreach (SubmittedJob job in untold.Concat(alive))
        {
            warn($"job {job} may still be there; end it with scancel {string.Join(' ', [.. job.Route, $"--name={job.Name}"])}");
        }
    }

    /// <summary>If Slurm does not answer, all may be.</summary>
    private static SubmittedJob[] StillAlive(SubmittedJob[] jobs)
    {
        List<QueuedTasks>? queue = Slurm.Queue(jobs);
        return Array.FindAll(jobs, job => queue?.Exists(tasks => tasks.Name == job.Name && !tasks.IsGone) ?? true);
    }
}
