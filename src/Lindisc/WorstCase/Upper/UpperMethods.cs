using Lindisc.Covering;

namespace Lindisc.WorstCase.Upper;

/// <summary>All the methods for one block's upper bound, and how a turn is divided among them.</summary>
internal sealed class UpperMethods
{
    /// <summary>A rival's part of a turn is this many times another method's, whose bound is of no use once the rival ends.</summary>
    private const int RivalWeight = 8;

    private readonly FactorisationBound factorisation;
    private readonly List<UpperMethod> methods;
    private bool hasOpened;

    public UpperMethods(BlockTask task)
    {
        Task = task;
        factorisation = new FactorisationBound(task);

        // A region's cover and herdisc also hand in holes, which are deep only among 0/1 vectors.
        methods = task.Block.IsLattice
            ? [factorisation, new ColumnSplit(task), new UpperLadder(task)]
            : [new RegionCover(task), factorisation, new HerdiscBound(task), new ColumnSplit(task), new UpperLadder(task)];
    }

    public BlockTask Task { get; }

    public bool IsDone => methods.TrueForAll(method => method.IsDone);

    public bool HasRival => methods.Exists(method => method is { IsDone: false, IsRival: true });

    /// <summary>Gives the block its first bracket, by the methods that need no sites. Later calls do nothing.</summary>
    public void Open(Deadline deadline)
    {
        if (hasOpened)
        {
            return;
        }

        using PhaseTimer.Scope phase = Task.Timer.Enter(Phase.UpperBounds);
        TotalUnimodularity.Bracket(Task, deadline);
        factorisation.Open(deadline);
        hasOpened = true;
    }

    /// <summary>Frees all that the methods hold, once the block no longer matters.</summary>
    public void Close()
    {
        methods.Clear();
        Task.DropSites();
    }

    /// <summary>Gives each method its part of a turn. What one leaves goes to those after it.</summary>
    public void TakeTurn(long turn, Deadline deadline)
    {
        using PhaseTimer.Scope phase = Task.Timer.Enter(Phase.UpperBounds);
        long turnEnd = Task.Meter.Spent + turn;
        List<UpperMethod> waiting = methods.FindAll(method => !method.IsDone);
        int[] weights = [.. waiting.Select(method => method.IsRival ? RivalWeight : 1)];
        for (int k = 0; k < waiting.Count && Task.NeedsWork && !deadline.Expired; k++)
        {
            // One that overran leaves the others their parts all the same.
            long left = turnEnd - Task.Meter.Spent;
            waiting[k].TakeTurn(weights[k] * Math.Max(left / weights[k..].Sum(), turn / weights.Sum()), deadline);
        }
    }
}
