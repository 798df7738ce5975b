using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>Limits one pass over a sheet's formulas. A running total such as SUM(B$2:B9) down n rows refers to n²/2 cells.</summary>
internal sealed class FormulaWork(Source source, SheetContents contents)
{
    /// <summary>What any sheet may take: a few seconds, and a running total down 6,000 rows.</summary>
    private const long FreeVisits = 20_000_000;

    /// <summary>A cell of a large table lies in a few sums only, one for each of its margins.</summary>
    private const long VisitsPerCell = 16;

    private readonly long limit = FreeVisits + (VisitsPerCell * contents.Count);
    private long visits;

    /// <summary>Counts one look at a cell for a formula.</summary>
    public void Visit(CellAddress formula)
    {
        visits++;
        if (visits > limit)
        {
            throw source.Error(formula.Row, formula.Column,
                $"with the one in {formula}, the sheet's formulas refer to cells more than {limit} times, which is past the limit; " +
                "replace running totals and lookups by their values");
        }
    }
}
