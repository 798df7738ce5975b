using Lindisc.Numbers;
using Lindisc.Rounding;

namespace Lindisc.Programs;

/// <summary>
/// Hands the choice of floor or ceiling to an outside MIP solver, one <see cref="Aim"/> after another. That works in floating point, so it
/// proves nothing. The continuous variables of each answer are solved again, and the result is evaluated exactly.
/// </summary>
internal sealed class SolverChoice(Relaxation relaxation, Rational tolerance, RelaxationSolver solver, RoundingOptions options,
    Deadline deadline)
{
    /// <summary>The work of each search at an effort of 1. It sets the solver's node limit, and so the seeded results.</summary>
    private const double WorkPerSearch = 1.25 * Portfolio.WorkAtEffortOne;

    /// <summary>Of the time that is left, a search leaves some for those that may follow, and the last for solving again.</summary>
    private const double EarlyShare = 0.5, LastShare = 0.9;

    /// <summary>With continuous variables, violations closer than this count as equal, since the solver keeps its rows no better.</summary>
    private static readonly Rational SameViolation = new(1, 10_000_000);

    private readonly AimPrograms programs = new(relaxation, tolerance);
    private readonly RandomSource random = new(options.Seed);

    /// <summary>Whether the solver has ended every search, and so, in floating point, knows of no better rounding.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>A rounding that is no worse than the start.</summary>
    /// <param name="start">A rounding.</param>
    /// <param name="violationBound">No rounding has a smaller largest violation.</param>
    public Solution Improve(Solution start, Rational violationBound)
    {
        Solution best = Better(start, SolveContinuous(start));
        if (violationBound <= Rational.Max(tolerance, Solution.Noise))
        {
            best = Search(programs.Feasible(), best, best.IsFeasible(tolerance) ? LastShare : EarlyShare);
        }

        if (best.IsFeasible(tolerance))
        {
            return best;
        }

        if (best.Violation > violationBound)
        {
            best = Search(programs.For(Aim.LargestViolation, best), best, EarlyShare);
        }

        best = Search(programs.For(Aim.TotalViolation, best), best, EarlyShare);
        return Search(programs.For(Aim.Loss, best), best, LastShare);
    }

    private Solution Search(LinearModel program, Solution best, double share)
    {
        Deadline part = deadline.Within(deadline.Remaining * share);
        double work = deadline.Limit is null ? WorkPerSearch * options.Effort : double.PositiveInfinity;
        MixedAnswer answer = part.Expired
            ? new(null, IsComplete: false)
            : solver.SolveMixed(program, work, random.Next(int.MaxValue), part);
        IsComplete &= answer.IsComplete;
        if (answer.Values is not double[] values)
        {
            return best;
        }

        // The solver's own continuous values go with integers that were only nearly whole, so they are the second choice.
        long[] choices = [.. relaxation.Free.Select(j => values[j] - relaxation.Floor(j).ToDouble() < 0.5 ? 0L : 1)];
        Solution asFound = Read(choices, j => values[j]);
        return Better(best, SolveContinuous(asFound));
    }

    /// <summary>The best continuous values for a rounding's integers, as far as there is time.</summary>
    private Solution SolveContinuous(Solution rounding)
    {
        if (!relaxation.IsMixed)
        {
            return rounding;
        }

        AimPrograms fixedPrograms = new(relaxation, tolerance, rounding);
        if (TrySolve(fixedPrograms.Feasible(), rounding) is Solution feasible)
        {
            // Where the last digits carry it past the tolerance, it is solved again from just inside.
            bool isJustPast = tolerance > SameViolation && feasible.Violation > tolerance;
            Solution? inside = isJustPast
                ? TrySolve(new AimPrograms(relaxation, tolerance - SameViolation, rounding).Feasible(), rounding)
                : null;
            return inside?.Violation < feasible.Violation ? inside : feasible;
        }

        foreach (Aim aim in Enum.GetValues<Aim>())
        {
            rounding = TrySolve(fixedPrograms.For(aim, rounding), rounding) ?? rounding;
        }

        return rounding;
    }

    private Solution? TrySolve(LinearModel program, Solution rounding)
    {
        if (deadline.Expired)
        {
            return null;
        }

        using LoadedProgram loaded = solver.Load(program);
        loaded.SetCosts(program.LossCosts);
        return loaded.Solve(deadline) == ProgramStatus.Solved ? Read(relaxation.ChoicesOf(rounding), loaded.Value) : null;
    }

    /// <summary>A solver's values as short decimals, unless full ones keep the rows better.</summary>
    private Solution Read(long[] choices, Func<int, double> value)
    {
        Solution inShort = In(SolverDecimals.Short);
        Solution inFull = In(SolverDecimals.Full);
        bool keepsMore = inFull.Measure(Aim.TotalViolation, tolerance) < inShort.Measure(Aim.TotalViolation, tolerance);
        return keepsMore || inFull.Violation < inShort.Violation ? inFull : inShort;

        Solution In(Func<double, Rational> toExact) =>
            relaxation.Rounded(choices, j => Relaxation.Clamp(toExact(value(j)), relaxation.Lower[j], relaxation.Upper[j]));
    }

    /// <summary>Solutions rank by the aims in order, and last by their exact violation. Noise does not outrank the loss.</summary>
    private Solution Better(Solution best, Solution found)
    {
        bool areFeasible = relaxation.IsMixed && best.IsFeasible(tolerance) && found.IsFeasible(tolerance);
        foreach (Aim aim in areFeasible ? [Aim.Loss] : Enum.GetValues<Aim>())
        {
            Rational gain = best.Measure(aim, tolerance) - found.Measure(aim, tolerance);
            bool isNoisy = relaxation.IsMixed && aim != Aim.Loss;
            if (Rational.Abs(gain) > (isNoisy ? SameViolation : 0))
            {
                return gain.Sign > 0 ? found : best;
            }
        }

        return found.Violation < best.Violation ? found : best;
    }
}
