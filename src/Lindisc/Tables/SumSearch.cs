using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Rounding;
using Lindisc.Rounding.Model;

namespace Lindisc.Tables;

/// <summary>
/// Controlled rounding of a table that is no circulation, where some figure may have to move by a whole base or more. Its aims, in order,
/// are to keep the balances, to have every figure adjacent, to keep the weak balances, to lower the largest change, and to send few cells
/// to the farther whole number.
/// </summary>
internal sealed class SumSearch
{
    public const string Method = "auto";

    // The shares of what is left of the budget. Most tables need only a quick try, and to publishers adjacency matters most.
    private const double QuickShare = 0.03;
    private const double AdjacencyShare = 0.7;
    private const double WeakShare = 0.3;
    private const double LargestChangeShare = 0.6;

    /// <summary>Of the outside solver's share. Clause learning alone is by far the quickest on most tables, and LPs on a few.</summary>
    private const double ClausesShare = 0.75;

    private readonly MarginTable table;
    private readonly ChoiceModel model;
    private readonly Budget budget;

    /// <summary>The margins and the cells that a choice can move.</summary>
    private readonly ChoiceRow[] figures;

    /// <summary>The change of the others, which are printed totals of whole cells.</summary>
    private readonly Rational fixedChange;

    /// <summary>What the choices keep and must go on keeping: balances, and a pinned total.</summary>
    private readonly List<Window> kept = [];

    private long[] choices;

    /// <summary>No rounding that keeps the same has a smaller largest change.</summary>
    private ProvenBound lower = new(0);

    private SumSearch(MarginTable table, int reach, Budget budget)
    {
        if (table.Margins.Sum(margin => (long)margin.Cells.Length) > Limits.MarginEntries)
        {
            throw new NotSupportedException($"the cells lie in more figures in all than the limit of {Limits.MarginEntries:N0}");
        }

        this.table = table;
        this.budget = budget;
        model = new ChoiceModel(table.Cells, reach);
        IEnumerable<Margin> cells = Enumerable.Range(0, table.Cells.Count).Select(cell => new Margin([cell]));
        ILookup<bool, ChoiceRow> byCanMove = table.Margins.Concat(cells).Select(model.RowOf).ToLookup(row => row.Row.Values.Count > 0);
        figures = [.. byCanMove[true]];
        fixedChange = byCanMove[false].Select(row => Rational.Abs(row.Target)).DefaultIfEmpty().Max();
        choices = new[] { [.. model.Fractions.Nearest], Carried(model.Fractions.Fractions) }.MinBy(ChangeUnder)!;
        foreach (Margin pinned in table.Margins.Where(margin => margin.Pinned is not null))
        {
            Pin(model.RowOf(pinned), pinned.Pinned!.Value);
        }
    }

    private Rational Change => ChangeUnder(choices);

    /// <param name="table">The table, in bases.</param>
    /// <param name="budget">What it may use.</param>
    /// <param name="enough">A largest change that need not be beaten.</param>
    public static WholeTable Round(MarginTable table, Budget budget, Rational enough)
    {
        SumSearch search = new(table, reach: 0, budget);
        if (!search.TryKeep(table.Balances, [], AdjacencyShare))
        {
            // Breakdowns that disagree by rounding may meet only if some cell goes a step further.
            search = new SumSearch(table, reach: 1, budget);
            search.KeepMost(table.Balances, [], AdjacencyShare);
        }

        search.LowerLargestChange(QuickShare);
        if (search.Change >= 1 && search.lower.Value < 1)
        {
            search.SeekAdjacent();
        }

        search.KeepWeakBalances();
        return search.Polish(enough);
    }

    /// <summary>Keeps as many weak balances as it can, from the best rounding without them.</summary>
    public static WholeTable AddWeakSums(MarginTable table, WholeTable start, Budget budget, Rational enough)
    {
        SumSearch search = new(table, reach: 0, budget) { lower = new ProvenBound(start.Lower) };
        search.choices = search.model.ToChoices(start.Cells);
        search.KeepWeakBalances();
        return search.model.ToCells(search.choices).SequenceEqual(start.Cells) ? start : search.Polish(enough);
    }

    private static Rational Total(MatrixRow row, long[] choices)
    {
        long total = 0;
        for (int k = 0; k < row.Values.Count; k++)
        {
            total += choices[row.Column(k)] * (long)row.Values.Numerator(k);
        }

        return total;
    }

    /// <summary>
    /// Rounds each fraction together with what the earlier ones left over. In a large table the nearest roundings drift far from the
    /// totals, so this is the better start, and the better answer if time runs out before any search ends.
    /// </summary>
    private static long[] Carried(double[] fractions)
    {
        long[] carried = new long[fractions.Length];
        double leftOver = 0;
        for (int k = 0; k < fractions.Length; k++)
        {
            leftOver += fractions[k];
            carried[k] = leftOver >= 0.5 ? 1 : 0;
            leftOver -= carried[k];
        }

        return carried;
    }

    private static bool Holds(Window window, long[] choices) =>
        Total(window.Row, choices) is Rational total && total >= window.Least && total <= window.Most;

    private static RowRule RuleOf(Window window) => RowRule.Between(window.Least, window.Most);

    private Rational ChangeUnder(long[] some) =>
        figures.Select(figure => Rational.Abs(Total(figure.Row, some) - figure.Target)).Append(fixedChange).Max();

    /// <summary>Takes the choices with the largest fractions, as many as the total needs.</summary>
    private void Pin(ChoiceRow total, BigInteger value)
    {
        Window window = total.Exactly(value);
        int[] members = [.. Enumerable.Range(0, total.Row.Values.Count).Select(total.Row.Column)];
        foreach ((int rank, int choice) in members.OrderByDescending(model.Fractions.Exact.Numerator).Index())
        {
            choices[choice] = rank < window.Least ? 1 : 0;
        }

        if (members.Length > 0)
        {
            kept.Add(window);
        }
    }

