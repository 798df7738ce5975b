using Lindisc.Formats.Text;
using Lindisc.Formats.Totals;
using Lindisc.Numbers;

namespace Lindisc.Formats;

/// <summary>
/// A table with one cell a row: one column holds the values, and others are its dimensions. A row whose label in some dimensions is a
/// total or a subtotal is the sum over those, and is recomputed when the table is written.
/// </summary>
public sealed class LongTable
{
    /// <summary>The error of a total that a program summed in doubles, relative to that total. It is about 10⁻¹³.</summary>
    private static readonly Rational Noise = new(1, BigInteger.One << 43);

    private readonly Frame frame;
    private readonly int valueColumn;
    private readonly int[] cellRows;
    private readonly int[] totalRows;

    /// <summary>For each row of totals, the cells that it sums.</summary>
    private readonly List<int>[] members;

    private LongTable(Frame frame, int valueColumn, ReadOptions options)
    {
        this.frame = frame;
        this.valueColumn = valueColumn;
        DimensionColumn[] columns = DimensionColumns.Read(frame, valueColumn, options);
        LongDimension[] dimensions = Array.ConvertAll(columns, each => new LongDimension(frame, each.Column, each.Labels));
        RationalVector values = RationalVector.From(frame.Numbers(valueColumn));
        Dictionary<int, Hierarchy> hierarchies = Hierarchies([.. columns.Select(each => each.Column)], options);
        for (int d = 0; d < dimensions.Length; d++)
        {
            dimensions[d].FindSums(values, dimensions, hierarchies.GetValueOrDefault(columns[d].Column));
        }

        ILookup<bool, int> rowsByIsCell = Enumerable.Range(0, frame.RowCount).ToLookup(row => dimensions.All(each => each.IsLeaf(row)));
        cellRows = [.. rowsByIsCell[true]];
        totalRows = [.. rowsByIsCell[false]];
        if (cellRows.Length == 0)
        {
            throw frame.ErrorAt(0, valueColumn, "every row is labelled as a total; give --totals no");
        }

        members = TotalRows.Members(dimensions, totalRows, cellRows);
        Dimensions = Array.ConvertAll(columns, each => Array.ConvertAll(cellRows, row => each.Labels[row]));
        Table = new AdditiveTable(values.Select(cellRows), dimensions.Select(ToDimension));
        RequireAgreement(values, dimensions);
        foreach ((int inner, int outer) in Table.Nesting.Pairs)
        {
            string nested = $"{dimensions[inner].Name} within {dimensions[outer].Name}";
            frame.Sheet.Layout.Description.Took(nested, "a hierarchy", "their labels nest");
        }
    }

    /// <summary>The values without the totals, and how they add up.</summary>
    public AdditiveTable Table { get; }

    /// <summary>The values, without the totals.</summary>
    public IReadOnlyList<Rational> Cells => Table.Cells;

    /// <summary>For each dimension, every cell's label.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Dimensions { get; }

    /// <summary>Reads a table whose values are in the named column.</summary>
    /// <exception cref="InputException">The input is no such table.</exception>
    public static LongTable Read(Input input, string valueColumn, ReadOptions? options = null)
    {
        Frame frame = new(Input.Open(input, options, Purpose.LongTable));
        try
        {
            return new LongTable(frame, frame.Find(valueColumn), options ?? new());
        }
        finally
        {
            // How the sheet was read also explains why it is refused.
            frame.Sheet.Announce();
        }
    }

    /// <summary>Writes the table as it was read, with new cells, and the totals of those.</summary>
    public void Write(Stream stream, IReadOnlyList<Rational> cells) => Write(stream, cells, 0);

    /// <summary>Writes the table as it was read, with new cells and their totals, each with at least so many decimals.</summary>
    public void Write(Stream stream, IReadOnlyList<Rational> cells, int decimals)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(decimals);
        frame.WriteWithValues(stream, valueColumn, Figures(cells), decimals);
    }

    /// <summary>Each row's value, with new cells and the totals of those.</summary>
    public IReadOnlyList<Rational> Figures(IReadOnlyList<Rational> cells)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Count, cellRows.Length, nameof(cells));
        RationalVector inner = RationalVector.From(cells);
        Rational[] values = new Rational[frame.RowCount];
        for (int cell = 0; cell < cellRows.Length; cell++)
        {
            values[cellRows[cell]] = inner[cell];
        }

        for (int total = 0; total < totalRows.Length; total++)
        {
            values[totalRows[total]] = inner.Select([.. members[total]]).Sum();
        }

        return values;
    }

    private Dictionary<int, Hierarchy> Hierarchies(int[] dimensionColumns, ReadOptions options)
    {
        Source source = frame.Sheet.Grid.Source;
        Dictionary<int, Hierarchy> byColumn = [];
        foreach ((string name, Hierarchy hierarchy) in options.Hierarchies ?? new Dictionary<string, Hierarchy>())
        {
            int column = frame.Find(name);
            if (!dimensionColumns.Contains(column) || byColumn.ContainsKey(column))
            {
                throw source.Error($"{NumberParser.Quote(name)} is given a hierarchy, but it is no dimension, or has one already");
            }

            byColumn[column] = hierarchy;
        }

        return byColumn;
    }

    /// <summary>The dimension over the labels that some cell has.</summary>
    private TableDimension ToDimension(LongDimension dimension)
    {
        IReadOnlyList<string> names = dimension.Labels.Names;
        string[] labels = Array.ConvertAll(cellRows, row => names[dimension.Labels.Codes[row]]);
        int[] leaves = dimension.Outline.Leaves;
        return TableDimension.Of(labels, dimension.Groups.Select(group => group.Select(leaf => names[leaves[leaf]])));
    }

    /// <summary>
    /// Half of the last digit is allowed for each number, and the noise of a sum in doubles. The smallest totals go first.
    /// </summary>
    private void RequireAgreement(RationalVector values, LongDimension[] dimensions)
    {
        foreach ((int row, List<int> cells) in totalRows.Zip(members).OrderBy(total => total.Second.Count))
        {
            Rational sum = Table.Values.Select([.. cells]).Sum();
            Rational slack = new Rational(cells.Count + 1, 2 * values.Denominator) + (Rational.Abs(sum) * Noise);
            bool disagrees = Rational.Abs(sum - values[row]) > slack;
            if (disagrees || cells.Count == 0)
            {
                RequireLabels(row, dimensions);
            }

            if (disagrees)
            {
                string remedy = totalRows.Length == 1 ? "give --totals no" : "rename it";
                string cause = $"this total's cells sum to {sum.ToDouble():g15}; correct it, or {remedy} if it is no total";
                throw frame.ErrorAt(row, valueColumn, cause);
            }
        }
    }

    /// <summary>A row that was taken for a total only since a label is missing is refused for that, and not for its sum.</summary>
    private static void RequireLabels(int row, LongDimension[] dimensions)
    {
        foreach (LongDimension dimension in dimensions)
        {
            if (dimension.MissingLabel(row) is InputException missing)
            {
                throw missing;
            }
        }
    }
}
