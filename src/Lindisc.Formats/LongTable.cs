using Lindisc.Formats.Tables;
using Lindisc.Formats.Text;

namespace Lindisc.Formats;

/// <summary>
/// A table with one cell a row: one column holds the values, and others are its dimensions. A row whose label in some dimensions is a
/// total or a subtotal is the sum over those, and is recomputed when the table is written. To round one with marks or with several
/// measures, see <see cref="RoundedTable"/>.
/// </summary>
public sealed class LongTable
{
    private readonly RectangularTable table;

    private LongTable(RectangularTable table)
    {
        this.table = table;
        Dimensions = Array.ConvertAll(
            table.File.Rows.Levels, level => Array.ConvertAll(table.File.System.Leaves, row => level.Names[level.Codes[row]]));
    }

    /// <summary>The values without the totals, and how they add up.</summary>
    public AdditiveTable Table => table.Table;

    /// <summary>The values, without the totals.</summary>
    public IReadOnlyList<Rational> Cells => Table.Cells;

    /// <summary>For each dimension, every cell's label.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Dimensions { get; }

    /// <summary>Reads a table whose values are in the named column.</summary>
    /// <exception cref="InputException">The input is no such table.</exception>
    public static LongTable Read(Input input, string valueColumn, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(valueColumn);
        Source source = Input.Open(input, options, Purpose.LongTable);
        RectangularTable table = new(source, (options ?? new ReadOptions()).ToTableRequest() with { Values = [valueColumn] });
        return table.File.Body.Width == 1 ? new LongTable(table) : throw source.Error("a LongTable has one column of values");
    }

    /// <summary>Writes the table as it was read, with new cells, and the totals of those.</summary>
    public void Write(Stream stream, IReadOnlyList<Rational> cells) => Write(stream, cells, 0);

    /// <summary>Writes the table as it was read, with new cells and their totals, each with at least so many decimals.</summary>
    public void Write(Stream stream, IReadOnlyList<Rational> cells, int decimals) => table.Write(stream, cells, decimals);

    /// <summary>Each row's value, with new cells and the totals of those.</summary>
    public IReadOnlyList<Rational> Figures(IReadOnlyList<Rational> cells) => table.Figures(cells);
}
