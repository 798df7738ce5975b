using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Rounding.Model;

namespace Lindisc.Rounding;

/// <summary>
/// Makes a linear cost of 0/1 choices least, with some rows held in their windows. The portfolio goes first, with the cost as its one
/// aim, and then the outside solver, if there is one. It uses all that is left of the budget.
/// </summary>
internal sealed class CostSearch(IReadOnlyList<Window> windows, MatrixRow costs, WeightVector fractions, Budget budget)
{
    /// <summary>The portfolio settles small problems at once. On the others the solver, with its linear programs, does better.</summary>
    private const double ShareBeforeSolver = 0.1;

    /// <summary>Improves on choices that keep the windows.</summary>
    /// <param name="start">The choices.</param>
    /// <param name="bound">A cost that no choices get below.</param>
    /// <param name="progress">Is told the bracket on the cost above that bound.</param>
    /// <returns>The best choices, and a proven lower bound on the cost.</returns>
    public (long[] Choices, ProvenBound Bound) Run(long[] start, Rational bound, Action<SearchProgress>? progress = null)
    {
        Matrix matrix = new([.. windows.Select(window => window.Row), costs], start.Length);
        bool suitsSolver = budget.HasSolver && matrix.StoredCount <= BinaryProgram.MostEntries
            && matrix.Rows.All(row => row.Values.SumBits <= ModelRow.SumBits);

        // No choices get below the bound, so the error of the last row is the distance above it.
        RowRule[] rules = [.. windows.Select(window => RowRule.Between(window.Least, window.Most)), RowRule.Near(null, bound, 1)];
        double share = suitsSolver ? ShareBeforeSolver : 1;
        RoundResult own = budget.Round(matrix, fractions, rules, start, share, progress ?? (_ => { }));
        long[] choices = [.. own.X];
        ProvenBound proven = new(bound + own.Lower, own.RestsOn);
        if (own.IsOptimal || !suitsSolver)
        {
            return (choices, proven);
        }

        SolverAnswer answer = AskSolver(choices);
        if (answer.Solution is null)
        {
            return (choices, proven);
        }

        // The solver's choices are checked exactly before they are taken.
        long[] proposed = Array.ConvertAll(answer.Solution, isTaken => isTaken ? 1L : 0);
        Rational[] totals = ExactProducts.Of(matrix, 1, RationalVector.Over(proposed, 1))[0];
        Rational cost = totals[^1];
        bool keepsWindows = rules.Zip(totals, (rule, total) => rule.Error(total)).All(error => error.IsFinite);
        if (!keepsWindows || cost > own.Totals[^1])
        {
            return (choices, proven);
        }

        // An answer below the portfolio's bound refutes that, which can only be if it rested on the solver.
        proven = cost < proven.Value ? new ProvenBound(bound) : proven;
        return (proposed, answer.IsCheapest ? ProvenBound.Max(proven, new ProvenBound(cost, budget.SolverName)) : proven);
    }

    private SolverAnswer AskSolver(long[] hint)
    {
        BinaryProgram program = BinaryProgram.Of(windows, hint) with
        {
            Costs = [.. Enumerable.Range(0, hint.Length).Select(k => (long)(costs[k] * costs.Values.Denominator).Numerator)],
            Style = SolverStyle.LinearPrograms,
        };
        return budget.Ask(program, share: 1);
    }
}
