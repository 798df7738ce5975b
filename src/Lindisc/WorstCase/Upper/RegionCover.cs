using System.Diagnostics;
using Lindisc.Covering;
using Lindisc.Matrices;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Checkpoints;
using Lindisc.WorstCase.Context;
using Lindisc.WorstCase.Covers;
using Lindisc.WorstCase.Symmetry;

namespace Lindisc.WorstCase.Upper;

/// <summary>
/// Covers only a <see cref="FundamentalRegion"/>, at the radius of the main search. The region's inequalities are further rows, and
/// the block is scaled up until no cube has a face in those.
/// </summary>
/// <remarks>It looks for symmetries in its first turn, so a search that ends before that pays nothing.</remarks>
internal sealed class RegionCover(BlockContext context) : UpperMethod
{
    /// <summary>With fewer rows for each column, orbit cuts tend to do better, as on projective planes and Hadamard matrices.</summary>
    private const int LeastRowsPerColumn = 4;

    /// <summary>Orbit cuts gain about as much from a smaller group, and then a second search only takes work from the first.</summary>
    private const int LeastOrder = 48;

    /// <summary>No cover of a block with full rank ends beyond this, and the chain's cost rises with a high power of the columns.</summary>
    private const int MostColumns = 32;

    private readonly BoundedBlock block = context.Block;

    private bool isDone = !MaySuit(context.Block);
    private Cover? cover;

    public override bool IsDone => isDone;

    public override bool IsRival => cover is not null;

    public override void TakeTurn(long work, Deadline deadline)
    {
        // Before a first hole there is no radius to scale the block for.
        if (context.Goal.Sign == 0)
        {
            return;
        }

        cover ??= TryStart(deadline);
        if (cover is null)
        {
            isDone = true;
            return;
        }

        Deadline turnEnd = context.Meter.Allow(work, deadline);
        while (!isDone && context.NeedsWork && !turnEnd.Expired)
        {
            RunRound(cover, turnEnd, deadline);
        }
    }

    /// <summary>Without full rank, a symmetry may move w and leave Aw where it is, and the further rows would multiply the sites.</summary>
    private static bool MaySuit(BoundedBlock block) =>
        block.IsSearchable
        && block.ColumnCount <= MostColumns
        && block.RowCount >= LeastRowsPerColumn * block.ColumnCount
        && block.Bounds.Basis.Rank == block.ColumnCount;

    /// <summary>The search of the region, or null if the group is too small.</summary>
    private Cover? TryStart(Deadline deadline)
    {
        FundamentalRegion region;
        using (context.Timer.Enter(Phase.Symmetry))
        {
            region = new FundamentalRegion(block.Integers, SymmetryGroup.Of(block.Integers));
        }

        if (region.Order < LeastOrder)
        {
            return null;
        }

        BigInteger factor = (FundamentalRegion.RowRange / (context.Goal * block.Scale)).Ceiling();
        IntegerMatrix extended = region.Extend(factor);
        ComputeMethod sites = SiteChoice.For(extended, block.ColumnCount, ComputeMethod.Auto);
        Debug.Assert(sites != ComputeMethod.Grid, "The grid needs independent rows.");
        SubsetCoverBuilder builder = new(extended, block.IsIndependent, sites, context.Resources, deadline);
        return new Cover(region, factor, builder.SearchRegion(context.Goal * extended.Scale, region.BoxIn(extended)));
    }

    /// <summary>Covers until a deeper hole is met, or the turn ends.</summary>
    private void RunRound(Cover open, Deadline turnEnd, Deadline deadline)
    {
        CoverSearch search = open.Search;
        Rational scale = block.Scale * open.Factor;
        search.Raise(context.Goal * scale);
        long nodesBefore = search.Counts.Nodes;
        Hole? hole = search.Advance(turnEnd, deadline, null);
        context.Tally.RegionNodes += search.Counts.Nodes - nodesBefore;
        if (hole is not null)
        {
            Debug.Assert(hole.Depth > FundamentalRegion.RowRange, "So each site is that far away in one of the block's own rows.");
            context.Tally.DeeperHoles++;
            context.Offer(new Witness(block.FirstRow, hole.Depth / scale, hole.Weights));
        }
        else if (search.IsComplete)
        {
            isDone = true;
            context.Record(search.Radius / scale, (proof, steps) =>
            {
                open.Region.Write(open.Factor, proof);
                proof.End();
                steps.AddRange(search.Frontier.Pieces.SelectMany(piece => piece.Proof));
            });
        }
    }

    /// <summary>The search of a region, on the block times a factor.</summary>
    private sealed record Cover(FundamentalRegion Region, BigInteger Factor, CoverSearch Search);
}
