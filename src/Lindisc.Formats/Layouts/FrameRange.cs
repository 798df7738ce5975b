using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>Lays out a frame whose range the user gave. Its first row is the header, and the others that are not blank are units.</summary>
internal static class FrameRange
{
    public static Layout LayOut(Grid grid)
    {
        Source source = grid.Source;
        if (Ranges.Parse(source) is not [CellRange range])
        {
            throw source.Error("the --range of a frame is one rectangle, such as A4:F200, with the header and the units");
        }

        int top = range.First.Row - 1;
        if (top >= grid.RecordCount)
        {
            throw source.Error($"--range starts in row {range.First.Row}, but the last row is {grid.RecordCount}");
        }

        // Empty rows and columns at the far sides of the range are no part of the frame.
        int left = range.First.Column - 1;
        int right = left;
        List<int> rows = [];
        for (int record = top; record < Math.Min(range.Last.Row, grid.RecordCount); record++)
        {
            int extent = ExtentWithin(grid, record, left, range.Last.Column);
            right = Math.Max(right, extent);
            if (extent > left)
            {
                rows.Add(record);
            }
        }

        if (rows.Count == 0)
        {
            throw grid.Error(top, left, "every cell of --range, which starts here, is empty");
        }

        int headerRows = source.HasHeader == false ? 0 : source.Options.HeaderRows ?? 1;
        if (headerRows > 0 && rows[0] != top)
        {
            throw grid.Error(top, left,
                $"--range must start with the header, but this row is empty; its first text is in row {rows[0] + 1}");
        }

        rows.RemoveAll(record => record - top < headerRows);
        if (rows.Count == 0)
        {
            throw grid.Error(top, left, "--range has no units below the header that starts here");
        }

        source.RequireShape(rows.Count, right - left);
        Description description = new(grid);
        if (headerRows > 0 && Header.OmitsCorner(grid, top, rows))
        {
            description.Doubt($"line {grid.Line(top)} is one name short, and with --range each name stays above its own column; " +
                "if column 1 holds row names, give it a name too");
        }

        // Without rows to compare itself with, the header shifts none of its names.
        Header header = new(grid, [.. Enumerable.Range(top, headerRows)], []);
        return new Layout(header, rows, left, left, right, description);
    }

    /// <summary>The column after a record's last cell that is not empty, among those from left up to right.</summary>
    private static int ExtentWithin(Grid grid, int record, int left, int right)
    {
        int extent = Math.Min(grid.CellCount(record), right);
        while (extent > left && grid[record, extent - 1].IsEmpty)
        {
            extent--;
        }

        return extent;
    }
}
