using System.Diagnostics;
using Lindisc.Covering;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Context;

namespace Lindisc.WorstCase.Upper;

/// <summary>Covers the block at radii that step down from the upper bound. A cover is far cheaper there than at the value.</summary>
internal sealed class UpperLadder(BlockContext context) : UpperMethod
{
    /// <summary>One radius gets a turn over this, so that a step which proves too long leaves work for a shorter one.</summary>
    private const int TriesPerTurn = 2;

    /// <summary>A step goes at most half way to the lower bound, since a cover near that is as hard as the main search.</summary>
    private const int LeastGapDivisor = 2;

    /// <summary>A step shorter than the gap over this would hardly show in the bracket.</summary>
    private const int MostGapDivisor = 1024;

    private readonly BoundedBlock block = context.Block;

    /// <summary>The next step down is the gap between the bounds over this.</summary>
    private int gapDivisor = LeastGapDivisor;

    /// <summary>A cover above a threshold does not help to decide it, and the one at the threshold is the main search.</summary>
    public override bool IsDone => context.IsDecision;

    public override void TakeTurn(long work, Deadline deadline)
    {
        using PhaseTimer.Scope phase = context.Timer.Enter(Phase.UpperLadder);
        WorkMeter meter = context.Meter;
        long turnEnd = meter.Spent + work;
        context.Tally.LadderTurns++;

        // This turn is longer than the last, so it dares a longer step.
        gapDivisor = Math.Max(LeastGapDivisor, gapDivisor / 2);
        while (meter.Spent < turnEnd && !deadline.Expired && context.Lower < block.Upper)
        {
            Rational radius = NextRadius();
            CoverSearch search = context.BuilderAt(radius, deadline).SearchWhole(radius);
            Deadline attempt = meter.Allow(Math.Min(work / TriesPerTurn, turnEnd - meter.Spent), deadline);
            Hole? hole = search.Advance(attempt, attempt, null);
            context.Tally.LadderNodes += search.Counts.Nodes;
            if (hole is not null)
            {
                context.Tally.DeeperHoles++;
                context.Offer(block.ToWitness(hole));
            }
            else if (search.IsComplete)
            {
                block.RecordCover(search.Radius / block.Scale, search.Frontier.Pieces);
                context.Tally.LadderCovers++;
            }
            else
            {
                gapDivisor = Math.Min(2 * gapDivisor, MostGapDivisor);
            }
        }
    }

    /// <summary>The first number in the interval among those with the least power of two for a denominator.</summary>
    private static Rational SimplestDyadic(Rational from, Rational to)
    {
        Debug.Assert(from < to, "An interval of some length holds a dyadic number.");
        for (BigInteger denominator = 1; ; denominator *= 2)
        {
            Rational candidate = new((from * denominator).Ceiling(), denominator);
            if (candidate <= to)
            {
                return candidate;
            }
        }
    }

    /// <summary>A scaled radius from half a step to a whole one below the upper bound. A simple one keeps the integers narrow.</summary>
    private Rational NextRadius()
    {
        Rational upper = block.Upper * block.Scale;
        Rational step = (upper - (context.Lower * block.Scale)) / gapDivisor;
        return SimplestDyadic(upper - step, upper - (step / 2));
    }
}
