namespace Lindisc.Programs;

/// <summary>
/// Depth-first branch and bound over floor and ceiling, with the continuous variables free at every node, so that they absorb what they
/// can. One more variable, the violation, loosens every row. The tree is pruned in floating point, so it finds solutions, which are
/// evaluated exactly, and proves nothing.
/// </summary>
internal sealed class MixedSearch : IDisposable
{
    private const double WorkAtEffortOne = 1e10, Noise = 1e-9;

    // Violations closer than this count as equal, since the solver keeps its rows no better.
    private const double SameViolation = 1e-7;

    private readonly Relaxation relaxation;
    private readonly Rational tolerance;
    private readonly LoadedProgram program;
    private readonly Rational[] lossCosts, violationCosts;
    private readonly double[] floors;
    private readonly int violationVariable;
    private readonly double size;
    private Solution best;
    private double spent;

    public MixedSearch(Relaxation relaxation, Solution start, Rational tolerance, RelaxationSolver solver)
    {
        (this.relaxation, best, this.tolerance) = (relaxation, start, tolerance);
        LinearModel model = relaxation.Model;
        violationVariable = model.Variables.Count;
        LinearModel loosened = new(
            model.Variables.Select((variable, j) => variable with { Lower = relaxation.Lower[j], Upper = relaxation.Upper[j] })
                .Append(new LinearVariable("violation", 0, 0, null, false)),
            model.Constraints.SelectMany(row => new[]
            {
                row with { Terms = [.. row.Terms, (violationVariable, 1)], Upper = null },
                row with { Terms = [.. row.Terms, (violationVariable, -1)], Lower = null },
            }).Where(row => (row.Lower ?? row.Upper) is not null));
        lossCosts = [.. model.Variables.Select(variable => model.Sense * variable.Cost)];
        violationCosts = [.. new Rational[violationVariable], 1];
        floors = [.. relaxation.Free.Select(j => relaxation.Lower[j]!.Value.ToDouble())];
        size = loosened.Variables.Count + loosened.Constraints.Sum(row => row.Terms.Count + 1.0);
        program = solver.Load(loosened);
    }

    private bool IsWithinTolerance => Level(best) <= tolerance.ToDouble() + SameViolation;

    public void Dispose() => program.Dispose();

    /// <summary>The best solution found. With a time limit it goes on until then, and otherwise for a count of work.</summary>
    public Solution Run(long[] choices, double effort, Deadline deadline)
    {
        Complete(choices, deadline);
        double work = deadline.Limit is null ? WorkAtEffortOne * effort : double.PositiveInfinity;

        // Most models have a rounding within the tolerance, and the objective is the best guide to it.
        Explore(tolerance.ToDouble(), () => IsPast(IsWithinTolerance ? 1 : 0.4), deadline);
        if (!IsWithinTolerance)
        {
            Explore(null, () => IsPast(0.7), deadline);
            Explore(Level(best), () => IsPast(1), deadline);
        }

        return best;

        bool IsPast(double share) => spent >= work * share || deadline.Elapsed >= deadline.Limit * share || deadline.Expired;
    }

    private double Level(Solution solution) => Rational.Max(solution.Violation, tolerance).ToDouble();

    /// <summary>Minimises the loss within a violation, or for null the violation.</summary>
    private void Explore(double? level, Func<bool> isOver, Deadline deadline)
    {
        // A choice is −1 while it is open.
        long[] choices = [.. floors.Select(_ => -1L)];
        Stack<(int Place, bool IsSecond)> path = [];
        Aim(level, choices);
        while (!isOver())
        {
            if (Solve(deadline) && IsPromising(level))
            {
                double[] fractions = [.. floors.Select((floor, k) => program.Value(relaxation.Free[k]) - floor)];
                int place = Enumerable.Range(0, floors.Length)
                    .Where(k => choices[k] < 0 && Math.Min(fractions[k], 1 - fractions[k]) > Noise)
                    .DefaultIfEmpty(-1).MaxBy(k => k < 0 ? 0 : fractions[k]);
                if (place >= 0)
                {
                    path.Push((place, false));
                    Choose(place, choices[place] = 1);
                    continue;
                }

                Complete([.. fractions.Select(fraction => fraction < 0.5 ? 0L : 1)], deadline);
                Aim(level, choices);
            }

            while (path.TryPeek(out (int Place, bool IsSecond) step) && step.IsSecond)
            {
                Choose(path.Pop().Place, choices[step.Place] = -1);
            }

            if (!path.TryPop(out (int Place, bool IsSecond) last))
            {
                return;
            }

            path.Push((last.Place, true));
            Choose(last.Place, choices[last.Place] = 0);
        }
    }

    private bool IsPromising(double? level)
    {
        double loss = (best.Loss - (relaxation.Model.Sense * relaxation.Model.Constant)).ToDouble();
        return level is null ? program.Minimum < Level(best) - SameViolation
            : Level(best) > level + SameViolation || program.Minimum < loss - (Noise * Math.Abs(loss));
    }

    /// <summary>Solves for the continuous variables of one rounding: the least violation, and then the least loss.</summary>
    private void Complete(long[] choices, Deadline deadline)
    {
        Aim(null, choices);
        program.SetBounds(violationVariable, 0, double.PositiveInfinity);
        if (!Solve(deadline))
        {
            return;
        }

        (double least, double allowed) = (Math.Max(0, program.Minimum), tolerance.ToDouble());
        Solution found = Read(choices);

        // Where the last digits would carry a solution past the tolerance, it is solved again from just inside.
        foreach (double level in new[] { allowed, allowed - SameViolation }.Select(level => Math.Max(least, level)).Distinct())
        {
            Aim(level, choices);
            found = Solve(deadline) ? Read(choices) : found;
            if (found.Violation <= tolerance)
            {
                break;
            }
        }

        double gain = Level(best) - Level(found);
        bool isBetter = found.Loss < best.Loss || (found.Loss == best.Loss && found.Violation < best.Violation);
        best = gain > SameViolation || (gain >= -SameViolation && isBetter) ? found : best;
    }

    private Solution Read(long[] choices) =>
        new[] { Read(choices, Relaxation.ShortDecimal), Read(choices, Relaxation.Decimal) }.MinBy(solution => solution.Violation)!;

    private Solution Read(long[] choices, Func<double, Rational> exact)
    {
        Rational[] x = [.. relaxation.Model.Variables.Select((variable, j) => variable.IsInteger ? relaxation.Lower[j]!.Value
            : Relaxation.Clamp(exact(program.Value(j)), variable.Lower, variable.Upper))];
        for (int k = 0; k < choices.Length; k++)
        {
            x[relaxation.Free[k]] += choices[k];
        }

        spent += 500 * size;
        return relaxation.Model.Evaluate(x);
    }

    private void Aim(double? level, long[] choices)
    {
        program.SetCosts(level is null ? violationCosts : lossCosts);
        program.SetBounds(violationVariable, level ?? tolerance.ToDouble(), level ?? double.PositiveInfinity);
        for (int k = 0; k < choices.Length; k++)
        {
            Choose(k, choices[k]);
        }
    }

    private void Choose(int place, long choice) =>
        program.SetBounds(relaxation.Free[place], floors[place] + Math.Max(0, choice), floors[place] + Math.Abs(choice));

    private bool Solve(Deadline deadline)
    {
        ProgramStatus status = program.Solve(deadline);
        spent += 1e5 + (size * (300 + (3 * program.Pivots)));
        return status == ProgramStatus.Solved;
    }
}
