using Lindisc.Formats.Grids;
using Lindisc.Formats.Layouts;
using Lindisc.Formats.Sheets;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Frames;

/// <summary>A frame in delimited text or a workbook, where the cells have to tell what kind each column is.</summary>
internal sealed class SheetColumns(Sheet sheet, IReadOnlyList<string> names) : FrameColumns
{
    /// <summary>A sample of this many rows tells a column's kind, if one kind outnumbers the other by the clear majority.</summary>
    private const int SampledRows = 5000;
    private const int ClearMajority = 9;

    public override IReadOnlyList<string> Names => names;

    public override int RowCount => sheet.RowCount;

    public override int Left => Layout.Left;

    public override bool HasHeader => Layout.Header.Exists;

    public override Sheet Sheet => sheet;

    public override bool IsSubset => sheet.IsSubset;

    private Grid Grid => sheet.Grid;

    private Layout Layout => sheet.Layout;

    public static SheetColumns Read(Source source)
    {
        Sheet sheet = new(GridReader.Read(source));
        SheetColumns columns = new(sheet, [.. Enumerable.Range(0, sheet.ColumnCount).Select(sheet.ColumnName)]);
        columns.NoteRowOfTotals();
        return columns;
    }

    public override bool IsNumeric(int column)
    {
        if (column < Grid.Source.Options.LabelColumns)
        {
            return false;
        }

        KindCounts counts = CountKinds(column, step: Math.Max(1, RowCount / SampledRows));
        if (Math.Max(counts.Numbers, counts.Words) <= ClearMajority * Math.Min(counts.Numbers, counts.Words))
        {
            counts = CountKinds(column, step: 1);
        }

        if (counts.Numbers > 0)
        {
            return counts.Numbers >= counts.Words;
        }

        // With no number beside them, signs such as + and - are categories.
        return counts.Words + counts.Signs == 0;
    }

    public override bool HasNumber(int row, int column) => Cell.Kind(sheet[row, column]) is CellKind.Number or CellKind.Word;

    public override bool HasText(int row, int column) => !sheet.LacksText(row, column);

    public override bool IsUncomputed(int row, int column) => System.Text.Ascii.Equals(sheet[row, column], Cell.UncomputedFormula);

    public override RationalVector[] Numbers(int[] columns)
    {
        RationalVector[] numbers = ColumnReader.Read(sheet, columns);
        foreach (int column in columns)
        {
            if (CellRun.Down(Grid, Layout.Rows, Layout.Left + column).IsZeroPadded)
            {
                Grid.Source.Note($"took {NumberParser.Quote(names[column])} as amounts, though it has leading zeros; "
                    + "if it holds codes to balance on, name it in --categories");
            }
        }

        return Array.ConvertAll(numbers, vector => vector.WithoutTrailingZeros());
    }

    public override string[] Texts(int column) => CategoryNames.Read(sheet, column);

    public override FrameColumns Subset(IEnumerable<int> rows) => new SheetColumns(sheet.Subset(rows), names);

    public override InputException Error(int row, int column, string cause) => sheet.Error(row, column, cause);

    public override InputException NameError(int column, string cause) =>
        Grid.Error(Layout.Header.Records[0], Layout.Left + column - Layout.Header.Shift(0), cause);

    private void NoteRowOfTotals()
    {
        int last = Layout.Rows[^1];
        int firstFilled = Grid.Extent(last) > 0 ? Grid.Indent(last) : 0;
        string label = Grid.String(last, firstFilled);
        if (TotalLabels.Matches(label))
        {
            Grid.Source.Note($"line {Grid.Line(last)} ({NumberParser.Quote(label)}) counts as a row; if it holds totals, remove it");
        }
    }

    private KindCounts CountKinds(int column, int step)
    {
        int numbers = 0;
        int words = 0;
        int signs = 0;
        for (int row = 0; row < RowCount; row += step)
        {
            switch (Cell.Kind(sheet[row, column]))
            {
                case CellKind.Number:
                    numbers++;
                    break;
                case CellKind.Word:
                    words++;
                    break;
                case CellKind.Mark when !sheet.LacksText(row, column):
                    signs++;
                    break;
            }
        }

        return new KindCounts(numbers, words, signs);
    }

    /// <summary>The cells of a column by kind. Signs are the marks that do not say "missing", such as + or &lt;5.</summary>
    private readonly record struct KindCounts(int Numbers, int Words, int Signs);
}
