using System.Globalization;

namespace Lindisc.Formats.Delimited;

/// <summary>
/// Where the data lie in a grid: below any title and header, beside any labels, above any footnotes. Whatever is left out is
/// noted, and a row that might be damaged data stays data, so that it gets an error.
/// </summary>
internal sealed class Layout
{
    private const int SampledRows = 60, SampledCells = 1000;
    private readonly Grid grid;
    private readonly Source source;
    private readonly List<int> rows;
    private bool blankCorner;

    public Layout(Grid grid)
    {
        (this.grid, source, rows) = (grid, grid.Source, new(grid.RecordCount));
        for (int record = 0; record < grid.RecordCount; record++)
        {
            if (!grid.IsComment(record) && Extent(record) > 0)
            {
                rows.Add(record);
            }
        }

        if (rows.Count == 0)
        {
            throw source.Error("the input is empty");
        }

        int usual = rows.Take(SampledRows).Select(Filled).CountBy(count => count).MaxBy(same => (same.Value, same.Key)).Key;
        DropTitle(usual);
        DropFootnotes(usual);
        Left = rows.Take(SampledRows).Min(Indent);
        Left = Left == 0 ? 0 : rows.Min(Indent);
        if (source.Purpose == Purpose.Frame)
        {
            TakeFrameHeader();
        }
        else
        {
            TakeHeader();
        }

        if (rows.Count == 0)
        {
            throw source.Error(grid.Line(Header!.Value), null, "there are no rows of data below this header");
        }

        Measure();
        FirstData = source.Purpose == Purpose.Frame ? Left : Left + CountLabels();
        AccountForSkippedRows();
        source.RequireShape(rows.Count, Width);
    }

    /// <summary>The record of the column names.</summary>
    public int? Header { get; private set; }

    /// <summary>1 if the header has no cell above the row labels, as R writes it, and otherwise 0.</summary>
    public int HeaderShift { get; private set; }

    /// <summary>The first column in use.</summary>
    public int Left { get; }

    /// <summary>The first column after the labels.</summary>
    public int FirstData { get; }

    /// <summary>The column after the last.</summary>
    public int Right { get; private set; }

    public int Width => Right - FirstData;

    /// <summary>The records that hold data.</summary>
    public List<int> Rows => rows;

    public string ColumnName(int column) => Header is int header && column >= HeaderShift ? grid.String(header, column - HeaderShift) : "";

    private CellKind Kind(int record, int column) => Cell.Kind(grid[record, column]);

    private IEnumerable<int> Columns(int record, int from = 0) =>
        Enumerable.Range(from, Math.Clamp(Extent(record) - from, 0, SampledCells));

    private bool Has(int record, CellKind kind, int from = 0) => Columns(record, from).Any(column => Kind(record, column) == kind);

    private bool IsWords(int record) => !Has(record, CellKind.Number) && Has(record, CellKind.Text);

    private int Filled(int record) => Columns(record).Count(column => !grid[record, column].IsEmpty);

    private int Indent(int record) => Enumerable.Range(0, Extent(record)).First(column => !grid[record, column].IsEmpty);

    private int Extent(int record)
    {
        int extent = grid.CellCount(record);
        while (extent > 0 && grid[record, extent - 1].IsEmpty)
        {
            extent--;
        }

        return extent;
    }

    private bool OpensWithText(int record) => Kind(record, Indent(record)) == CellKind.Text;

    private string Show(int record) => Names.List(Columns(record, Indent(record)).Select(column => grid.String(record, column)));

    private string Lines(int first, int last) => first == last ? $"line {grid.Line(first)}" : $"lines {grid.Line(first)}–{grid.Line(last)}";

