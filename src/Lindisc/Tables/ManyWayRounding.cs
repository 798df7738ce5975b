using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Rounding;
using Lindisc.Rounding.Model;

namespace Lindisc.Tables;

/// <summary>
/// Controlled rounding of a table that is no circulation, where some figure may have to move by a whole base or more. It looks for a
/// rounding with every figure adjacent, then lowers the largest change, and then sends fewer cells to the farther whole number.
/// </summary>
internal sealed class ManyWayRounding
{
    // The shares of what is left of the budget. Most tables need only the quick try, and to publishers adjacency matters most.
    private const double QuickShare = 0.03;
    private const double AdjacencyShare = 0.6;
    private const double LargestChangeShare = 0.6;

    /// <summary>Of the share for adjacency. Clause learning alone is by far the quickest on most tables, and LPs on a few.</summary>
    private const double ClausesShare = 0.75;

    /// <summary>With no time limit, the three aims together get this many times the usual work.</summary>
    private const double Efforts = 3;

    private readonly RoundingOptions options;
    private readonly Budget budget;

    /// <summary>The cells that are not whole. A choice of 1 raises one to its ceiling.</summary>
    private readonly WeightVector fractions;

    /// <summary>Which of those cells each figure sums. The grand total comes first.</summary>
    private readonly MatrixRow[] figures;

    /// <summary>Each figure's sum of fractions.</summary>
    private readonly Rational[] targets;

    /// <summary>How many cells must be raised, if the grand total is pinned.</summary>
    private readonly BigInteger? raisedInAll;

    private long[] choices;

    /// <summary>No rounding has a smaller largest change.</summary>
    private ProvenBound lower = new(0);

    /// <summary>The largest change of a figure under the choices.</summary>
    private Rational change;

    private ManyWayRounding(
        TableInBases table, int[] open, RationalVector fractions, BigInteger? raisedInAll, RoundingOptions options, Deadline deadline)
    {
        this.options = options;
        this.raisedInAll = raisedInAll;
        this.fractions = new WeightVector(fractions, keepWhole: true);
        budget = new Budget(options with { Effort = options.Effort * Efforts }, deadline);
        figures = [.. Margins.Of(table.Nesting.Dimensions, open).Select(MatrixRow.Ones)];
        targets = Totals(fractions);
        choices = this.fractions.Nearest;
        if (raisedInAll is BigInteger count)
        {
            choices = new long[open.Length];
            foreach (int cell in Enumerable.Range(0, open.Length).OrderByDescending(fractions.Numerator).Take((int)count))
            {
                choices[cell] = 1;
            }
        }
    }

    public static WholeTable Round(TableInBases table, RoundingOptions options, Deadline deadline)
    {
        BigInteger unit = table.Cells.Denominator;
        BigInteger[] numerators = table.Cells.Numerators<BigInteger>();
        BigInteger[] whole = Array.ConvertAll(numerators, numerator => Integers.FloorDivide(numerator, unit));
        int[] open = [.. Enumerable.Range(0, whole.Length).Where(cell => whole[cell] * unit != numerators[cell])];
        if (open.Length == 0)
        {
            return new WholeTable(RationalVector.Over(whole, 1), 0, 0, "auto");
        }

        RationalVector fractions = RationalVector.Over(Array.ConvertAll(open, cell => numerators[cell] - (whole[cell] * unit)), unit);
        BigInteger? raisedInAll = table.GrandTotal - whole.Aggregate(BigInteger.Add);
        ManyWayRounding search = new(table, open, fractions, raisedInAll, options, deadline);
        search.Run();
        foreach ((int cell, long choice) in open.Zip(search.choices))
        {
            whole[cell] += choice;
        }

        return new WholeTable(RationalVector.Over(whole, 1), search.lower.Value, search.change, "auto") { RestsOn = search.lower.RestsOn };
    }

    private void Run()
    {
        LowerLargestChange(QuickShare);
        if (change >= 1 && lower.Value < 1 && options.Solver is not null)
        {
            SeekAdjacent();
        }

        if (change > lower.Value)
        {
            LowerLargestChange(LargestChangeShare);
        }

        LowerFartherCount();
        Rational[] reached = Totals(RationalVector.Over(choices, 1));
        change = reached.Zip(targets, (total, target) => Rational.Abs(total - target)).Max();

        // Only a bound that rests on the solver can be refuted.
        lower = change < lower.Value ? new ProvenBound(0) : lower;
    }

    private Rational[] Totals(RationalVector values) => ExactProducts.Of(new Matrix(figures, values.Count), options.Threads, values)[0];

    /// <summary>A row for each figure that holds it within limits, and one for the grand total if that is pinned.</summary>
    private List<Window> Windows(Func<Rational, (Rational Least, Rational Most)> limits)
    {
        List<Window> windows = [.. figures.Zip(targets.Select(limits), (figure, window) => new Window(figure, window.Least, window.Most))];
        if (raisedInAll is BigInteger count)
        {
            windows.Add(new Window(figures[0], count, count));
        }

        return windows;
    }

    private void LowerLargestChange(double share)
    {
        List<MatrixRow> rows = [.. figures];
        List<RowRule> rules = [.. figures.Select(_ => RowRule.Scaled(1))];
        if (raisedInAll is BigInteger count)
        {
            rows.Add(figures[0]);
            rules.Add(RowRule.Exactly(count));
        }

        RoundResult found = budget.Round(new Matrix([.. rows], choices.Length), fractions, rules, choices, share);
        choices = [.. found.X];
        change = found.Error;
        lower = ProvenBound.Max(lower, new ProvenBound(found.Lower, found.RestsOn));
    }

    /// <summary>Asks the outside solver for a rounding with every figure at its floor or its ceiling.</summary>
    private void SeekAdjacent()
    {
        BinaryProgram program = BinaryProgram.Of(Windows(target => (target.Floor(), target.Ceiling())), choices);
        if (!program.SuitsSolver)
        {
            return;
        }

        SolverAnswer answer = budget.Ask(program with { Style = SolverStyle.Clauses }, AdjacencyShare * ClausesShare);
        if (answer is { Solution: null, IsInfeasible: false })
        {
            answer = budget.Ask(program with { Style = SolverStyle.LinearPrograms }, AdjacencyShare * (1 - ClausesShare));
        }

        if (answer.Solution is not null)
        {
            // The next step evaluates it exactly, as it does any start.
            choices = Array.ConvertAll(answer.Solution, isRaised => isRaised ? 1L : 0);
        }
        else if (answer.IsInfeasible)
        {
            lower = new ProvenBound(1, budget.SolverName);
        }
    }

    /// <summary>Sends fewer cells to the farther whole number, without raising the largest change.</summary>
    private void LowerFartherCount()
    {
        // Raising a cell below one half makes one more cell farther, and raising one above makes one fewer.
        long[] costs = [.. fractions.Exact.Select(fraction => (long)(1 - (2 * fraction)).Sign)];
        MatrixRow costRow = new(RationalVector.Over(costs, 1), null);
        CostSearch search = new(Windows(target => (target - change, target + change)), costRow, fractions, budget);
        choices = search.Run(choices, bound: costs.Sum(cost => Math.Min(cost, 0))).Choices;
    }
}
