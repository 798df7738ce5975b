using System.Diagnostics;

namespace Lindisc.Execution;

/// <summary>A time limit and a cancellation token, polled as one. It starts no timer.</summary>
internal sealed class Deadline
{
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly CancellationToken token;
    private readonly Deadline? outer;
    private volatile bool stopped;

    public Deadline(TimeSpan? limit, CancellationToken token)
    {
        Limit = limit;
        this.token = token;
    }

    private Deadline(TimeSpan? limit, Deadline outer)
    {
        Limit = limit;
        this.outer = outer;
    }

    public static Deadline Never => new(null, CancellationToken.None);

    public TimeSpan? Limit { get; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(start);

    /// <summary>What is left of this deadline's own limit, or null if it has none. It is negative once the limit has passed.</summary>
    public TimeSpan? Remaining => Limit - Elapsed;

    public bool Expired => stopped || token.IsCancellationRequested || IsPastLimit || outer is { Expired: true };

    private bool IsPastLimit => Limit is TimeSpan limit && Elapsed >= limit;

    /// <summary>A deadline that expires with this one, or sooner.</summary>
    public Deadline Within(TimeSpan? limit) => new(limit, this);

    public void Stop() => stopped = true;

    /// <summary>Unwinds a long step. Whoever owns the best answer so far catches the exception.</summary>
    public void ThrowIfExpired()
    {
        if (Expired)
        {
            throw new OperationCanceledException();
        }
    }
}
