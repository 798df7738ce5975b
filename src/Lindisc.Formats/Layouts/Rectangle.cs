using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>Finds the columns that a sheet uses, and refuses rows that do not fit them.</summary>
internal static class Rectangle
{
    /// <summary>Titles and headers lie within so many lines of the top, and that many rows show the shape of the rest.</summary>
    public const int SampledRows = 60;

    /// <summary>The first column in use. It is nearly always column 0, which the first rows show without a pass over all.</summary>
    public static int Left(Grid grid, List<int> rows)
    {
        bool usesFirstColumn = rows.Take(SampledRows).Any(row => grid.Indent(row) == 0);
        return usesFirstColumn ? 0 : rows.Min(grid.Indent);
    }

    /// <summary>The column after the last in use. No row may stop before it, or run past the header or the first row.</summary>
    public static int Right(Grid grid, Header header, List<int> rows, int left, Description description)
    {
        // The model is the record that says how many cells a row has room for.
        int model = rows[0];
        int room = 0;
        int right = 0;
        for (int level = 0; level < header.Records.Count; level++)
        {
            int record = header.Records[level];
            right = Math.Max(right, grid.Extent(record) + header.Shift(level));
            int cells = grid.CellCount(record) + header.Shift(level);
            if (cells > room && (grid.Source.IsFrame || grid.Filled(record) > 1))
            {
                model = record;
                room = cells;
            }
        }

        // Printed with spaces, a pivot table's header has no cells above its further label columns.
        if (room == 0 || (header.EndsInLabelNames && grid.Separator == ' '))
        {
            model = rows[0];
            room = grid.CellCount(model);
        }

        foreach (int row in rows)
        {
            int extent = grid.CellCount(row) > right ? grid.Extent(row) : 0;
            if (extent > room)
            {
                throw Ragged(grid, row, extent, model, room);
            }

            right = Math.Max(right, extent);
            RequireCells(grid, row, model, right);
        }

        // A later row may have widened the sheet.
        foreach (int row in rows)
        {
            RequireCells(grid, row, model, right);
        }

        if (MayBeShort(grid) && rows.FindIndex(row => grid.CellCount(row) < right) is int firstShort and >= 0)
        {
            description.Doubt($"line {grid.Line(rows[firstShort])} has fewer cells than the table is wide, and those missing at its "
                + "end count as blank; if a separator is missing, add it");
        }

        if (!header.Exists && !grid.IsWorkbook && room > right - left)
        {
            description.Skipped($"{(left > 0 ? "the first" : "the last")} column, which is empty in every row");
        }

        return right;
    }

    /// <summary>
    /// A table may have blanks, and some programs leave out those at the end of a row. Between spaces, any could be missing.
    /// </summary>
    private static bool MayBeShort(Grid grid) => grid.Source.Purpose == Purpose.Table && grid.Separator != ' ';

    private static void RequireCells(Grid grid, int row, int model, int count)
    {
        if (grid.CellCount(row) < count && !MayBeShort(grid))
        {
            throw Ragged(grid, row, grid.CellCount(row), model, count);
        }
    }

    private static InputException Ragged(Grid grid, int row, int count, int model, int expected)
    {
        bool isOneAgainstTwo = grid.Separator == ',' && expected + count == 3;
        string remedy = isOneAgainstTwo ? "; if the commas are decimal marks, give --decimal comma" : "";
        return grid.Error(row, Math.Min(count, expected),
            $"this row has {Description.Counted(count, "cell")}, but line {grid.Line(model)} calls for {expected}{remedy}");
    }
}