    private void DropTitle(int usual)
    {
        // A block of short lines such as "Exported,2024" is a title if a gap sets it off from a header or from wider rows.
        int count = 0;
        for (int k = 0; k + 1 < Math.Min(rows.Count, SampledRows) && OpensWithText(rows[k]); k++)
        {
            (int row, int next, int filled) = (rows[k], rows[k + 1], Filled(rows[k]));
            bool words = IsWords(row), aboveHeader = k + 2 < rows.Count && IsWords(next) && Has(rows[k + 2], CellKind.Number);
            bool namesOneColumn = usual == 2 && !IsWords(next) && (Indent(row) > Indent(next) || grid.Locate(row, 0).Quoted);
            if (filled > 2 && !(words && grid.Separator == ' '))
            {
                break;
            }

            bool lone = filled == 1 && usual > 1 && !namesOneColumn && count == k && !Has(row, CellKind.Missing);
            bool setOff = next > row + 1 && (aboveHeader || (filled + 1 < usual && (words || IsWords(next))));
            count = lone || setOff || (aboveHeader && filled < Filled(next) && count == k) ? k + 1 : count;
        }

        if (count > 0)
        {
            source.Note($"took {Lines(rows[0], rows[count - 1])} as a title: {Show(rows[0])}");
            rows.RemoveRange(0, count);
        }
    }

    private void DropFootnotes(int usual)
    {
        int first = rows.Count;
        for (int k = rows.Count - 1; usual > 1 && k > 0 && Filled(rows[k]) == 1 && OpensWithText(rows[k]); k--)
        {
            first = rows[k] > rows[k - 1] + 1 ? k : first;
        }

        if (first < rows.Count)
        {
            source.Note($"took {Lines(rows[first], rows[^1])} as footnotes: {Show(rows[first])}");
            rows.RemoveRange(first, rows.Count - first);
        }
    }

    private void SetHeader()
    {
        Header = rows[0];
        rows.RemoveAt(0);
        HeaderShift = rows.Count > 0 && grid.CellCount(Header.Value) + 1 == grid.CellCount(rows[0])
            && rows.Take(SampledRows).All(row => Extent(row) == Extent(Header.Value) + 1 || grid.CellCount(row) == Extent(rows[0]))
            && Extent(rows[0]) > Extent(Header.Value) && !grid[Header.Value, 0].IsEmpty && HasRowNames() ? 1 : 0;
        blankCorner = HeaderShift == 1 || grid[Header.Value, Left].IsEmpty;
    }

    /// <summary>Whether the first column could be R's row names, so that a header that is one short is no accident.</summary>
    private bool HasRowNames() =>
        source.Options.RowLabels ?? (grid.Locate(rows[0], 0).Quoted || OpensWithText(rows[0]) || IsCounter(Down(0)));

    private void TakeFrameHeader()
    {
        int first = rows[0];
        if (source.Options.Header == false)
        {
            return;
        }

        if (first > 0 && grid.IsComment(first - 1) && Extent(first - 1) == Extent(first) && IsWords(first - 1)
            && Has(first, CellKind.Number))
        {
            rows.Insert(0, first - 1);
            source.Note($"took the comment on line {grid.Line(first - 1)} as the header");
        }
        else if (source.Options.Header is null && Has(first, CellKind.Number))
        {
            if (!Has(first, CellKind.Text) && !grid[first, Left].IsEmpty && !IsCounter(Across(first, Left)))
            {
                throw source.Error(grid.Line(first), null,
                    "expected column names, but these are numbers; give --header yes or --header no");
            }

            source.Note($"took line {grid.Line(first)} as the header, though it holds numbers: {Show(first)} (--header no overrides)");
        }

        SetHeader();
        if (HeaderShift == 1 && !grid.Locate(rows[0], 0).Quoted)
        {
            source.Note("the header is one name short, so column 1 was taken as row names; if a name is missing, add it");
        }

        if (rows.Count > 1 && IsWords(rows[0]) && Has(rows[1], CellKind.Number))
        {
            source.Note($"line {grid.Line(rows[0])} holds no numbers, but counts as a row; if it belongs to the header, remove it");
        }
    }

    private void TakeHeader()
    {
        int first = rows[0];
        if (!(source.Options.Header ?? (IsNames(first) || IsNumberedHeader(first))))
        {
            return;
        }

        SetHeader();
        int more = rows.Take(Math.Min(2, rows.Count - 1)).TakeWhile(IsNames).Count();
        if (source.Options.Header is null || more > 0)
        {
            string numbers = Has(first, CellKind.Number) ? ", though it holds numbers" : "";
            source.Note(
                $"took {Lines(first, more > 0 ? rows[more - 1] : first)} as the header{numbers}: {Show(first)} (--header overrides)");
        }

        rows.RemoveRange(0, more);
    }

