using System.Diagnostics;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Cluster;

/// <summary>Follows one round's job in the queue, and tells when no more results are to be expected.</summary>
/// <param name="job">The job.</param>
/// <param name="resultWait">How long a shared file system may take to show the result of a task that has ended.</param>
/// <param name="warn">Is told why the job is waiting.</param>
internal sealed class RoundWatch(SubmittedJob job, TimeSpan resultWait, Action<string> warn)
{
    /// <summary>A shorter wait for results is not worth a note.</summary>
    private static readonly TimeSpan NotableWait = TimeSpan.FromSeconds(5);

    // Results show by themselves, so squeue is needed only for tasks that wait or are lost. Its manual asks for as few calls as will do.
    private readonly BackOff questions = Slurm.Retries();

    private readonly HashSet<string> told = [];
    private List<QueuedTasks> tasks = [];
    private Stopwatch? sinceEnd;
    private int silences;

    /// <summary>How the tasks ended, as far as the queue still knew.</summary>
    public string Endings => Describe(tasks);

    /// <summary>
    /// Asks the queue if that is due. Call it before looking for results, so that a task which ends in between is not missed.
    /// </summary>
    /// <exception cref="UsageException">The job can never start, or squeue stays silent.</exception>
    public void Poll()
    {
        if (sinceEnd?.Elapsed > NotableWait)
        {
            TellOnce($"job {job} has ended; waiting up to {resultWait.TotalSeconds:0} s for its results to show (--result-wait)");
        }

        if (sinceEnd is not null || !questions.TakeTurn())
        {
            return;
        }

        if (Slurm.Queue([job]) is not List<QueuedTasks> answer)
        {
            silences++;
            TellOnce("squeue has failed; asking again");
            if (silences == Slurm.MostTimeOuts)
            {
                throw new UsageException("squeue does not answer; run the same command again to go on");
            }

            return;
        }

        silences = 0;
        tasks = answer;
        List<QueuedTasks> alive = tasks.FindAll(task => task.MayStillSearch);
        if (alive.Count == 0)
        {
            sinceEnd = Stopwatch.StartNew();
        }
        else if (!alive.Exists(task => task.IsRunning))
        {
            ExplainWait(alive);
        }
    }

    /// <summary>
    /// Whether the tasks have all ended, and each result that is missing has had its time to show, or belongs to one that failed.
    /// </summary>
    public bool IsOver(int missingResults) =>
        sinceEnd is not null && (sinceEnd.Elapsed >= resultWait || missingResults <= tasks.Count(task => task.HasFailed));

    private static string Describe(List<QueuedTasks> some) => string.Join(", ", some.Select(task => task.Description).Distinct());

    private void ExplainWait(List<QueuedTasks> waiting)
    {
        string states = Describe(waiting);
        if (waiting.TrueForAll(task => task.CanNeverStart))
        {
            throw new UsageException(
                $"job {job} can never start: {states}. "
                + "Ask for less, with --slice or --sbatch=--time=MINUTES, or change the options of --sbatch");
        }

        // A job has no reason until the scheduler has looked at it.
        if (states != "PENDING")
        {
            TellOnce($"job {job} is waiting: {states}");
        }
    }

    private void TellOnce(string message)
    {
        if (told.Add(message))
        {
            warn(message);
        }
    }
}
