using Lindisc.Formats.Tables;
using Lindisc.Formats.Text;

namespace Lindisc.Formats;

/// <summary>
/// A full table of numbers with its header, labels, totals and subtotals, which can be written again with other numbers in it. To round a
/// table as it was published, with marks, shares or several breakdowns, see <see cref="RoundedTable"/>.
/// </summary>
public sealed class TwoWayTable
{
    private readonly RectangularTable table;

    private TwoWayTable(RectangularTable table) => this.table = table;

    /// <summary>The inner cells, row after row, and how they add up.</summary>
    public AdditiveTable Table => table.Table;

    /// <summary>The inner cells, without totals and subtotals.</summary>
    public Matrix Cells => field ??= Matrix.Reshape(Table.Values, Table.Dimensions[1].Count);

    /// <summary>Whether the first or last row holds the totals of the columns.</summary>
    public bool HasTotalRow => table.HasGrandTotal(table.File.Rows);

    /// <summary>Whether the first or last column holds the totals of the rows.</summary>
    public bool HasTotalColumn => table.HasGrandTotal(table.File.Columns);

    /// <summary>Reads a table from delimited text or a workbook.</summary>
    /// <exception cref="InputException">The input is not a table, or a total does not match its cells.</exception>
    public static TwoWayTable Read(Input input, ReadOptions? options = null)
    {
        TableRequest request = (options ?? new ReadOptions()).ToTableRequest() with { Values = null };
        return new TwoWayTable(new RectangularTable(Input.Open(input, options, Purpose.Table), request));
    }

    /// <summary>Writes the table as it was read, with new inner cells and their totals.</summary>
    /// <exception cref="ArgumentException">The matrix does not have the shape of <see cref="Cells"/>.</exception>
    public void Write(Stream stream, Matrix rounded)
    {
        ArgumentNullException.ThrowIfNull(rounded);
        int width = Cells.ColumnCount;
        if (rounded.RowCount != Cells.RowCount || rounded.ColumnCount != width)
        {
            throw new ArgumentException($"The table has {Cells.RowCount} × {width} inner cells.", nameof(rounded));
        }

        Rational[] cells = [.. Enumerable.Range(0, Table.Cells.Count).Select(cell => rounded[cell / width, cell % width])];
        Write(stream, cells, decimals: 0);
    }

    /// <summary>Writes the table as it was read, with new cells for those of <see cref="Table"/>, and their totals.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="cells">The inner cells, row after row.</param>
    /// <param name="decimals">The least number of decimals to show.</param>
    public void Write(Stream stream, IReadOnlyList<Rational> cells, int decimals) => table.Write(stream, cells, decimals);

    /// <summary>Every number that <see cref="Write(Stream, IReadOnlyList{Rational}, int)"/> would write, row after row.</summary>
    public IReadOnlyList<Rational> Figures(IReadOnlyList<Rational> cells) => table.Figures(cells);
}
