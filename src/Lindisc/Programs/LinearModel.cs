using Lindisc.Programs;

namespace Lindisc;

/// <summary>A variable of a <see cref="LinearModel"/>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Cost">Its coefficient in the objective.</param>
/// <param name="Lower">Its lower bound, or null for none.</param>
/// <param name="Upper">Its upper bound, or null for none.</param>
/// <param name="IsInteger">Whether it must be whole.</param>
public sealed record LinearVariable(string Name, Rational Cost, Rational? Lower, Rational? Upper, bool IsInteger);

/// <summary>Lower ≤ Σ coefficient · x[variable] ≤ Upper.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Terms">Its terms, by ascending variable. Variables count from 0.</param>
/// <param name="Lower">Its lower limit, or null for none.</param>
/// <param name="Upper">Its upper limit, or null for none.</param>
public sealed record LinearConstraint(
    string Name, IReadOnlyList<(int Variable, Rational Coefficient)> Terms, Rational? Lower, Rational? Upper);

/// <summary>An immutable linear program in exact numbers, some of whose variables must be whole.</summary>
public sealed class LinearModel
{
    /// <summary>Copies the variables and the constraints.</summary>
    /// <exception cref="ArgumentException">A constraint's variables do not ascend, or are not in the model.</exception>
    public LinearModel(IEnumerable<LinearVariable> variables, IEnumerable<LinearConstraint> constraints)
    {
        Variables = [.. variables];
        Constraints = [.. constraints.Select(row => row with { Terms = [.. row.Terms] })];
        foreach (LinearConstraint row in Constraints)
        {
            if (row.Terms.Where((term, k) => term.Variable <= (k == 0 ? -1 : row.Terms[k - 1].Variable)).Any()
                || row.Terms.Any(term => term.Variable >= Variables.Count))
            {
                throw new ArgumentException($"The variables of {row.Name} must ascend, and lie within the model.", nameof(constraints));
            }
        }
    }

    /// <summary>The variables.</summary>
    public IReadOnlyList<LinearVariable> Variables { get; }

    /// <summary>The constraints.</summary>
    public IReadOnlyList<LinearConstraint> Constraints { get; }

    /// <summary>Whether a larger objective is better. By default a smaller one is.</summary>
    public bool Maximize { get; init; }

    /// <summary>The objective's constant term.</summary>
    public Rational Constant { get; init; }

    /// <summary>The objective times this is the loss, which is always minimised.</summary>
    internal int Sense => Maximize ? -1 : 1;

    internal Solution Evaluate(Rational[] x)
    {
        Rational loss = Sense * Variables.Select((variable, j) => variable.Cost * x[j]).Aggregate(Constant, (sum, term) => sum + term);
        Solution solution = new(x, loss, 0, null);
        for (int i = 0; i < Constraints.Count; i++)
        {
            LinearConstraint row = Constraints[i];
            Rational total = row.Terms.Aggregate(default(Rational), (sum, term) => sum + (term.Coefficient * x[term.Variable]));
            Rational excess = Rational.Max(row.Lower - total ?? 0, total - row.Upper ?? 0);
            solution = excess > solution.Violation ? new(x, loss, excess, i) : solution;
        }

        return solution;
    }
}
