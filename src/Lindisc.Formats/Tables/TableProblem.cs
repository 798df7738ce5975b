using Lindisc.Tables;
using Lindisc.Tables.Sums;

namespace Lindisc.Formats.Tables;

/// <summary>
/// States a table as a problem of rounding: its printed totals, its sums, and the unprinted margins that can be held too.
/// </summary>
internal sealed class TableProblem
{
    /// <summary>
    /// A printed total is taken to be its cells' sum if it is off by no more than the noise of doubles, and than this many bases.
    /// </summary>
    private static readonly Rational MostNoiseInBases = new(1, 1_000_000);

    private readonly TableFile file;
    private readonly SumSystem system;
    private readonly List<Margin> printed = [];

    public TableProblem(TableFile file, Rational step)
    {
        this.file = file;
        system = file.System;

        // A formula has no value of its own, and once a total is replaced, those above it are out of date too.
        HashSet<int> formulas = [.. file.Sums.Sums.Where(sum => sum.Kind == SumKind.Formula).Select(sum => sum.Sum.Total)];
        foreach ((int total, Margin margin) in system.Totals)
        {
            Rational offset = file.Body.Numbers[total] - margin.ValueIn(system.Cells);
            if (offset.Sign != 0 && (file.HasRecomputedTotals || formulas.Contains(total) || IsNoise(offset, total, step)))
            {
                Replaced[total] = file.Body.Numbers[total] - offset;
                offset = 0;
            }

            if (margin.Cells.Length > 0)
            {
                printed.Add(margin with { Offset = offset });
            }
        }

        IEnumerable<FigureSum> weak = file.Sums.Sums.Where(sum => sum.Kind == SumKind.Weak).Select(sum => sum.Sum);
        Table = WithImpliedMargins() with { WeakBalances = system.BalancesOf(weak) };
    }

    public MarginTable Table { get; }

    /// <summary>The true values of the totals whose printed ones do not count.</summary>
    public Dictionary<int, Rational> Replaced { get; } = [];

    /// <summary>Whether the table prints totals, but none that is the sum of all.</summary>
    public bool LacksGrandTotal => printed.Count > 0 && !Table.Margins.Take(printed.Count).Any(margin => margin.IsGrandTotal);

    public int UnprintedMargins => Table.Margins.Count - printed.Count;

    private bool IsNoise(Rational offset, int total, Rational step) => Rational.Abs(offset) < step * MostNoiseInBases
        && Math.Abs(offset.ToDouble()) <= Tally.Noise * Math.Abs(file.Body.Numbers[total].ToDouble());

    /// <summary>
    /// Unprinted margins are held wherever the table stays a circulation with them, since that costs no guarantee. They are held at any
    /// cost where the user has described them, or the inner cells are a full rectangle. In other tables they would mean little.
    /// </summary>
    private MarginTable WithImpliedMargins()
    {
        Classification[] plain = file.Classifications;
        if (file.IsLong)
        {
            // Measures of which one is the sum of others are one more dimension.
            bool measuresAddUp = file.Sums.Claims.Exists(claim => !claim.Axis.IsRows && claim.Kind != SumKind.Weak);
            Classification[] classifications = measuresAddUp ? [.. plain, new Classification(file.Columns.LineOf, [])] : plain;

            // A margin over all breakdowns of a total would count everything twice.
            HashSet<int> repeats = [.. system.Balances.SelectMany(CellsOfFurtherBreakdown)];
            return With(classifications, cell => repeats.Contains(cell) ? null : measuresAddUp ? 0 : file.Columns.LineOf(cell));
        }

        bool holdsPlainAtAnyCost = file.HasHierarchy || file.IsRectangle;
        List<Classification[]> tries = system.Balances.Count > 0 ? [] : [.. file.WithGroupsOfLabels()];
        if (system.Balances.Count == 0 && !holdsPlainAtAnyCost)
        {
            tries.Add(plain);
        }

        foreach (MarginTable table in tries.Select(each => With(each, _ => 0)))
        {
            if (ControlledRounding.NetworkOf(table) is not null)
            {
                return table;
            }
        }

        return holdsPlainAtAnyCost ? With(plain, _ => 0) : new MarginTable(system.Cells, printed) { Balances = system.Balances };
    }

    private IEnumerable<int> CellsOfFurtherBreakdown(Margin balance) =>
        balance.Cells.Where((_, k) => balance.Weight(k) > 0).Select(cell => system.Leaves[cell]);

    /// <summary>The printed totals, and the implied margins that are none of those.</summary>
    private MarginTable With(Classification[] classifications, Func<int, int?> setOf)
    {
        List<Margin> margins = [.. printed];
        Dictionary<int[], int> places = new(new CellSets(system.Leaves.Length));
        foreach ((int place, Margin margin) in printed.Index().Where(total => total.Item.Weights is null))
        {
            places.TryAdd(margin.Cells, place);
        }

        foreach (Margin implied in new ImpliedMargins(system).List(classifications, setOf))
        {
            if (!places.TryGetValue(implied.Cells, out int place))
            {
                margins.Add(implied);
            }
            else if (implied.IsGrandTotal)
            {
                margins[place] = margins[place] with { IsGrandTotal = true };
            }
        }

        return new MarginTable(system.Cells, margins) { Balances = system.Balances };
    }
}
