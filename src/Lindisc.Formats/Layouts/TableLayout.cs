using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>
/// Lays out a table that is to be rounded. Unlike a matrix, it may hold anything among its figures, since what is no figure is copied. So
/// the only question is which numbers are no figures: those in titles, headers, labels and footnotes.
/// </summary>
internal sealed class TableLayout
{
    /// <summary>The columns of figures are told from so many rows, at the top and in the middle.</summary>
    private const int SampledRows = 100;

    /// <summary>Small counts can be 1, 2, 3 or all alike by chance, so a row of fewer such numbers is data.</summary>
    private const int LeastPatternedNumbers = 3;

    /// <summary>Above figures of this size, a row of 1, 2, 3 numbers the columns.</summary>
    private const int LeastFigureBelowColumnNumbers = 100;

    private readonly Grid grid;
    private readonly Description description;
    private readonly List<int> rows;

    private TableLayout(Grid grid)
    {
        this.grid = grid;
        description = new Description(grid);
        rows = Layout.RowsBetweenCaptions(grid, description);
    }

    private Source Source => grid.Source;

    /// <summary>Whether a program has stated the layout, so that every row is one of the table.</summary>
    private bool IsStated => Source.Options is { IsRelayed: true, HeaderRows: not null };

    public static Layout Of(Grid grid) => new TableLayout(grid).LayOut();

    private Layout LayOut()
    {
        int preamble = Source.Options.HeaderRows is null && Source.HasHeader != false ? FindPreamble() : 0;
        int left = Rectangle.Left(grid, rows);
        Header header = new TableHeader(grid, rows, left, preamble).Find(description);
        Layout.RemoveHeader(grid, header, rows);

        bool firstColumnHasFigures = !rows.Exists(row => HasNumber(row, left + 1));
        if (!IsStated)
        {
            SetAsideInnerHeaders(header, left);
        }

        List<int> data = IsStated ? rows : rows.FindAll(row => firstColumnHasFigures ? HasNumber(row, left) : IsData(row, left));
        if (data.Count == 0)
        {
            throw grid.Error(rows[0], left, "there are no numbers to round from this line on");
        }

        // A last row of marks stays, since it tells why a total above it is larger than its parts.
        int end = rows.FindLastIndex(row => row == data[^1] || EndsInMark(row));
        rows.RemoveRange(end + 1, rows.Count - end - 1);
        int right = Rectangle.Right(grid, header, data, left, description);
        int labels = new LabelColumns(grid, header, data, left, right) { HasHeadings = data.Count < rows.Count }.Count(description);
        DoubtNumbersInHeader(header, left + labels);
        Source.RequireShape(rows.Count, right - left - labels);
        return new Layout(header, rows, left, left + labels, right, description);
    }

    /// <summary>
    /// A row of figures that is taken for a header is published as it is, so numbers there must look like years or codes.
    /// </summary>
    private void DoubtNumbersInHeader(Header header, int firstData)
    {
        foreach ((int level, int record) in header.Records.Index().Where(_ => Source.Options.HeaderRows is null))
        {
            CellRun cells = CellRun.Across(grid, record, firstData - header.Shift(level));
            bool areYears = Years.Contains(cells.Wholes) && (cells.Numbers > 1 || level > 0 || grid[record, 0].IsEmpty);
            if (cells.Numbers > cells.Words.Count && !cells.IsOrderedOrRepeating && !areYears)
            {
                description.Doubt($"took line {grid.Line(record)} as part of the header, so its numbers stay as they are ({cells.Show()}); "
                    + "if they are figures, give --range");
            }
        }
    }

    private bool EndsInMark(int row) => grid.Filled(row) > 1 && grid.Kind(row, grid.Extent(row) - 1) == CellKind.Mark;

