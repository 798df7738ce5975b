namespace Lindisc.Cli.Cluster;

/// <summary>
/// Runs rounds of tasks until the search is finished: wait for the round in hand, merge what it gave, cut what is left, submit. Nothing
/// depends on a task succeeding, since a box stays open in the checkpoint until a result for it is merged.
/// </summary>
internal sealed class SlurmDriver(JobDirectory folder, Slurm slurm, int partsPerRound, Action<SearchProgress>? progress,
    Action<string> warn)
{
    private const int MostBarrenRounds = 3, MostSilences = 60;
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(200), LongestPause = TimeSpan.FromSeconds(15);

    /// <summary>
    /// When stopped, it cancels its jobs and returns the bracket. Results that they still write are merged by the next run.
    /// </summary>
    public ComputeResult Run(SplitSearch search, Action save, CancellationToken stop)
    {
        int parts = Math.Min(partsPerRound, Slurm.MostTasks());
        try
        {
            Await(search, save, stop);
            for (int barren = 0; folder.Cut(search, parts, save, stop) is { Length: > 0 } files;)
            {
                slurm.Submit(folder.LastRound!, files.Length);
                barren = Await(search, save, stop) > 0 || stop.IsCancellationRequested ? 0 : barren + 1;
                if (barren == MostBarrenRounds)
                {
                    throw new UsageException(
                        $"{barren} rounds of tasks gave no result; see the logs in {folder.LastRound}, "
                        + "and check that the nodes can reach that folder and this program");
                }
            }
        }
        finally
        {
            if (folder.LastRound is string round && Slurm.IsAlive(round) != false && !Slurm.Cancel(round))
            {
                warn($"scancel failed; the jobs' name is in {Path.Combine(round, "job-name")}");
            }
        }

        folder.Merge(search, save, warn);
        return search.Finish();
    }

    /// <summary>Merges results as they come, until the latest round has no more to give. Returns their number.</summary>
    private int Await(SplitSearch search, Action save, CancellationToken stop)
    {
        (int merged, int silences) = (0, 0);
        for (TimeSpan pause = FirstPause; folder.LastRound is string round; pause = pause < LongestPause ? pause * 1.1 : pause)
        {
            // Asked before merging, so that a task which ends in between is not missed.
            bool? alive = Slurm.IsAlive(round);
            merged += folder.Merge(search, save, warn);
            progress?.Invoke(search.Progress);
            silences = alive is null ? silences + 1 : 0;
            if (silences == MostSilences)
            {
                throw new UsageException("squeue does not answer; run the same command again to go on");
            }

            if (alive == false || search.IsFinished || JobDirectory.Parts(round).Length == 0 || stop.WaitHandle.WaitOne(pause))
            {
                break;
            }
        }

        return merged;
    }
}