    /// <summary>Whether a row is names only. "Bern,NA,NA" is data, and so is a lone "0.5x".</summary>
    private bool IsNames(int record) => IsWords(record) && (Filled(record) > 1
        ? Has(record, CellKind.Text, Indent(record) + 1)
        : Indent(record) > Left || (grid[record, Left][0] is not ((>= (byte)'0' and <= (byte)'9') or (byte)'-' or (byte)'.')
            && Extent(rows[^1]) <= Left + (Header is null ? 2 : 1)));

    /// <summary>Whether a first row with numbers in it is a header all the same. Notes it if that is in doubt.</summary>
    private bool IsNumberedHeader(int first)
    {
        if (rows.Count == 1 || Has(first, CellKind.Missing) || Has(first, CellKind.Blank, Left + 1))
        {
            return false;
        }

        (CellKind corner, bool table, int next) = (Kind(first, Left), source.Purpose == Purpose.Table, rows[1]);
        List<long> numbers = Across(first, Left);
        bool years = IsYears(numbers) && !Across(next, Left + 1).Any(IsYear), counts = IsCounter(numbers);
        bool quoted = Columns(first).All(column => grid.Locate(first, column).Quoted) && !grid.Locate(next, Extent(next) - 1).Quoted;
        if (quoted || corner switch
        {
            CellKind.Blank => table || years || (counts && numbers[0] == 0) || numbers is [0] || OpensWithText(next)
                || IsCounter(Down(Left)),
            CellKind.Text => years || (table && (counts || TotalLabels.Matches(grid.String(first, Extent(first) - 1)))),
            _ => table && years,
        })
        {
            return true;
        }

        if (years || (counts && numbers.Count > 2 && (numbers[0] == 0 || corner == CellKind.Text)) || (table && corner == CellKind.Text))
        {
            source.Note($"took line {grid.Line(first)} as data: {Show(first)}; if it is a header, give --header yes");
        }

        return false;
    }

    private List<long> Across(int record, int from) => WholeNumbers(Columns(record, from).Select(column => (record, column)));

    private List<long> Down(int column) =>
        WholeNumbers(rows.Skip(Header is null ? 1 : 0).Take(SampledRows).Select(record => (record, column)));

    /// <summary>The numbers among some cells, or none if any of them is not whole.</summary>
    private List<long> WholeNumbers(IEnumerable<(int Record, int Column)> cells)
    {
        List<long> numbers = [];
        foreach ((int record, int column) in cells)
        {
            if (long.TryParse(grid[record, column], NumberStyles.None, CultureInfo.InvariantCulture, out long number))
            {
                numbers.Add(number);
            }
            else if (Kind(record, column) == CellKind.Number)
            {
                return [];
            }
        }

        return numbers;
    }

    private static bool IsYear(long number) => number is >= 1800 and <= 2200;

    private static bool IsCounter(List<long> numbers) => numbers is [0 or 1, _, ..] && Steps(numbers).All(step => step == 1);

    private static bool IsYears(List<long> numbers) => numbers.Count > 1 && numbers.All(IsYear)
        && (Steps(numbers).All(step => step is > 0 and <= 25) || Steps(numbers).All(step => step is < 0 and >= -25));

    private static IEnumerable<long> Steps(List<long> numbers) => numbers.Skip(1).Select((number, k) => number - numbers[k]);

    /// <summary>Finds the last column in use, and refuses rows that stop before it or run past the first row.</summary>
    private void Measure()
    {
        bool named = Header is not null && (source.Purpose == Purpose.Frame || Filled(Header.Value) > 1);
        int model = named ? Header!.Value : rows[0], room = grid.CellCount(model) + (named ? HeaderShift : 0);
        Right = Header is int header ? Extent(header) + HeaderShift : 0;
        foreach (int row in rows)
        {
            int extent = grid.CellCount(row) > Right ? Extent(row) : 0;
            Right = extent <= room ? Math.Max(Right, extent) : throw Ragged(row, extent, room);
            if (grid.CellCount(row) < Right)
            {
                throw Ragged(row, grid.CellCount(row), Right);
            }
        }

        if (rows.FindIndex(row => grid.CellCount(row) < Right) is int early and >= 0)
        {
            throw Ragged(rows[early], grid.CellCount(rows[early]), Right);
        }

        if (Header is null && !grid.IsWorkbook && room > Right - Left)
        {
            source.Note($"ignored {(Left > 0 ? "the first" : "the last")} column, which is empty in every row");
        }

        InputException Ragged(int row, int count, int expected) => grid.Error(row, Math.Min(count, expected),
            $"this row has {count} {(count == 1 ? "cell" : "cells")}, but line {grid.Line(model)} calls for {expected}" +
            (grid.Separator == ',' && expected + count == 3 ? "; if the commas are decimal marks, give --decimal comma" : ""));
    }