    private bool HasNumber(int row, int from)
    {
        for (int column = grid.CellCount(row) - 1; column >= from; column--)
        {
            if (grid.Kind(row, column) == CellKind.Number)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A number that is followed by text alone is that of a footnote or a heading.</summary>
    private bool IsData(int row, int left) =>
        HasNumber(row, left + 1) || (grid.Kind(row, left) == CellKind.Number && CellRun.Across(grid, row).Words.Count == 0);

    /// <summary>
    /// Drops the lines above the first that reaches the columns of figures, and counts how many of the rest are sure to be header. Those
    /// end with the last line of names that comes before any line of plain figures. A block of metadata may be long, and hold numbers.
    /// </summary>
    private int FindPreamble()
    {
        int[] columns = FigureColumns();
        int titles = rows.TakeWhile(row => columns.All(column => grid[row, column].IsEmpty)).Count();
        if (columns.Length == 0 || titles == rows.Count)
        {
            return 0;
        }

        if (titles > 0 && grid.Separator != ' ')
        {
            description.Took(description.Lines(rows[0], rows[titles - 1]), "a title", CellRun.Across(grid, rows[0]).Show());
            rows.RemoveRange(0, titles);
        }

        int preamble = 0;
        foreach ((int index, int row) in rows.Take(Rectangle.SampledRows).Index())
        {
            CellRun cells = CellRun.At(grid, row, columns);
            if (cells.Numbers == 0)
            {
                // Below a header, a label with one word throughout is a row of marks, and "12p" is an amount.
                bool isSuppressed = !grid[row, 0].IsEmpty && cells.Texts.Distinct().Count() == 1;
                bool couldBeData = preamble > 0 && (cells.IsUnreadAmounts || isSuppressed);
                bool namesColumns = 2 * cells.Words.Count > columns.Length && !couldBeData;
                preamble = namesColumns ? index + 1 : preamble;
            }
            else if (!CouldBeMetadata(cells, columns.Length))
            {
                break;
            }
            else if (preamble == 0 && Years.AreSeries(cells.Wholes) && !HoldsYears(rows.Skip(index + 1), columns))
            {
                preamble = index + 1;
            }
        }

        // A single line is left to the finer rules for a first row.
        return preamble > 1 ? preamble : 0;
    }

    /// <summary>Whether the first of some rows that has numbers has any that could be a year.</summary>
    private bool HoldsYears(IEnumerable<int> some, int[] columns) =>
        some.Select(row => CellRun.At(grid, row, columns)).FirstOrDefault(cells => cells.Numbers > 0)?.Wholes.Any(Years.Contains) == true;

    /// <summary>Whether a line's numbers are few, or are years, numbers of columns, or one value throughout.</summary>
    private static bool CouldBeMetadata(CellRun cells, int columns)
    {
        bool isPatterned = cells.Numbers >= LeastPatternedNumbers && (cells.Texts.Distinct().Count() == 1 || NumbersColumns(cells));
        return 2 * cells.Numbers < columns || isPatterned || Years.Contains(cells.Wholes);
    }

    /// <summary>Whether the numbers count 1, 2, 3, and perhaps start again.</summary>
    private static bool NumbersColumns(CellRun cells) =>
        cells.Wholes is [1, 2, ..] && cells.Wholes.Skip(1).Zip(cells.Wholes).All(pair => pair.First == 1 || pair.First == pair.Second + 1);

    /// <summary>The columns that hold more numbers than words, but for the first if there are others.</summary>
    private int[] FigureColumns()
    {
        int[] sample = [.. rows.Take(SampledRows).Union(rows.Skip(rows.Count / 2).Take(SampledRows)).Where(row => HasNumber(row, 0))];
        int width = Math.Min(sample.Select(grid.Extent).DefaultIfEmpty().Max(), SampledRows);
        int[] columns = [.. Enumerable.Range(0, width).Where(column => IsMostlyNumbers(CellRun.Down(grid, sample, column)))];
        return columns.Length > 1 && columns[0] == Rectangle.Left(grid, rows) ? columns[1..] : columns;

        static bool IsMostlyNumbers(CellRun cells) => cells.Numbers > cells.Words.Count;
    }

    /// <summary>Leaves out the lines of years or of column numbers below the header, as where one table follows another.</summary>
    private void SetAsideInnerHeaders(Header header, int left)
    {
        List<int> headers = [];
        for (int k = 0; k + 1 < rows.Count && Source.Options.HeaderRows is null; k++)
        {
            // Only a last cell that is a year, or a first row, is worth a closer look.
            bool endsInYear = int.TryParse(grid[rows[k], grid.Extent(rows[k]) - 1], out int last) && Years.Contains(last);
            if ((k == 0 || endsInYear) && NamesColumns(header, k, left))
            {
                headers.Add(rows[k]);
            }
        }

        if (headers.Count > 0)
        {
            string more = headers.Count > 1 ? $" and {headers.Count - 1} more" : "";
            description.Doubt($"took line {grid.Line(headers[0])}{more} as a header of years or column numbers, which stay as they are "
                + $"({CellRun.Across(grid, headers[0]).Show()}); if they are figures, give --range");
            rows.RemoveAll(headers.ToHashSet().Contains);
        }
    }

    private bool NamesColumns(Header header, int k, int left)
    {
        CellRun cells = CellRun.Across(grid, rows[k], left + 1);
        int next = rows.FindIndex(k + 1, row => HasNumber(row, left + 1));
        if (next < 0 || cells.Wholes.Count == 0)
        {
            return false;
        }

        IReadOnlyList<long> below = CellRun.Across(grid, rows[next], left + 1).Wholes;
        if (k == 0 && header.Exists && cells.Numbers >= LeastPatternedNumbers && NumbersColumns(cells))
        {
            return grid[rows[k], left].IsEmpty || below.Count == 0 || below.Max() >= Math.Max(LeastFigureBelowColumnNumbers, cells.Numbers);
        }

        string label = grid.String(rows[k], left);
        bool hasHeadersLabel = label.Length == 0 || header.Records.Any(record => grid.String(record, left) == label);
        bool isSetOff = k == 0 || rows[k] > rows[k - 1] + 1 || !HasNumber(rows[k - 1], left + 1);
        bool couldHeadColumns = (hasHeadersLabel && header.Exists) || (isSetOff && cells.Numbers >= LeastPatternedNumbers);
        return couldHeadColumns && Years.AreSeries(cells.Wholes) && !below.Any(Years.Contains);
    }
}
