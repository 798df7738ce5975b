using Lindisc.Covering;

namespace Lindisc.WorstCase;

/// <summary>
/// Brings the upper bound down while a long search runs. The main search proves nothing from above until it ends, but a
/// cover at a larger radius is far cheaper. So now and then, at doubling times, a small share of the time goes to those.
/// </summary>
internal sealed class UpperLadder(BlockProblem problem, BlockBracket block, Deadline deadline, bool enabled)
{
    private const double Share = 1.0 / 24;
    private const int Tries = 2;

    private TimeSpan due = deadline.Elapsed + TimeSpan.FromSeconds(0.25);
    private int steps = 2;

    /// <summary>The time until its next turn.</summary>
    public TimeSpan Wait => enabled ? due - deadline.Elapsed : TimeSpan.MaxValue;

    /// <summary>Lowers the block's upper bound. Returns a hole deeper than the lower bound, if it meets one.</summary>
    public Hole? Climb(Rational lower)
    {
        Rational scale = problem.Matrix.Scale;
        Deadline turn = deadline.Within(due * Share);
        TimeSpan eachTry = due * Share / Tries;
        due *= 2;
        steps = Math.Max(2, steps / 2);
        while (!turn.Expired && lower < block.Upper)
        {
            Rational upper = block.Upper * scale, step = (upper - (lower * scale)) / steps;
            CoverSearch search = problem.StartSearch(Simplest(upper - step, upper - (step / 2)));
            Deadline attempt = turn.Within(eachTry);
            if (search.Advance(attempt, attempt, null) is Hole hole)
            {
                return hole;
            }

            if (search.IsComplete)
            {
                block.Cover(search.Radius / scale, search.Frontier.Pieces.SelectMany(piece => piece.Proof));
            }
            else
            {
                steps = Math.Min(2 * steps, 1024);
            }
        }

        return null;
    }

    /// <summary>The first number in the interval among those with the least power of two for a denominator.</summary>
    private static Rational Simplest(Rational from, Rational to)
    {
        for (BigInteger denominator = 1; ; denominator *= 2)
        {
            Rational candidate = new((from * denominator).Ceiling(), denominator);
            if (candidate <= to)
            {
                return candidate;
            }
        }
    }
}
