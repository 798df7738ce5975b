namespace Lindisc.Formats.Delimited;

// Which leading columns, if any, hold the rows' labels.
internal sealed partial class Layout
{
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
}
