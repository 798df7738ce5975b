using System.Diagnostics;

namespace Lindisc.WorstCase.Context;

/// <summary>
/// Tells when holes have stopped getting deeper, so that a search can be cut into parts. It goes by the clock, like the time
/// limit of that search.
/// </summary>
internal sealed class StallTimer
{
    /// <summary>The wait is this many times as long as the last improvement took to come, since they come ever more rarely.</summary>
    private const int Patience = 8;

    /// <summary>The shortest wait. It is negligible beside the cost of starting a part.</summary>
    private static readonly TimeSpan LeastWait = TimeSpan.FromMilliseconds(20);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan stalledAt = LeastWait;

    public TimeSpan Wait => stalledAt - clock.Elapsed;

    public bool HasStalled => Wait <= TimeSpan.Zero;

    /// <summary>Starts the wait anew, for the search of another block.</summary>
    public void Restart()
    {
        clock.Restart();
        stalledAt = LeastWait;
    }

    public void NoteDeeperHole() => stalledAt = LeastWait + (clock.Elapsed * Patience);
}
