using Lindisc.Programs;

namespace Lindisc;

/// <summary>Solves a model's relaxation, and sends each integer variable to the floor or the ceiling of its value there.</summary>
public static class ModelRounding
{
    /// <summary>
    /// Makes the largest violation of a constraint least, or at most the tolerance, and then the objective best. Continuous variables
    /// are solved again. A value within 10⁻⁶ of a whole number counts as whole. If the search is stopped, it returns the best so far.
    /// </summary>
    /// <exception cref="InfeasibleException">The relaxation is infeasible or unbounded, or was not solved in time.</exception>
    /// <exception cref="NotSupportedException">The model's numbers are too much for floating point.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled before the relaxation was solved.</exception>
    public static ModelResult Round(
        LinearModel model,
        RelaxationSolver solver,
        Rational tolerance = default,
        RoundingOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(solver);
        ArgumentOutOfRangeException.ThrowIfLessThan(tolerance, 0);
        options ??= new RoundingOptions();
        Deadline deadline = new(options.TimeLimit, cancellationToken);
        Relaxation relaxation = Relaxation.Solve(model, solver, deadline, cancellationToken);
        ChoiceSearch search = new(relaxation);
        Rational violationBound = search.ReduceViolation(tolerance, Share(relaxation.IsMixed ? 0.1 : 0.7), cancellationToken);
        Solution best = relaxation.Rounded(search.Choices);
        Rational? lossBound;
        if (relaxation.IsMixed)
        {
            using MixedSearch mixed = new(relaxation, best, tolerance, solver);
            best = mixed.Run(search.Choices, options.Effort, deadline);
            lossBound = relaxation.LossBound(Rational.Max(tolerance, best.Violation));
        }
        else
        {
            lossBound = search.ReduceLoss(Rational.Max(tolerance, best.Violation), Share(1), cancellationToken);
            best = relaxation.Rounded(search.Choices);
        }

        return new ModelResult(best, model.Sense)
        {
            Relaxation = Relaxation.Decimal(model.Sense * model.Evaluate(relaxation.Point).Loss.ToDouble()),
            ViolationBound = violationBound,
            ObjectiveBound = model.Sense * lossBound,
            IsOptimal = best.Violation <= Rational.Max(tolerance, violationBound) && best.Loss == lossBound,
        };

        RoundOptions Share(double share) => new(options)
        {
            Effort = options.Effort * share,
            TimeLimit = deadline.Limit - deadline.Elapsed is TimeSpan left ? TimeSpan.FromTicks(Math.Max(0, left.Ticks)) * share : null,
        };
    }
}
