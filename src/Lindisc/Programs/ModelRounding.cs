using Lindisc.Programs;
using Lindisc.Rounding;

namespace Lindisc;

/// <summary>Solves a model's relaxation, and sends each integer variable to the floor or the ceiling of its value there.</summary>
public static class ModelRounding
{
    // The share of the effort and time for the violation. With continuous variables, that search gives only a start and a bound.
    private const double ViolationShare = 0.4;
    private const double ViolationShareIfMixed = 0.1;

    /// <summary>
    /// Makes the largest violation of a constraint least, or at most the tolerance, then the total violation, and then the objective best.
    /// Continuous variables are solved again. A value within 10⁻⁶ of a whole number counts as whole. If the search is stopped, it returns
    /// the best so far.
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
        RoundOptions forViolation = Share(options, deadline, relaxation.IsMixed ? ViolationShareIfMixed : ViolationShare);
        ProvenBound violationBound = search.ReduceViolation(tolerance, forViolation, cancellationToken);
        Solution best = relaxation.Rounded(search.Choices);
        SolverChoice? outside = relaxation.IsMixed || !best.IsFeasible(tolerance)
            ? new(relaxation, tolerance, solver, options, deadline)
            : null;
        best = outside?.Improve(best, violationBound.Value) ?? best;
        Rational allowed = Rational.Max(tolerance, best.Violation);
        ProvenBound? lossBound = relaxation.LossBound(allowed) is Rational dual ? new ProvenBound(dual) : null;
        if (!relaxation.IsMixed && best.IsFeasible(tolerance))
        {
            search.Choices = relaxation.ChoicesOf(best);
            lossBound = search.ReduceLoss(allowed, Share(options, deadline, 1), cancellationToken);
            best = relaxation.Rounded(search.Choices);
        }

        bool isLeastViolation = best.Violation <= Rational.Max(tolerance, violationBound.Value);
        return new ModelResult(best, model.Sense, tolerance)
        {
            Relaxation = SolverDecimals.Full(model.Sense * model.Evaluate(relaxation.Point).Loss.ToDouble()),
            ViolationBound = violationBound.Value,
            ObjectiveBound = model.Sense * lossBound?.Value,
            IsOptimal = best.IsFeasible(tolerance) && isLeastViolation && best.Loss == lossBound?.Value,
            RestsOn = violationBound.RestsOn ?? lossBound?.RestsOn,
            IsSearchComplete = outside is { IsComplete: true },
        };
    }

    /// <summary>Options with a share of the effort, and of the time that is left.</summary>
    private static RoundOptions Share(RoundingOptions options, Deadline deadline, double share)
    {
        TimeSpan? timeLimit = null;
        if (deadline.Limit is TimeSpan limit)
        {
            TimeSpan left = limit - deadline.Elapsed;
            timeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left * share;
        }

        return new RoundOptions(options) { Effort = options.Effort * share, TimeLimit = timeLimit };
    }
}
