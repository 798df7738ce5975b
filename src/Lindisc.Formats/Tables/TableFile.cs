using Lindisc.Formats.Frames;
using Lindisc.Formats.Layouts;
using Lindisc.Formats.NumPy;
using Lindisc.Formats.Sheets;
using Lindisc.Formats.Text;
using Lindisc.Formats.Workbooks;
using Lindisc.Numbers;
using Lindisc.Sampling;
using Lindisc.Tables;

namespace Lindisc.Formats.Tables;

/// <summary>A table as it was read: its figures, and the sums among them.</summary>
internal sealed class TableFile
{
    private readonly TableRequest request;
    private readonly Sheet sheet;

    /// <summary>The dimensions of a long table. Null for a two-way table.</summary>
    private readonly DimensionColumn[]? dimensions;

    /// <summary>The groups that hierarchies give and the table has no total for, by axis, or by dimension in a long table.</summary>
    private readonly Dictionary<object, List<int[]>> unlisted = new(ReferenceEqualityComparer.Instance);

    private TableFile(Sheet sheet, WorkbookSheet? book, TableRequest request)
    {
        this.sheet = sheet;
        this.request = request;
        Book = book;
        if (request.Values is null)
        {
            Body = FigureChoice.OfTwoWayTable(sheet, request.Columns);
            Rows = Axis.Rows(Body, book);
        }
        else
        {
            (Body, dimensions) = FigureChoice.OfLongTable(sheet, request.Values, request.Dimensions);
            Rows = Axis.Rows(Body, dimensions);
        }

        Columns = Axis.Columns(Body);
        RequireFigures();
        Shares shares = new(Body, book);
        if (request is { Base: Rational step, Values: null })
        {
            shares.Find([Rows, Columns], step, areChosen: request.Columns is not null || Source.Options.Range is not null);
        }

        Sums = FindSums();
        HasRecomputedTotals = new Disagreements(Body, Sums, request, shares.LeftOut).Settle(MissingLabel);
        System = new SumSystem(Body.Numbers, Body.IsFigure, [.. Sums.Sums.Where(sum => sum.Kind != SumKind.Weak).Select(sum => sum.Sum)]);
        TableNotes.DescribeSums(Sums, Body);
        if (request.Base is Rational multiple)
        {
            TableNotes.DoubtShares(shares, Sums, Body);
            UnroundedNumbers.Note(Body, shares.LeftOut, dimensions, multiple);
        }
    }

    public WorkbookSheet? Book { get; }

    public TableBody Body { get; }

    public Axis Rows { get; }

    public Axis Columns { get; }

    public TableSums Sums { get; }

    public SumSystem System { get; }

    public bool HasRecomputedTotals { get; }

    public bool IsLong => dimensions is not null;

    public bool HasHierarchy => request.Hierarchies.Count > 0;

    /// <summary>How the cells are classified: by row and by column, or in a long table by each dimension.</summary>
    public Classification[] Classifications => IsLong
        ? Array.ConvertAll(Rows.Levels, level => new Classification(cell => level.Codes[Rows.LineOf(cell)], Unlisted(level)))
        : [new Classification(Rows.LineOf, Unlisted(Rows)), new Classification(Columns.LineOf, Unlisted(Columns))];

    /// <summary>Whether each total has one breakdown, and each row with inner cells has one in each column that has any.</summary>
    public bool IsRectangle => System.Balances.Count == 0 && (long)InnerLines(Rows) * InnerLines(Columns) == System.Leaves.Length;

    private Source Source => sheet.Grid.Source;

    /// <param name="source">The input, whose purpose says whether the table is a long one.</param>
    /// <param name="request">What is asked.</param>
    public static TableFile Read(Source source, TableRequest request)
    {
        WorkbookSheet? book = Workbook.Matches(source) ? WorkbookSheet.Read(source) : null;
        bool isRecords = request.Values is not null && NumPyArray.Matches(source);
        Sheet sheet = isRecords ? new RecordColumns(source).Sheet : new Sheet(book?.Grid ?? GridReader.Read(source));
        try
        {
            return new TableFile(sheet, book, request);
        }
        finally
        {
            // How the sheet was read also explains why it is refused.
            sheet.Announce();
        }
    }

    /// <summary>How many lines have an inner cell.</summary>
    public int InnerLines(Axis axis)
    {
        bool[] hasCell = new bool[axis.Count];
        Array.ForEach(System.Leaves, leaf => hasCell[axis.LineOf(leaf)] = true);
        return hasCell.Count(has => has);
    }

