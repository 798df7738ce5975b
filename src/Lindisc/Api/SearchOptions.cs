namespace Lindisc;

/// <summary>What every search takes. A search that is stopped returns what it has proven; it does not throw.</summary>
public record SearchOptions
{
    /// <summary>The wall time allowed, or null for no limit.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init
        {
            if (value < TimeSpan.Zero)
            {
                throw new ArgumentOutOfRangeException(nameof(TimeLimit));
            }

            field = value;
        }
    }

    /// <summary>The number of threads. All cores by default.</summary>
    public int Threads
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, nameof(Threads));
            field = value;
        }
    } = Environment.ProcessorCount;

    /// <summary>Called with the current bracket as the search goes on, never by two threads at once.</summary>
    public Action<SearchProgress>? Progress { get; init; }
}
