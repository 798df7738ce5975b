using Lindisc.Graphs;
using Lindisc.Numbers;
using Lindisc.Rounding;

namespace Lindisc.Tables;

/// <summary>
/// Rounds a table to whole numbers, part by part. A part that is a circulation gets its guarantee, and any other a search. A sum that
/// cannot be kept is left broken, for the caller to find when it checks the result.
/// </summary>
internal sealed class ControlledRounding(TableOptions options, Deadline deadline)
{
    /// <summary>Weak sums need a search, which a circulation of more cells than this would feel, and which would seldom succeed.</summary>
    private const int MostCellsForWeakSums = 20_000;

    /// <summary>A circulation is rounded at once, so the search for its weak sums gets only this share of its budget.</summary>
    private const double WeakSumsShare = 0.15;

    private readonly RandomSource random = new(options.Seed);

    /// <summary>The largest change in the parts so far. There is little point in taking a later part below it.</summary>
    private Rational change;

    /// <exception cref="NotSupportedException">An unbiased rounding is asked for, and the table is no circulation.</exception>
    public static WholeTable Round(MarginTable table, TableOptions options, Deadline deadline)
    {
        ControlledRounding rounding = new(options, deadline);
        if (options.Unbiased)
        {
            table = table with { WeakBalances = [] };
        }

        // Most tables are one circulation, and need not be taken apart.
        if (table.WeakBalances.Count == 0 && NetworkOf(table) is Network network)
        {
            return NetworkRounding.Round(table, network, options.Unbiased, rounding.random);
        }

        if (options.Unbiased)
        {
            throw new NotSupportedException("an unbiased rounding with every figure at an adjacent multiple may not exist in three "
                + "dimensions, with subtotals on both sides, or where sums overlap; round this table without that demand");
        }

        return rounding.RoundParts(table);
    }

    /// <summary>The table as a circulation, but for its weak sums. Null if it is none.</summary>
    public static Network? NetworkOf(MarginTable table) =>
        table.Balances.Count == 0 ? TableNetwork.TryBuild(table.Margins, table.Cells.Count) : null;

    private WholeTable RoundParts(MarginTable table)
    {
        Budget budget = new(options, deadline);
        BigInteger[] cells = new BigInteger[table.Cells.Count];
        List<WholeTable> results = [];
        int cellsLeft = cells.Length;

        // The small parts go first, and leave the large ones what they do not use.
        foreach (TablePart part in TablePart.Of(table).OrderBy(part => part.Cells.Length))
        {
            WholeTable whole = RoundPart(part.Table, budget, share: (double)part.Cells.Length / cellsLeft);
            cellsLeft -= part.Cells.Length;
            change = Rational.Max(change, whole.Change);
            results.Add(whole);
            foreach ((int place, int cell) in part.Cells.Index())
            {
                cells[cell] = whole.Cells.Numerator(place);
            }
        }

        WholeTable hardest = results.MaxBy(whole => (whole.Lower, whole.RestsOn is null))!;
        string method = results.TrueForAll(whole => whole.Method == hardest.Method) ? hardest.Method : SumSearch.Method;
        return hardest with { Cells = RationalVector.Over(cells, 1), Change = change, Method = method };
    }

    private WholeTable RoundPart(MarginTable part, Budget budget, double share)
    {
        if (NetworkOf(part) is not Network network)
        {
            return budget.Lend(share, loan => SumSearch.Round(part, loan, enough: change));
        }

        WholeTable flow = NetworkRounding.Round(part, network, unbiased: false, random);
        if (part.Cells.Count > MostCellsForWeakSums || part.WeakBalances.All(flow.Keeps))
        {
            return flow;
        }

        return budget.Lend(share * WeakSumsShare, loan => SumSearch.AddWeakSums(part, flow, loan, enough: change));
    }
}
