using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>Refuses a table whose body holds years or codes where no label can stand. They would be rounded with the counts.</summary>
internal static class StrayLabels
{
    public static void Refuse(Grid grid, Layout layout)
    {
        if (!layout.Header.Exists)
        {
            return;
        }

        if (grid.Source.Options.LabelColumns is null)
        {
            RefuseColumns(grid, layout);
        }

        if (grid.Source.Options.HeaderRows is null && layout.FirstData > layout.Left)
        {
            RefuseRepeatedHeader(grid, layout);
        }
    }

    private static void RefuseColumns(Grid grid, Layout layout)
    {
        for (int column = layout.FirstData + 1; column < Math.Min(layout.Right, CellRun.Sampled); column++)
        {
            string name = layout.Header.Name(column, layout.Left, layout.Right);
            if (!ColumnNames.SaysYears(name) && !ColumnNames.SaysCodes(name))
            {
                continue;
            }

            CellRun cells = CellRun.Down(grid, layout.Rows, column);
            bool areLabels = ColumnNames.SaysYears(name) ? Years.Contains(cells.Wholes) : cells.IsOneLength;
            if (areLabels && !Years.Contains(CellRun.Down(grid, layout.Rows, layout.FirstData).Wholes))
            {
                throw grid.Error(layout.Rows[0], column, $"{Names.List([name])} seems to hold years or codes, but only leading columns " +
                    $"can be labels; move it there, or give --label-columns {layout.FirstData - layout.Left} to round it too");
            }
        }
    }

    private static void RefuseRepeatedHeader(Grid grid, Layout layout)
    {
        int header = layout.Header.Records[^1];
        if (!Years.Contains(CellRun.Across(grid, header, layout.FirstData).Wholes))
        {
            return;
        }

        ReadOnlySpan<byte> corner = layout.Header.Shift(0) == 1 ? [] : grid[header, layout.Left];
        foreach (int row in layout.Rows)
        {
            bool repeatsCorner = grid[row, layout.Left].SequenceEqual(corner);
            if (repeatsCorner && Years.AreSeries(CellRun.Across(grid, row, layout.FirstData).Wholes))
            {
                throw grid.Error(row, layout.Left, $"this line looks like the header on line {grid.Line(header)}; remove it, or round " +
                    $"each table by itself, or give --header-rows {layout.Header.Records.Count} if it holds counts");
            }
        }
    }
}
