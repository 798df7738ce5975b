using Lindisc.Formats.Grids;
using Lindisc.Formats.Layouts;
using Lindisc.Formats.Sheets;

namespace Lindisc.Formats.Frames;

/// <summary>Writes a frame as it was read, with new columns or new values.</summary>
internal static class FrameWriter
{
    public static void AddColumns(Sheet sheet, Stream stream, IReadOnlyList<NewColumn> columns) => Splicer.Write(sheet, stream, splicer =>
    {
        Layout layout = sheet.Layout;
        int width = Width(sheet);
        for (int level = 0; level < layout.Header.Records.Count; level++)
        {
            ExtendHeader(sheet, splicer, level, width - layout.Header.Shift(level), columns);
        }

        for (int row = 0; row < sheet.RowCount; row++)
        {
            CopyCells(sheet.Grid, splicer, layout.Rows[row], width, quote: false);
            for (int k = 0; k < columns.Count; k++)
            {
                columns[k].Write(splicer, row);
            }
        }
    });

    public static void ReplaceColumn(Sheet sheet, Stream stream, int column, IReadOnlyList<Rational> values) =>
        Splicer.Write(sheet, stream, splicer =>
        {
            for (int row = 0; row < sheet.RowCount; row++)
            {
                splicer.Replace(row, column, values[row], decimals: 0);
            }
        });

    public static void FillGaps(Sheet sheet, Stream stream, int column, Func<int, string> text) => Splicer.Write(sheet, stream, splicer =>
    {
        int place = sheet.Layout.FirstData + column;
        foreach (int row in Enumerable.Range(0, sheet.RowCount).Where(row => sheet.LacksText(row, column)))
        {
            int record = sheet.Layout.Rows[row];
            if (place < sheet.Grid.CellCount(record))
            {
                splicer.Replace(sheet.Grid.Locate(record, place), text(row));
            }
            else
            {
                // The row ends before this column.
                CopyCells(sheet.Grid, splicer, record, place, quote: false);
                splicer.AddCell(text(row), quote: false);
            }
        }
    });

    /// <summary>The number of columns before the new ones. Cells may stand beside a range, and they must not shift.</summary>
    private static int Width(Sheet sheet)
    {
        Grid grid = sheet.Grid;
        return grid.Source.Options.Range is null ? sheet.Layout.Right : Enumerable.Range(0, grid.RecordCount).Max(grid.Extent);
    }

    /// <summary>Copies up to the end of a record's first cells, and adds empty ones if it has too few.</summary>
    private static void CopyCells(Grid grid, Splicer splicer, int record, int count, bool quote)
    {
        int present = Math.Min(count, grid.CellCount(record));
        splicer.CopyTo(grid.End(record, present - 1));
        for (int column = present; column < count; column++)
        {
            // Between blanks, an empty cell shows only by its quotes.
            splicer.AddCell("", quote || grid.Separator == ' ');
        }
    }

    /// <summary>Adds the new names to the header's first row, and empty cells to its others.</summary>
    private static void ExtendHeader(Sheet sheet, Splicer splicer, int level, int width, IReadOnlyList<NewColumn> columns)
    {
        int record = sheet.Layout.Header.Records[level];
        int last = Math.Min(width, sheet.Grid.CellCount(record)) - 1;
        bool quote = sheet.Grid.Locate(record, last).Quoted;
        CopyCells(sheet.Grid, splicer, record, width, quote);
        foreach (NewColumn column in columns)
        {
            splicer.AddCell(level == 0 ? column.Name : "", quote);
        }
    }
}
