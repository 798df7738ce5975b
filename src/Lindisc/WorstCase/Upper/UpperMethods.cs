using Lindisc.Covering;
using Lindisc.WorstCase.Context;

namespace Lindisc.WorstCase.Upper;

/// <summary>All the methods for one block's upper bound, and how a turn is divided among them.</summary>
internal sealed class UpperMethods
{
    /// <summary>
    /// A rival (<see cref="UpperMethod.IsRival"/>) gets this many times another method's share of a turn. If the rival finishes, it has
    /// the exact value, and the other bounds no longer matter.
    /// </summary>
    private const int RivalWeight = 8;

    private readonly FactorisationBound factorisation;
    private readonly List<UpperMethod> methods;
    private bool hasOpened;

    /// <param name="context">The block.</param>
    /// <param name="startPart">Starts the search of some of its columns, for <see cref="ColumnSplit"/>.</param>
    public UpperMethods(BlockContext context, Func<SearchState, IResumableSearch> startPart)
    {
        Context = context;
        factorisation = new FactorisationBound(context);
        ColumnSplit split = new(context, startPart);

        // A region's cover and herdisc also hand in holes, which are deep only among 0/1 vectors.
        methods = context.Block.IsLattice
            ? [factorisation, split, new UpperLadder(context)]
            : [new RegionCover(context), factorisation, new HerdiscBound(context), split, new UpperLadder(context)];
    }

    public BlockContext Context { get; }

    public bool IsDone => methods.TrueForAll(method => method.IsDone);

    public bool HasRival => methods.Exists(method => method is { IsDone: false, IsRival: true });

    /// <summary>Gives the block its first bracket, by the methods that need no sites. Later calls do nothing.</summary>
    public void Open(Deadline deadline)
    {
        if (hasOpened)
        {
            return;
        }

        using PhaseTimer.Scope phase = Context.Timer.Enter(Phase.UpperBounds);
        TotalUnimodularity.Bracket(Context, deadline);
        factorisation.Open(deadline);
        hasOpened = true;
    }

    /// <summary>Frees all that the methods hold, once the block no longer matters.</summary>
    public void Close()
    {
        methods.Clear();
        Context.DropSites();
    }

    /// <summary>Gives each method its part of a turn. What one leaves goes to those after it.</summary>
    public void TakeTurn(long turn, Deadline deadline)
    {
        using PhaseTimer.Scope phase = Context.Timer.Enter(Phase.UpperBounds);
        long turnEnd = Context.Meter.Spent + turn;
        List<UpperMethod> waiting = methods.FindAll(method => !method.IsDone);
        int[] weights = [.. waiting.Select(method => method.IsRival ? RivalWeight : 1)];
        for (int k = 0; k < waiting.Count && Context.NeedsWork && !deadline.Expired; k++)
        {
            // If a method overruns, those after it still get their full shares.
            long left = turnEnd - Context.Meter.Spent;
            waiting[k].TakeTurn(weights[k] * Math.Max(left / weights[k..].Sum(), turn / weights.Sum()), deadline);
        }
    }
}
