using System.Runtime.ExceptionServices;

namespace Lindisc.Covering;

/// <summary>
/// Work on a frontier at one radius, until all is covered, a deeper hole is met, or time is up. The calling thread starts
/// alone, since most rounds are over before another could start.
/// </summary>
/// <param name="frontier">The open pieces.</param>
/// <param name="threads">The most threads to use.</param>
/// <param name="createExplorer">Makes the explorer of a thread, given its number.</param>
/// <param name="deadline">Ends the round, even within a long exact step.</param>
internal sealed class Round(Frontier frontier, int threads, Func<int, Explorer> createExplorer, Deadline deadline)
{
    private const int NodesAlone = 256, NodesBetweenLooks = 64;

    private readonly Explorer?[] explorers = new Explorer?[threads];
    private readonly Hole?[] holes = new Hole?[threads];
    private readonly List<Thread> helpers = [];
    private ExceptionDispatchInfo? failure;

    public long Nodes => explorers.Sum(explorer => explorer?.Nodes ?? 0);

    /// <summary>The share of the search closed in this round.</summary>
    public double Covered => explorers.Sum(explorer => explorer?.Covered ?? 0);

    /// <summary>Returns the deepest hole that was met.</summary>
    /// <param name="goOn">Called on this thread every few nodes. False ends the round.</param>
    public Hole? Run(Func<bool> goOn)
    {
        frontier.Resume();
        Work(0, () =>
        {
            if (!goOn() || deadline.Expired)
            {
                frontier.Halt();
            }
            else if (helpers.Count == 0 && explorers[0]!.Nodes >= NodesAlone)
            {
                StartHelpers();
            }
        });
        helpers.ForEach(helper => helper.Join());
        failure?.Throw();
        return holes.OfType<Hole>().MaxBy(hole => hole.Depth);
    }

    private void StartHelpers()
    {
        for (int k = 1; k < threads; k++)
        {
            int thread = k;
            Thread helper = new(() => Work(thread, null)) { IsBackground = true };
            helper.Start();
            helpers.Add(helper);
        }
    }

    private void Work(int thread, Action? look)
    {
        try
        {
            Explorer explorer = explorers[thread] = createExplorer(thread);
            while (holes[thread] is null && frontier.Take() is Piece piece)
            {
                try
                {
                    holes[thread] = explorer.Explore(piece, frontier, NodesBetweenLooks, look, deadline);
                }
                finally
                {
                    frontier.Finish();
                }
            }
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            // The explorer has handed its boxes back.
        }
        catch (Exception fault)
        {
            failure = ExceptionDispatchInfo.Capture(fault);
        }

        frontier.Halt();
    }
}
