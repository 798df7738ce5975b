using Lindisc.Formats.Grids;

namespace Lindisc.Formats.Workbooks;

/// <summary>Some cells of a sheet, ordered so that those in a range are found without a look at its empty places.</summary>
internal sealed class CellIndex
{
    private readonly int[] columns;

    /// <summary>For each of the columns, the rows of its cells, ascending.</summary>
    private readonly int[][] rows;

    public CellIndex(IEnumerable<CellAddress> cells)
    {
        IGrouping<int, int>[] groups = [.. cells.GroupBy(cell => cell.Column, cell => cell.Row).OrderBy(group => group.Key)];
        columns = [.. groups.Select(group => group.Key)];
        rows = [.. groups.Select(group => group.Order().ToArray())];
    }

    /// <summary>The cells in a range, column by column.</summary>
    public IEnumerable<CellAddress> In(CellRange range)
    {
        for (int j = FirstFrom(columns, range.First.Column); j < columns.Length && columns[j] <= range.Last.Column; j++)
        {
            int[] filled = rows[j];
            for (int i = FirstFrom(filled, range.First.Row); i < filled.Length && filled[i] <= range.Last.Row; i++)
            {
                yield return new CellAddress(filled[i], columns[j]);
            }
        }
    }

    private static int FirstFrom(int[] ascending, int least)
    {
        int index = Array.BinarySearch(ascending, least);
        return index >= 0 ? index : ~index;
    }
}
