using Lindisc.Bounds.Factorisations;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Context;

namespace Lindisc.WorstCase.Upper;

/// <summary>Bounds a block by a factorisation. It needs no sites, so it gives a large block its first bracket.</summary>
internal sealed class FactorisationBound(BlockContext context) : UpperMethod
{
    /// <summary>The search of a block with no more columns may well end before anyone wants a bracket.</summary>
    private const int MostQuickColumns = 16;

    /// <summary>The first bracket takes at most the time limit over this, and leaves the rest for holes.</summary>
    private const int PartsOfTimeLimit = 2;

    private readonly BoundedBlock block = context.Block;
    private FactorisationSearch? search;
    private bool isDone = !FactorisationWork.IsWithinLimit(context.Block.Block.Matrix);

    public override bool IsDone => isDone;

    /// <summary>Gives a first bracket, unless the search may end at once or the block is large for the entries that it has.</summary>
    public void Open(Deadline deadline)
    {
        if (isDone || !context.NeedsWork || (block.IsSearchable && block.ColumnCount <= MostQuickColumns))
        {
            return;
        }

        FactorisationWork prices = FactorisationWork.Of(block.Block.Matrix);

        // A block that cannot be searched gets no turns, and has no other use for the time.
        long share = context.Limit is long limit && block.IsSearchable ? limit / context.Threads / PartsOfTimeLimit : prices.Allowance;
        if (prices.IsAffordable)
        {
            TakeTurn(Math.Min(prices.Allowance, share), deadline);
        }
    }

    public override void TakeTurn(long work, Deadline deadline)
    {
        search ??= new FactorisationSearch(block.Block.Matrix, context.Meter);
        if (search.Advance(work, block.Upper, deadline) is Factorisation found)
        {
            context.Record(found.Bound, (proof, _) => found.Write(proof));
        }

        if (!search.MayBeat(block.Upper))
        {
            isDone = true;
            search = null;
        }
    }
}
