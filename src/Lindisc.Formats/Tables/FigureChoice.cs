using Lindisc.Formats.Frames;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Layouts;
using Lindisc.Formats.Sheets;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Tables;

/// <summary>Chooses the cells of a sheet that are to be rounded: those that the user names, or else all numbers in its body.</summary>
internal static class FigureChoice
{
    public static ColumnFinder FinderOf(Sheet sheet) => new(sheet.Grid.Source, NamesOf(sheet), sheet.Layout.FirstData);

    public static TableBody OfTwoWayTable(Sheet sheet, IReadOnlyList<string>? named)
    {
        Source source = sheet.Grid.Source;
        int[] all = [.. Enumerable.Range(0, sheet.ColumnCount)];
        if (Ranges.Parse(source) is [_, ..] ranges)
        {
            return new TableBody(sheet, all, InRanges(sheet.Layout, ranges));
        }

        bool[] isChosen = Array.ConvertAll(all, _ => named is null);
        foreach (int column in named is null ? [] : FindNamed(sheet, named))
        {
            isChosen[column] = true;
        }

        if (named is null && source.Options.LabelColumns is null)
        {
            LeaveOutStrayLabels(sheet, isChosen);
        }

        return new TableBody(sheet, all, (_, column) => isChosen[column]);
    }

    public static (TableBody Body, DimensionColumn[] Dimensions) OfLongTable(
        Sheet sheet, IReadOnlyList<string> values, IReadOnlyList<string>? dimensions)
    {
        ColumnFinder finder = FinderOf(sheet);
        int[] columns = [.. finder.FindAll(values).Order()];
        if (columns.Length == 0)
        {
            throw sheet.Grid.Source.Error("--value names no column");
        }

        SheetColumns frame = new(sheet, NamesOf(sheet));
        DimensionColumn[] labels = DimensionColumns.Read(frame, columns, dimensions is null ? null : finder.FindAll(dimensions));
        return (new TableBody(sheet, columns, (_, _) => true), labels);
    }

    private static string[] NamesOf(Sheet sheet) => [.. Enumerable.Range(0, sheet.ColumnCount).Select(sheet.ColumnName)];

    /// <summary>Under a header of several rows, a name in any of them stands for every column below it.</summary>
    private static IEnumerable<int> FindNamed(Sheet sheet, IReadOnlyList<string> lists)
    {
        Layout layout = sheet.Layout;
        ILookup<string, int> byLabel = Enumerable.Range(0, sheet.ColumnCount)
            .SelectMany(column => layout.Header.Path(layout.FirstData + column, layout.FirstData), (column, label) => (column, label))
            .ToLookup(pair => Names.Key(pair.label), pair => pair.column);
        ColumnFinder finder = FinderOf(sheet);
        return lists.SelectMany(list => byLabel.Contains(Names.Key(list)) ? [list] : finder.SplitList(list))
            .SelectMany(name => byLabel.Contains(Names.Key(name)) ? byLabel[Names.Key(name)] : finder.FindAll([name]));
    }

    private static Func<int, int, bool> InRanges(Layout layout, CellRange[] ranges)
    {
        CellRange[][] byRow = [.. layout.Rows.Select(RangesAcross)];
        return (row, column) =>
            Array.Exists(byRow[row], range => range.Contains(new CellAddress(layout.Rows[row] + 1, layout.FirstData + column + 1)));

        CellRange[] RangesAcross(int record) => Array.FindAll(ranges, range => range.First.Row <= record + 1 && record < range.Last.Row);
    }

    /// <summary>Years or codes to the right of the first figures are labels too, if the header says so.</summary>
    private static void LeaveOutStrayLabels(Sheet sheet, bool[] isChosen)
    {
        Layout layout = sheet.Layout;
        for (int column = 1; column < Math.Min(sheet.ColumnCount, CellRun.Sampled) && layout.Header.Exists; column++)
        {
            string name = sheet.ColumnName(column);
            if (ColumnNames.SaysYears(name) || ColumnNames.SaysCodes(name))
            {
                CellRun cells = CellRun.Down(sheet.Grid, layout.Rows, layout.FirstData + column);
                bool areLabels = ColumnNames.SaysYears(name) ? Years.Contains(cells.Wholes) : cells.IsOneLength;
                isChosen[column] = !areLabels || Years.Contains(CellRun.Down(sheet.Grid, layout.Rows, layout.FirstData).Wholes);
            }
        }
    }
}
