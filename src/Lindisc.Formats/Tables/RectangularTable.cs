using Lindisc.Formats.Text;
using Lindisc.Numbers;
using Lindisc.Tables;

namespace Lindisc.Formats.Tables;

/// <summary>
/// A table of which every cell is a figure and every total has one breakdown, seen as its inner cells and their dimensions.
/// </summary>
internal sealed class RectangularTable
{
    public RectangularTable(Source source, TableRequest request)
    {
        File = TableFile.Read(source, request);
        if (File.System.Balances.Count > 0 || !(File.IsLong || File.IsRectangle))
        {
            throw source.Error("a total has several breakdowns, or holds in only some lines, so the table is no rectangle of inner cells; "
                + "round it with RoundedTable.Round");
        }

        // Groups that only labels imply are kept where that costs no guarantee.
        TableDimension[]? grouped =
            File.WithGroupsOfLabels().Select(DimensionsOf).FirstOrDefault(dimensions => Nesting.Of(dimensions).IsNetwork);
        Table = new AdditiveTable(File.System.Cells, grouped ?? DimensionsOf(File.Classifications));

        TableDimension[] DimensionsOf(Classification[] classifications) =>
            new ImpliedMargins(File.System).Dimensions(classifications, File.System.Leaves);
    }

    public TableFile File { get; }

    public AdditiveTable Table { get; }

    /// <summary>Every figure, row after row, given new inner cells.</summary>
    public RationalVector Figures(IReadOnlyList<Rational> cells)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Count, Table.Cells.Count, nameof(cells));
        return File.System.Evaluate(RationalVector.From(cells));
    }

    public void Write(Stream stream, IReadOnlyList<Rational> cells, int decimals)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(decimals);
        File.Body.Write(stream, Figures(cells), decimals);
    }

    /// <summary>Whether the first or the last line of an axis is the sum of all inner lines.</summary>
    public bool HasGrandTotal(Axis axis)
    {
        int innerLines = File.InnerLines(axis);
        int across = (axis.IsRows ? File.Columns : File.Rows).LineOf(File.System.Leaves[0]);
        int[] ends = [0, axis.Count - 1];
        return ends.Any(end => File.System.Totals.GetValueOrDefault(axis.Cell(end, across))?.Cells.Length == innerLines);
    }
}
