using Lindisc.Covering;

namespace Lindisc.WorstCase;

/// <summary>
/// Brings the upper bound down while a long search runs. The main search proves nothing from above until it ends, but a
/// cover at a larger radius is far cheaper. So now and then, at doubling times, a small share of the time goes to those.
/// </summary>
internal sealed class UpperLadder(BlockProblem problem, int threads, Deadline deadline, bool enabled)
{
    private const double Share = 1.0 / 24;
    private const int Tries = 2;

    private TimeSpan due = deadline.Elapsed + TimeSpan.FromSeconds(0.25);
    private int steps = 2;

    public bool IsDue => enabled && deadline.Elapsed >= due;

    public Deadline UntilDue => deadline.Within(enabled ? due - deadline.Elapsed : null);

    /// <summary>Returns the best upper bound it reached, and a hole deeper than the lower bound if it met one.</summary>
    public (Rational Upper, Hole? Hole) Climb(Rational lower, Rational upper)
    {
        Deadline turn = deadline.Within(due * Share);
        TimeSpan eachTry = due * Share / Tries;
        due *= 2;
        steps = Math.Max(2, steps / 2);
        while (!turn.Expired && lower < upper)
        {
            Rational step = (upper - lower) / steps;
            CoverSearch search = problem.StartSearch(Simplest(upper - step, upper - (step / 2)), threads);
            Deadline attempt = turn.Within(eachTry);
            if (search.Advance(attempt, attempt, null) is Hole hole)
            {
                return (upper, hole);
            }

            (upper, steps) = search.IsComplete ? (search.Radius, steps) : (upper, Math.Min(2 * steps, 1024));
        }

        return (upper, null);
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
