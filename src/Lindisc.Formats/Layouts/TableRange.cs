using Lindisc.Formats.Grids;

namespace Lindisc.Formats.Layouts;

/// <summary>
/// Lays out a table whose figures the user has named by their cells. The body is the rectangle around those. What stands to its left and
/// just above it serves as labels, which are only evidence for sums.
/// </summary>
internal static class TableRange
{
    /// <summary>Headers are seldom taller, and above them comes the title.</summary>
    private const int MostHeaderRows = 4;

    public static Layout LayOut(Grid grid, CellRange[] ranges)
    {
        int top = ranges.Min(range => range.First.Row) - 1;
        int bottom = Math.Min(ranges.Max(range => range.Last.Row), grid.RecordCount);
        int first = ranges.Min(range => range.First.Column) - 1;
        List<int> rows = [.. Enumerable.Range(top, Math.Max(0, bottom - top)).Where(record => grid.Extent(record) > 0)];
        int right = Math.Min(ranges.Max(range => range.Last.Column), rows.Select(grid.Extent).DefaultIfEmpty().Max());
        if (right <= first)
        {
            throw grid.Source.Error($"every cell of --range {grid.Source.Options.Range} is empty");
        }

        int[] above =
        [
            .. Enumerable.Range(0, top).Reverse().Where(record => grid.Extent(record) > first && !grid.IsComment(record))
                .Take(MostHeaderRows).Reverse(),
        ];
        return new Layout(new Header(grid, above, []), rows, Left: 0, first, right, new Description(grid));
    }
}
