namespace Lindisc.Formats.Delimited;

/// <summary>
/// Where the data lie in a grid: below any title and header, beside any labels, above any footnotes. Whatever is left out is
/// noted, and a row that might be damaged data stays data, so that it gets an error.
/// </summary>
internal sealed partial class Layout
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
