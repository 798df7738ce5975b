using Lindisc.Formats.Sheets;
using Lindisc.Formats.Text;
using Lindisc.Formats.Totals;
using Lindisc.Numbers;

namespace Lindisc.Formats;

/// <summary>
/// A table of numbers with its header, labels, totals and subtotals, which can be written again with other numbers in it.
/// </summary>
public sealed class TwoWayTable
{
    private readonly Sheet sheet;
    private readonly TableSide rows;
    private readonly TableSide columns;

    private TwoWayTable(Sheet sheet, ReadOptions options)
    {
        this.sheet = sheet;
        RationalVector all = sheet.Numbers(0, sheet.ColumnCount);
        (Hierarchy? ofRows, Hierarchy? ofColumns) = Hierarchies(sheet, options);
        rows = new TableSide(sheet, all, isRows: true, ofRows);
        columns = new TableSide(sheet, all, isRows: false, ofColumns);
        if (sheet.Grid.Source.Options.Totals == true && rows.Outline.Sums.Count + columns.Outline.Sums.Count == 0)
        {
            throw sheet.Grid.Source.Error("no first or last row or column is the sum of the others; correct it, or drop --totals");
        }

        // Groups that only labels imply are kept where that costs no guarantee, which is on one side.
        int[][] rowGroups = columns.StatedGroups.Length == 0 ? rows.WithGroupsOfLabels() : rows.StatedGroups;
        int[][] columnGroups = rowGroups.Length == 0 ? columns.WithGroupsOfLabels() : columns.StatedGroups;
        int[] inner = InnerCells();
        TableDimension byRow = new(Enumerable.Range(0, inner.Length).Select(cell => cell / Width), rowGroups);
        TableDimension byColumn = new(Enumerable.Range(0, inner.Length).Select(cell => cell % Width), columnGroups);
        Table = new AdditiveTable(all.Select(inner), [byRow, byColumn]);
    }

    /// <summary>The inner cells, row after row, and how they add up.</summary>
    public AdditiveTable Table { get; }

    /// <summary>The inner cells, without totals and subtotals.</summary>
    public Matrix Cells => field ??= Matrix.Reshape(Table.Values, Width);

    /// <summary>Whether the first or last row holds the totals of the columns.</summary>
    public bool HasTotalRow => rows.HasGrandTotal;

    /// <summary>Whether the first or last column holds the totals of the rows.</summary>
    public bool HasTotalColumn => columns.HasGrandTotal;

    private int Width => columns.Outline.Leaves.Length;

    /// <summary>Reads a table from delimited text or a workbook.</summary>
    /// <exception cref="InputException">The input is not a table, or a total does not match its cells.</exception>
    public static TwoWayTable Read(Input input, ReadOptions? options = null)
    {
        Sheet sheet = new(GridReader.Read(Input.Open(input, options, Purpose.Table)));
        try
        {
            return new TwoWayTable(sheet, options ?? new());
        }
        finally
        {
            // How the sheet was read also explains why it is refused.
            sheet.Announce();
        }
    }

    /// <summary>Writes the table as it was read, with new inner cells and their totals.</summary>
    /// <exception cref="ArgumentException">The matrix does not have the shape of <see cref="Cells"/>.</exception>
    public void Write(Stream stream, Matrix rounded)
    {
        ArgumentNullException.ThrowIfNull(rounded);
        if (rounded.RowCount != Cells.RowCount || rounded.ColumnCount != Width)
        {
            throw new ArgumentException($"The table has {Cells.RowCount} × {Width} inner cells.", nameof(rounded));
        }

        Rational[] cells = [.. Enumerable.Range(0, Table.Cells.Count).Select(cell => rounded[cell / Width, cell % Width])];
        Write(stream, cells, decimals: 0);
    }