    private void KeepWeakBalances()
    {
        Rational change = Change;
        KeepMost(table.WeakBalances, [.. figures.Select(figure => change < 1 ? figure.Adjacent() : figure.Within(change))], WeakShare);
    }

    /// <summary>Keeps all of some balances if it can, and otherwise tries each half of them in turn.</summary>
    private void KeepMost(IReadOnlyList<Margin> balances, Window[] limits, double share)
    {
        if (!TryKeep(balances, limits, share) && balances.Count > 1)
        {
            int half = balances.Count / 2;
            KeepMost([.. balances.Take(half)], limits, share);
            KeepMost([.. balances.Skip(half)], limits, share);
        }
    }

    /// <summary>Looks for choices that keep some more balances, within some limits that the choices so far are within.</summary>
    private bool TryKeep(IReadOnlyList<Margin> balances, Window[] limits, double share)
    {
        Window[] windows = [.. balances.Select(balance => model.RowOf(balance).Exactly(0))];
        if (!windows.All(window => Holds(window, choices)) && !TrySeek([.. windows, .. limits], share, out _))
        {
            return false;
        }

        kept.AddRange(windows.Where(window => window.Row.Values.Count > 0));
        return true;
    }

    private void SeekAdjacent()
    {
        if (!TrySeek([.. figures.Select(figure => figure.Adjacent())], AdjacencyShare, out bool solverRefutes) && solverRefutes)
        {
            lower = new ProvenBound(1, budget.SolverName);
        }
    }

    /// <summary>Looks for choices within some more windows: briefly with the portfolio, and then with the outside solver.</summary>
    private bool TrySeek(Window[] more, double share, out bool solverRefutes)
    {
        solverRefutes = false;
        if (model.ChoiceCount == 0)
        {
            return false;
        }

        Window[] windows = [.. kept, .. more];
        BinaryProgram program = BinaryProgram.Of(windows, choices);
        bool asksSolver = budget.HasSolver && program.SuitsSolver;
        Matrix matrix = new([.. windows.Select(window => window.Row)], choices.Length);
        double ownShare = asksSolver ? QuickShare * share : share;
        RowRule[] rules = [.. windows.Select(RuleOf)];
        if (budget.TryRound(matrix, model.Fractions, rules, choices, ownShare, out bool isHopeless) is RoundResult own)
        {
            choices = [.. own.X];
            return true;
        }

        if (isHopeless || !asksSolver)
        {
            return false;
        }

        SolverAnswer answer = budget.Ask(program with { Style = SolverStyle.Clauses }, share * ClausesShare);
        if (answer is { Solution: null, IsInfeasible: false })
        {
            answer = budget.Ask(program with { Style = SolverStyle.LinearPrograms }, share * (1 - ClausesShare));
        }

        // The solver's choices are checked exactly before they are taken.
        solverRefutes = answer.IsInfeasible;
        long[]? proposed = answer.Solution?.Select(isTaken => isTaken ? 1L : 0).ToArray();
        if (proposed is null || !windows.All(window => Holds(window, proposed)))
        {
            return false;
        }

        choices = proposed;
        return true;
    }

    private WholeTable Polish(Rational enough)
    {
        if (Change > Rational.Max(lower.Value, enough))
        {
            LowerLargestChange(LargestChangeShare);
        }

        // Up to the change of other parts, room costs nothing, unless it would cost this part its adjacency.
        LowerFartherCount(Change < 1 && enough >= 1 ? Change : Rational.Max(Change, enough));
        Rational change = Change;

        // Only a bound that rests on the solver can be refuted.
        ProvenBound bound = ProvenBound.Max(change < lower.Value ? new ProvenBound(0) : lower, new ProvenBound(fixedChange));
        if (bound.Value > 1 && table.Margins.Any(margin => margin.Offset.Sign != 0))
        {
            // A printed total that is far from its cells could be met by moving those further than the search did, by a base or more.
            bound = bound with { Value = 1 };
        }

        return new WholeTable(model.ToCells(choices), bound.Value, change, Method) { RestsOn = bound.RestsOn };
    }

    private void LowerLargestChange(double share)
    {
        if (model.ChoiceCount == 0)
        {
            return;
        }

        Matrix matrix = new([.. figures.Select(figure => figure.Row), .. kept.Select(window => window.Row)], choices.Length);
        RowRule[] rules = [.. figures.Select(figure => RowRule.Near(figure.Target, figure.Target, scale: 1)), .. kept.Select(RuleOf)];
        RoundResult found = budget.Round(matrix, model.Fractions, rules, choices, share);
        choices = [.. found.X];
        lower = ProvenBound.Max(lower, new ProvenBound(found.Lower, found.RestsOn));
    }

    /// <summary>Sends fewer cells to the farther whole number, with no figure changing by more than a limit.</summary>
    private void LowerFartherCount(Rational change)
    {
        if (model.ChoiceCount == 0)
        {
            return;
        }

        // Taking a choice below one half makes one more cell farther, and taking one above makes one fewer.
        long[] costs = [.. model.Fractions.Exact.Select(fraction => (long)(1 - (2 * fraction)).Sign)];
        MatrixRow costRow = new(RationalVector.Over(costs, 1), null);
        CostSearch search = new([.. figures.Select(figure => figure.Within(change)), .. kept], costRow, model.Fractions, budget);
        choices = search.Run(choices, bound: costs.Sum(cost => Math.Min(cost, 0))).Choices;
    }
}