    /// <summary>
    /// The classifications of a two-way table with the groups of its outer row labels, and then with those of its upper header rows, where
    /// it has any. Readers add those up for themselves.
    /// </summary>
    public IEnumerable<Classification[]> WithGroupsOfLabels()
    {
        Axis[] axes = IsLong ? [] : [Rows, Columns];
        foreach ((int index, Axis axis) in axes.Index())
        {
            if (axis.GroupsOfOuterLabels() is [_, ..] groups)
            {
                Classification[] grouped = Classifications;
                grouped[index] = grouped[index] with { Groups = [.. grouped[index].Groups, .. groups] };
                yield return grouped;
            }
        }
    }

    private List<int[]> Unlisted(object key) => unlisted.GetValueOrDefault(key) ?? [];

    private void RequireFigures()
    {
        IEnumerable<int> others = Enumerable.Range(0, Body.Numbers.Count).Where(cell => !Body.IsFigure(cell));
        if (request.WantsRectangle && others.Any())
        {
            throw Body.Refusal(others.First());
        }

        if (!Body.FigureCells.Any())
        {
            // A number that cannot be read, such as $5, is the likeliest cause.
            int telling = others.FirstOrDefault(cell => Cell.Kind(Body.Text(cell)) == CellKind.Number, -1);
            bool isUnread = telling >= 0 && !sheet.TryRead(telling / Body.Width, Body.Columns[telling % Body.Width], out _);
            throw isUnread ? Body.Refusal(telling) : Body.Error(0, "from here on, none of the cells that are to be rounded holds a number");
        }
    }

    private TableSums FindSums()
    {
        TableSums sums = new(Body, request);
        foreach ((string name, CodeTree hierarchy) in request.Hierarchies)
        {
            (Axis axis, Categories? level, int labelColumn) = FindHierarchy(name);
            if (unlisted.ContainsKey((object?)level ?? axis))
            {
                throw Source.Error($"{NumberParser.Quote(name)} has a hierarchy already");
            }

            unlisted[(object?)level ?? axis] = sums.AddHierarchy(axis, level, hierarchy, (line, cause) => axis.IsRows
                ? sheet.Grid.Error(sheet.Layout.Rows[line], labelColumn, cause)
                : sheet.Grid.Error(sheet.Layout.Header.Records[^1], Body.GridColumn(line), cause));
        }

        if (Book is not null && !request.WantsRectangle)
        {
            sums.AddFormulas(Book, [Rows, Columns]);
        }

        if (Source.Options.Totals != false)
        {
            sums.Search(Rows);
            sums.Search(Columns);
        }

        if (Source.Options.Totals == true && !IsLong && sums.Sums.Count == 0)
        {
            throw Source.Error("no row or column is the sum of others; correct the totals, or drop --totals");
        }

        return sums;
    }

    /// <summary>
    /// What a hierarchy belongs to: a dimension, the column of row labels, "rows" or "columns". Also the column of its codes.
    /// </summary>
    private (Axis Axis, Categories? Level, int LabelColumn) FindHierarchy(string name)
    {
        Layout layout = sheet.Layout;
        if (dimensions is not null)
        {
            int column = FigureChoice.FinderOf(sheet).Find(name);
            int index = Array.FindIndex(dimensions, dimension => dimension.Column == column);
            return index >= 0
                ? (Rows, Rows.Levels[index], layout.FirstData + column)
                : throw Source.Error($"{NumberParser.Quote(name)} is given a hierarchy, but it is no dimension");
        }

        // Columns are numbered from the first with data, so the innermost labels are in the one before.
        bool hasRowLabels = layout.FirstData > layout.Left;
        string rowsName = hasRowLabels ? sheet.ColumnName(-1) : "";
        if (hasRowLabels && (Names.Key(name) == Names.Key(rowsName) || name == "rows"))
        {
            return (Rows, null, layout.FirstData - 1);
        }

        if (name == "columns" && layout.Header.Exists)
        {
            return (Columns, null, 0);
        }

        string choices = hasRowLabels
            ? $"{NumberParser.Quote(rowsName)}, 'rows' or 'columns'"
            : "'columns', or to rows with --label-columns";
        throw Source.Error(
            $"a hierarchy of this table belongs to {choices}, not to {NumberParser.Quote(name)}; for a long table, give --value");
    }

    /// <summary>
    /// A row of a long table that was taken for a total only since a label is missing is refused for that, and not for its sum.
    /// </summary>
    private InputException? MissingLabel(int row)
    {
        const string Cause = "the label is missing, and the row is no total; fill it in, or name the true dimensions in --dimensions";
        DimensionColumn? lacking = Array.Find(dimensions ?? [], dimension => dimension.Labels[row].Length == 0);
        return lacking is null ? null : sheet.Error(row, lacking.Column, Cause);
    }
}
