namespace Lindisc.Execution;

/// <summary>
/// The search's stand-in for a clock. It counts work, in rough nanoseconds, and every turn of the search is timed by it. So on
/// one thread the same input gives the same run, however fast or busy the machine is.
/// </summary>
internal sealed class WorkMeter
{
    public const long Millisecond = 1_000_000;

    /// <summary>Decades of work, and still far from overflow when it is added to a reading.</summary>
    public const long Endless = long.MaxValue / 4;

    private readonly Lock gate = new();

    /// <summary>The deadlines that are still to expire, by the reading at which they do.</summary>
    private readonly PriorityQueue<Deadline, long> allowances = new();

    private long spent;
    private long nextEnd = long.MaxValue;

    /// <summary>The work of all threads so far.</summary>
    public long Spent => Interlocked.Read(ref spent);

    /// <summary>About the work that so many threads do in a time. It is at least 1.</summary>
    public static long WorkIn(TimeSpan time, int threads) => (long)Math.Clamp(time.TotalNanoseconds * threads, 1, Endless);

    /// <summary>Counts some work. Any thread may call this.</summary>
    public void Charge(long work)
    {
        if (Interlocked.Add(ref spent, work) >= Volatile.Read(ref nextEnd))
        {
            StopThoseDue();
        }
    }

    /// <summary>A deadline that expires after so much more work, or with the outer one.</summary>
    public Deadline Allow(long work, Deadline outer)
    {
        Deadline allowance = outer.Within(null);
        lock (gate)
        {
            long end = Spent + work;
            allowances.Enqueue(allowance, end);
            nextEnd = Math.Min(nextEnd, end);
        }

        return allowance;
    }

    private void StopThoseDue()
    {
        lock (gate)
        {
            while (allowances.TryPeek(out Deadline? allowance, out long end))
            {
                if (end > Spent)
                {
                    nextEnd = end;
                    return;
                }

                allowance.Stop();
                allowances.Dequeue();
            }

            nextEnd = long.MaxValue;
        }
    }
}