    private int CountLabels()
    {
        bool? given = source.Options.RowLabels;
        if (given == true && Right - Left == 1)
        {
            throw source.Error("there is only one column, so it cannot hold row labels");
        }

        if (given == false || Right - Left == 1)
        {
            return 0;
        }

        int count = given == true || blankCorner || IsTextColumn(Left) || IsNumberedLabels() ? 1 : 0;
        while (count > 0 && Left + count + 1 < Right && IsTextColumn(Left + count))
        {
            count++;
        }

        if (count > (given == true ? 1 : 0))
        {
            string columns = count == 1 ? $"column {Left + 1}" : $"columns {Left + 1}–{Left + count}";
            source.Note($"took {columns} as row labels: {Names.List(rows.Select(row => grid.String(row, Left)))} (--labels overrides)");
        }

        return count;
    }

    private bool IsTextColumn(int column)
    {
        int lead = 0;
        foreach (int row in rows.Take(SampledCells))
        {
            lead += Kind(row, column) switch { CellKind.Text => 1, CellKind.Number => -1, _ => 0 };
        }

        // One row such as "2x,3,4" more likely holds a typo than a label.
        return lead > 0 && !(rows.Count == 1 && Header is null && char.IsAsciiDigit((char)grid[rows[0], column][0]));
    }

    /// <summary>Whether a first column of numbers holds labels all the same. Notes it if that is in doubt.</summary>
    private bool IsNumberedLabels()
    {
        if (Header is null)
        {
            return false;
        }

        List<long> numbers = Down(Left);
        bool likely = IsYears(numbers) || (IsCounter(numbers) && numbers.Count > 2), table = source.Purpose == Purpose.Table;
        if ((likely && (table || (source.Purpose == Purpose.Vector && Right - Left == 2)))
            || (table && (TotalLabels.Matches(grid.String(rows[0], Left)) || TotalLabels.Matches(grid.String(rows[^1], Left)))))
        {
            return true;
        }

        if (likely || table)
        {
            source.Note($"took column {Left + 1} ({Names.List([ColumnName(Left)])}) as data; if it holds row labels, give --labels yes");
        }

        return false;
    }

    /// <summary>In a single column, a gap is a missing value. Elsewhere, skipped lines that have the shape of a row are noted.</summary>
    private void AccountForSkippedRows()
    {
        List<int> gaps = [], skipped = [];
        for (int record = 0, next = 0; record < grid.RecordCount; record++)
        {
            if (next < rows.Count && rows[next] == record)
            {
                next++;
                continue;
            }

            bool below = record > (Header ?? rows[0]), inside = below && next < rows.Count;
            if (grid.IsComment(record))
            {
                if (record != Header && grid.CellCount(record) == Right && (inside || !IsWords(record)) && Extent(record) > 0)
                {
                    skipped.Add(record);
                }
            }
            else if (Extent(record) == 0 && Right - Left == 1 && (inside || grid.Locate(record, Left).Quoted))
            {
                gaps.Add(record);
            }
            else if (Extent(record) == 0 && grid.CellCount(record) > 1 && (inside || (Header is null && !grid.IsWorkbook)))
            {
                skipped.Add(record);
            }
        }

        if (gaps.Count > 0)
        {
            rows.AddRange(gaps);
            rows.Sort();
        }

        if (skipped.Count > 0)
        {
            string others = skipped.Count > 1 ? $" and {skipped.Count - 1} more" : "";
            string what = grid.IsComment(skipped[0]) ? "a comment" : "a row of empty cells";
            source.Note($"skipped line {grid.Line(skipped[0])}{others}, as {what}");
        }
    }
}
