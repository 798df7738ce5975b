namespace Lindisc.Cli.Cluster;

/// <summary>How long a task searches, and the time limit that Slurm is asked for.</summary>
internal sealed record TaskTime(TimeSpan Slice, TimeSpan Limit)
{
    /// <summary>Under a short limit, the spare time is the limit over this.</summary>
    private const int SpareDivisor = 4;

    /// <summary>Slurm kills a task at its time limit, so this leaves time to start and to write the result.</summary>
    private static readonly TimeSpan Spare = TimeSpan.FromMinutes(5);

    /// <summary>The slice that was asked for, or a shorter one if a limit on the job leaves no room for it.</summary>
    public static TaskTime Fit(TimeSpan slice, TimeSpan? longest)
    {
        TimeSpan wanted = TimeSpan.FromMinutes(Math.Ceiling(slice.TotalMinutes)) + Spare;
        if (longest is not TimeSpan limit || wanted <= limit)
        {
            return new TaskTime(slice, wanted);
        }

        TimeSpan room = limit - (limit / SpareDivisor < Spare ? limit / SpareDivisor : Spare);
        return new TaskTime(room < slice ? room : slice, limit);
    }
}