    /// <summary>Writes the table as it was read, with new cells for those of <see cref="Table"/>, and their totals.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="cells">The inner cells, row after row.</param>
    /// <param name="decimals">The least number of decimals to show.</param>
    public void Write(Stream stream, IReadOnlyList<Rational> cells, int decimals)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Count, Table.Cells.Count, nameof(cells));
        ArgumentOutOfRangeException.ThrowIfNegative(decimals);
        RationalVector inner = RationalVector.From(cells);
        BigInteger[][] numerators = WithTotals(inner);
        Splicer.Write(sheet, stream, splicer =>
        {
            for (int row = 0; row < sheet.RowCount; row++)
            {
                for (int column = 0; column < sheet.ColumnCount; column++)
                {
                    splicer.Replace(row, column, new Rational(numerators[row][column], inner.Denominator), decimals);
                }
            }
        });
    }

    /// <summary>Every number that <see cref="Write(Stream, IReadOnlyList{Rational}, int)"/> would write, row after row.</summary>
    public IReadOnlyList<Rational> Figures(IReadOnlyList<Rational> cells)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Count, Table.Cells.Count, nameof(cells));
        RationalVector inner = RationalVector.From(cells);
        return RationalVector.Over([.. WithTotals(inner).SelectMany(row => row)], inner.Denominator);
    }

    /// <summary>A hierarchy belongs to the rows if it has the name of a column of labels, or else to "rows" or "columns".</summary>
    private static (Hierarchy? Rows, Hierarchy? Columns) Hierarchies(Sheet sheet, ReadOptions options)
    {
        Hierarchy? ofRows = null;
        Hierarchy? ofColumns = null;
        bool hasRowLabels = sheet.Layout.FirstData > sheet.Layout.Left;

        // Columns are numbered from the first with data, so the innermost labels are in the one before.
        string rowsName = hasRowLabels ? sheet.ColumnName(-1) : "";
        foreach ((string name, Hierarchy hierarchy) in options.Hierarchies ?? new Dictionary<string, Hierarchy>())
        {
            if (hasRowLabels && (Names.Key(name) == Names.Key(rowsName) || name == "rows"))
            {
                ofRows = hierarchy;
            }
            else if (name == "columns" && sheet.Layout.Header.Exists)
            {
                ofColumns = hierarchy;
            }
            else
            {
                string choices = hasRowLabels
                    ? $"{NumberParser.Quote(rowsName)}, 'rows' or 'columns'"
                    : "'columns', or to rows with --label-columns";
                throw sheet.Grid.Source.Error(
                    $"a hierarchy of this table belongs to {choices}, not to {NumberParser.Quote(name)}; for a long table, give --value");
            }
        }

        return (ofRows, ofColumns);
    }

    /// <summary>The places in the body of the cells whose row and column are both leaves, row after row.</summary>
    private int[] InnerCells() =>
        [.. rows.Outline.Leaves.SelectMany(_ => columns.Outline.Leaves, (row, column) => (row * sheet.ColumnCount) + column)];

    /// <summary>The numerators of all cells of the body.</summary>
    private BigInteger[][] WithTotals(RationalVector inner)
    {
        BigInteger[][] all = [.. Enumerable.Range(0, sheet.RowCount).Select(_ => new BigInteger[sheet.ColumnCount])];
        foreach ((int leaf, int row) in rows.Outline.Leaves.Index())
        {
            for (int k = 0; k < Width; k++)
            {
                all[row][columns.Outline.Leaves[k]] = inner.Numerator((leaf * Width) + k);
            }

            foreach (Sum sum in columns.Outline.Sums)
            {
                foreach (int part in sum.Parts)
                {
                    all[row][sum.Line] += all[row][part];
                }
            }
        }

        foreach (Sum sum in rows.Outline.Sums)
        {
            foreach (int part in sum.Parts)
            {
                for (int column = 0; column < sheet.ColumnCount; column++)
                {
                    all[sum.Line][column] += all[part][column];
                }
            }
        }

        return all;
    }
}
