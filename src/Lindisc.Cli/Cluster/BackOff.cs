using System.Diagnostics;

namespace Lindisc.Cli.Cluster;

/// <summary>Pauses that double, so that a short wait ends soon and a long one burdens nobody.</summary>
internal sealed class BackOff(TimeSpan first, TimeSpan longest)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan pause = first;

    /// <summary>Whether the pause is over. If so, the next one starts.</summary>
    public bool TakeTurn()
    {
        if (clock.Elapsed < pause)
        {
            return false;
        }

        StartNext();
        return true;
    }

    /// <summary>Sleeps for a pause. False if it is stopped first.</summary>
    public bool Sleep(CancellationToken stop)
    {
        bool wasStopped = stop.WaitHandle.WaitOne(pause);
        StartNext();
        return !wasStopped;
    }

    private void StartNext()
    {
        pause = 2 * pause < longest ? 2 * pause : longest;
        clock.Restart();
    }
}
