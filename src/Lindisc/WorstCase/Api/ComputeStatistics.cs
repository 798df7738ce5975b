namespace Lindisc;

/// <summary>
/// Where a search for lindisc(A) spent its effort, in this process. The keys describe the search's inner workings, and may change
/// from one release to the next.
/// </summary>
public sealed class ComputeStatistics
{
    internal ComputeStatistics(IReadOnlyDictionary<string, TimeSpan> times, IReadOnlyDictionary<string, long> counts)
    {
        Times = times;
        Counts = counts;
    }

    /// <summary>The calling thread's time in each phase, such as <c>symmetry</c> or <c>cover</c>. No time counts twice.</summary>
    public IReadOnlyDictionary<string, TimeSpan> Times { get; }

    /// <summary>Counts over all threads, such as <c>splits</c> or <c>restarts</c>. On one thread, every full run has the same.</summary>
    public IReadOnlyDictionary<string, long> Counts { get; }
}
