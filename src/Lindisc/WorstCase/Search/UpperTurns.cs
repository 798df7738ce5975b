using Lindisc.WorstCase.Context;
using Lindisc.WorstCase.Upper;

namespace Lindisc.WorstCase.Search;

/// <summary>
/// Shares the work on a block between its main search, which proves nothing from above until it ends, and the methods that do.
/// </summary>
/// <param name="own">The methods of the block that is being searched.</param>
/// <param name="loosest">The methods of the block whose upper bound is the highest that can still be lowered, if there is one.</param>
internal sealed class UpperTurns(UpperMethods own, Func<UpperMethods?> loosest)
{
    /// <summary>A search that ends within this much work is too short to need an interim upper bound.</summary>
    private const long WorkBeforeFirstTurn = 120 * WorkMeter.Millisecond;

    /// <summary>Enough for each method to prove something on a small block.</summary>
    private const long ShortestTurn = 10 * WorkMeter.Millisecond;

    /// <summary>The share of the work while the value itself is expected. It is all lost if the main search ends.</summary>
    private const double LeastShare = 1.0 / 24;

    /// <summary>The share if the search will probably be stopped: the answer is then a bracket, whose two ends count alike.</summary>
    private const double FairShare = 0.5;

    /// <summary>
    /// The share of a method that is expected to prove the value first (<see cref="UpperMethod.IsRival"/>). If that guess is wrong,
    /// the main search still has 15% of the work, and so takes about 7 times as long.
    /// </summary>
    private const double RivalShare = 0.85;

    /// <summary>
    /// The share rises with the part of a time limit that is used, and is fair from this part on. So a generous limit does not
    /// slow a search that ends long before it.
    /// </summary>
    private const double FairFromPartOfLimit = 1.0 / 8;

    /// <summary>A turn that the limit cuts off may be lost, so none is longer than the limit over this.</summary>
    private const int LeastTurnsInLimit = 8;

    private readonly BlockContext context = own.Context;

    /// <summary>The work of the main search so far.</summary>
    private long mainWork;

    /// <summary>The work of the turns so far.</summary>
    private long upperWork;

    /// <summary>The work that the main search may do before the next turn. It is not positive if that is due.</summary>
    public long WorkUntilTurn
    {
        get
        {
            // The share may have risen before the main search has earned the turn, so it is looked at again now and then.
            double share = Share;
            long earnedAt = (long)((upperWork + NextTurn) * (1 - share) / share);
            long dueAt = own.HasRival ? earnedAt : Math.Max(earnedAt, WorkBeforeFirstTurn);
            return Math.Min(dueAt - mainWork, Math.Max(mainWork, WorkBeforeFirstTurn));
        }
    }

    private double Share
    {
        get
        {
            if (own.HasRival)
            {
                return RivalShare;
            }

            double partOfLimit = context.Limit is long limit ? (double)(mainWork + upperWork + 1) / limit : 0;
            return Math.Clamp(FairShare * partOfLimit / FairFromPartOfLimit, context.IsPart ? FairShare : LeastShare, FairShare);
        }
    }

    private long NextTurn => Math.Max(ShortestTurn, Math.Min(upperWork / 2, (context.Limit ?? WorkMeter.Endless) / LeastTurnsInLimit));

    public void CountMainWork(long work) => mainWork += work;

    /// <summary>Only the highest upper bound shows in the bracket, so its block gets the turn, unless this one has a rival.</summary>
    public void TakeTurn(Deadline deadline)
    {
        long start = context.Meter.Spent;
        long turn = NextTurn;
        UpperMethods served = own.HasRival ? own : loosest() ?? own;
        served.TakeTurn(turn, deadline);
        if (served != own)
        {
            served.Context.DropSites();
        }

        upperWork += Math.Max(turn, context.Meter.Spent - start);
        context.Report();
    }
}
