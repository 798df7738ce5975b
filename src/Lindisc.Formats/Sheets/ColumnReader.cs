using Lindisc.Formats.Grids;
using Lindisc.Formats.Layouts;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Sheets;

/// <summary>
/// Reads some columns of a sheet, each over its own denominator. A row's cells are read together, while they are in the cache.
/// </summary>
internal static class ColumnReader
{
    public static RationalVector[] Read(Sheet sheet, int[] columns)
    {
        RationalVector?[] quick = ReadFixedPoint(sheet, columns);
        int[] remaining = [.. columns.Where((_, k) => quick[k] is null)];
        Queue<RationalVector> general = new(ReadAny(sheet, remaining));
        RationalVector[] vectors = new RationalVector[columns.Length];
        for (int k = 0; k < columns.Length; k++)
        {
            vectors[k] = quick[k] ?? general.Dequeue();
            sheet.NoteGuessedMark(columns[k], 1);
        }

        return vectors;
    }

    /// <summary>Null for each column that holds anything but short plain decimals.</summary>
    private static RationalVector?[] ReadFixedPoint(Sheet sheet, int[] columns)
    {
        FixedPointColumn?[] readers = Array.ConvertAll(columns, column => FixedPointReader(sheet, column));
        Grid grid = sheet.Grid;
        List<int> records = sheet.Layout.Rows;
        int[] places = Array.ConvertAll(columns, column => sheet.Layout.FirstData + column);
        Chunks.Run(sheet.RowCount, columns.Length, (from, to) =>
        {
            for (int row = from; row < to; row++)
            {
                int record = records[row];
                for (int k = 0; k < places.Length; k++)
                {
                    if (readers[k] is { IsSpoiled: false } reader)
                    {
                        reader.Set(row, grid[record, places[k]]);
                    }
                }
            }
        });
        return Chunks.Map(readers, sheet.RowCount, reader => reader is { IsSpoiled: false } ? reader.ToVector() : null);
    }

    /// <summary>A reader with as many decimals as the first cells have, or null if one of those is no short plain decimal.</summary>
    private static FixedPointColumn? FixedPointReader(Sheet sheet, int column)
    {
        int most = 0;
        for (int row = 0; row < Math.Min(sheet.RowCount, CellRun.Sampled); row++)
        {
            if (FixedPointColumn.DecimalsOf(sheet[row, column], sheet.Style.Mark) is not int decimals)
            {
                return null;
            }

            most = Math.Max(most, decimals);
        }

        return new FixedPointColumn(sheet.RowCount, most, sheet.Style.Mark);
    }

    private static RationalVector[] ReadAny(Sheet sheet, int[] columns)
    {
        if (columns.Length == 0)
        {
            return [];
        }

        RationalVectorBuilder[] builders = Array.ConvertAll(columns, _ => new RationalVectorBuilder(sheet.RowCount));
        Chunks.Run(sheet.RowCount, columns.Length, (from, to) =>
        {
            for (int row = from; row < to; row++)
            {
                for (int k = 0; k < columns.Length; k++)
                {
                    sheet.Read(row, columns[k], builders[k], row);
                }
            }
        });
        return Chunks.Map(builders, sheet.RowCount, builder => builder.Finish(sheet.Grid.Source.Error));
    }
}
