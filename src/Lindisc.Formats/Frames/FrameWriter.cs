using Lindisc.Formats.Layouts;
using Lindisc.Formats.Sheets;

namespace Lindisc.Formats.Frames;

/// <summary>Writes a frame as it was read, with new columns or new values.</summary>
internal static class FrameWriter
{
    public static void AddColumns(Sheet sheet, Stream stream, IReadOnlyList<NewColumn> columns) => Splicer.Write(sheet, stream, splicer =>
    {
        Layout layout = sheet.Layout;
        for (int level = 0; level < layout.Header.Records.Count; level++)
        {
            ExtendHeader(sheet, splicer, level, columns);
        }

        for (int row = 0; row < sheet.RowCount; row++)
        {
            splicer.CopyTo(sheet.Grid.End(layout.Rows[row], layout.Right - 1));
            for (int k = 0; k < columns.Count; k++)
            {
                columns[k].Write(splicer, row);
            }
        }
    });

    public static void ReplaceColumn(Sheet sheet, Stream stream, int column, IReadOnlyList<Rational> values, int decimals) =>
        Splicer.Write(sheet, stream, splicer =>
        {
            for (int row = 0; row < sheet.RowCount; row++)
            {
                splicer.Replace(row, column, values[row], decimals);
            }
        });

    /// <summary>Adds the new names to the header's first row, and empty cells to its others.</summary>
    private static void ExtendHeader(Sheet sheet, Splicer splicer, int level, IReadOnlyList<NewColumn> columns)
    {
        int record = sheet.Layout.Header.Records[level];
        int width = sheet.Layout.Right - sheet.Layout.Header.Shift(level);
        int present = Math.Min(width, sheet.Grid.CellCount(record));
        splicer.CopyTo(sheet.Grid.End(record, present - 1));
        bool quote = sheet.Grid.Locate(record, present - 1).Quoted;
        for (int column = present; column < width; column++)
        {
            splicer.AddCell("", quote);
        }

        foreach (NewColumn column in columns)
        {
            splicer.AddCell(level == 0 ? column.Name : "", quote);
        }
    }
}
