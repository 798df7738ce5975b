using Lindisc.Formats.Grids;
using Lindisc.Formats.Layouts;
using Lindisc.Formats.Sheets;
using Lindisc.Formats.Text;
using Lindisc.Sampling;
using Lindisc.Tables.Sums;

namespace Lindisc.Formats.Tables;

/// <summary>Tells the user what was taken for a sum, and what the rounding does not take care of.</summary>
internal static class TableNotes
{
    /// <summary>A note names this many cells, and counts the rest.</summary>
    private const int NamedCells = 3;

    /// <summary>Some cells by their addresses in the sheet, or in a relayed table by their places in the body.</summary>
    public static string Show(TableBody body, IReadOnlyList<int> cells) => List(cells, cell => body.Sheet.Grid.Source.Options.IsRelayed
        ? $"row no. {(cell / body.Width) + 1} of {Names.List([body.Sheet.ColumnName(body.Columns[cell % body.Width])])}"
        : $"{new CellAddress(body.Record(cell) + 1, body.GridColumn(cell) + 1)}");

    public static string List<T>(IReadOnlyList<T> items, Func<T, string> show) =>
        string.Join(", ", items.Take(NamedCells).Select(show)) + (items.Count > NamedCells ? $" and {items.Count - NamedCells} more" : "");

    /// <summary>Adds the lines that are totals and subtotals to the summary of what was read.</summary>
    public static void DescribeSums(TableSums sums, TableBody body)
    {
        Description description = body.Sheet.Layout.Description;
        bool arePromised = body.Sheet.Grid.Source.Options.Totals == true;
        foreach (IGrouping<Axis, Claim> claims in sums.Claims.Where(claim => claim.Kind != SumKind.Weak).GroupBy(claim => claim.Axis))
        {
            int[] lines = [.. claims.SelectMany(LinesOf).Distinct().Order()];
            if (lines.Length == 0)
            {
                continue;
            }

            bool areLabelled = claims.All(claim => claim.Kind != SumKind.Arithmetic);
            string reason = areLabelled ? "by label and arithmetic" : "by arithmetic";
            reason += claims.Any(claim => claim.Sum.Support.Inexact > 0) ? ", up to rounding" : "";
            string[] names = [.. lines.Select(claims.Key.Name).Where(name => name.Length > 0).Distinct().Take(NamedCells + 1)];
            bool isRelayed = body.Sheet.Grid.Source.Options.IsRelayed;
            string evidence = names.Length > 0 && !isRelayed ? $"{Names.List(names, NamedCells)}; {reason}" : reason;
            description.Took(claims.Key.Show(lines), "totals", evidence, isExpected: arePromised);
        }

        // Only here is it safe to advise --totals no, which would lose any other sum.
        if (!arePromised && sums.Claims is [{ Kind: SumKind.Arithmetic, Sum.Support.Bits: < LineSum.FirmBits / 2 } only]
            && only.Side.Hints[only.Sum.Total].Wording == Wording.Plain && sums.Sums.TrueForAll(sum => sum.Kind == SumKind.Arithmetic))
        {
            string line = only.Axis.Show([.. LinesOf(only)]);
            description.Doubt($"took {line} as a total only since it is the sum of others; if that is chance, give --totals no");
        }
    }

    /// <summary>Names the lines that may hold shares or rates, unless they are parts of a sum, which shows them to be amounts.</summary>
    public static void DoubtShares(Shares shares, TableSums sums, TableBody body)
    {
        HashSet<(Axis Axis, int Line)> summed = shares.Doubted.Count == 0 ? [] :
        [
            .. from claim in sums.Claims
               where claim.Kind != SumKind.Weak
               from line in claim.Sum.Lines
               from place in Enumerable.Range(0, claim.Side.PlaceCount)
               where claim.Side.Cell(line, place) != Side.NoCell
               select (claim.Axis, claim.Axis.LineOf(claim.Side.Cell(line, place))),
        ];
        foreach (IGrouping<Axis, int> lines in shares.Doubted.Except(summed).GroupBy(line => line.Axis, line => line.Line))
        {
            body.Sheet.Layout.Description.Doubt($"rounded {lines.Key.ShowWithNames([.. lines])} like the other figures; if that holds "
                + "shares, rates or averages, name what to round with --columns or --range");
        }
    }

    /// <summary>
    /// A two-way table keeps the totals of its outer labels, but not of the inner ones. Where those cross the outer ones it is really a
    /// long table, and this says so if one of their totals has moved by the base or more.
    /// </summary>
    public static void DoubtCrossedLabels(TableFile table, Func<int, Rational> changeOf, Rational step)
    {
        Axis rows = table.Rows;
        Sheet sheet = table.Body.Sheet;
        bool printsTotals = table.Sums.Claims.Exists(claim => claim.Axis == rows && claim.Kind != SumKind.Weak);
        if (table.IsLong || printsTotals || rows.Headings is not null || sheet.Grid.Source.Options.Range is not null)
        {
            return;
        }

        foreach (Categories level in rows.Levels.Skip(1).Where(level => new Crossing(rows, level).IsCrossed))
        {
            Rational largest = table.System.Leaves
                .GroupBy(cell => (level.Codes[rows.LineOf(cell)], table.Columns.LineOf(cell)), changeOf)
                .Max(changes => Rational.Abs(changes.Aggregate((sum, change) => sum + change)));
            if (largest >= step)
            {
                sheet.Grid.Source.Note($"the totals for each of {Names.List(level.Names)} are not printed and were not held, and one "
                    + $"moves by {largest.ToDouble():g6}; to hold every margin of the labels, name the columns of figures in --value");
                return;
            }
        }
    }

    public static void NameGivenUp(List<FoundSum> broken, TableBody body)
    {
        foreach (IGrouping<bool, FoundSum> sums in broken.GroupBy(found => found.Kind == SumKind.Weak))
        {
            string totals = Show(body, [.. sums.Select(found => found.Sum.Total).Distinct().Order()]);
            body.Sheet.Grid.Source.Note(sums.Key
                ? $"the figure in {totals} equals a sum of others, perhaps by chance, and no longer does: keeping that would cost too much"
                : $"the total in {totals} no longer adds up, since no rounding that keeps it was found; more --effort may find one");
        }
    }

    private static IEnumerable<int> LinesOf(Claim claim) => Enumerable.Range(0, claim.Side.PlaceCount)
        .Where(claim.Sum.HoldsIn).Select(place => claim.Axis.LineOf(claim.Side.Cell(claim.Sum.Total, place))).Distinct();
}
