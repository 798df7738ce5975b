using Lindisc.Formats.Frames;
using Lindisc.Formats.Layouts;
using Lindisc.Formats.Sheets;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Tables;

/// <summary>A dimension's column in a long table, and every row's label in it. A missing label is empty.</summary>
internal sealed record DimensionColumn(int Column, IReadOnlyList<string> Labels);

/// <summary>Chooses the dimensions of a long table, and doubts those that look like a second measure.</summary>
internal static class DimensionColumns
{
    /// <summary>The summary names this many columns, and counts the rest.</summary>
    private const int NamedColumns = 12;

    /// <param name="frame">The table's columns.</param>
    /// <param name="values">Those that hold its measures.</param>
    /// <param name="named">Those that the user has named as dimensions, if any.</param>
    public static DimensionColumn[] Read(SheetColumns frame, int[] values, IEnumerable<int>? named)
    {
        int? labelColumns = frame.Sheet.Grid.Source.Options.LabelColumns;
        IEnumerable<int> chosen = named ?? Enumerable.Range(0, Math.Min(frame.Names.Count, labelColumns ?? int.MaxValue));

        // R and pandas number the rows in a first column without a name.
        bool hasRowNumbers = frame.Names[0].Length == 0 && frame.IsNumeric(0);
        int[] columns = [.. chosen.Except(values).Where(column => !(column == 0 && hasRowNumbers))];
        string[][] labels = Array.ConvertAll(columns, column => CategoryNames.Read(frame.Sheet, column, allowsBlanks: true));
        labels = WithMergedLabels(frame, columns, labels);
        if (named is null && labelColumns is null)
        {
            Describe(frame, columns, labels);
        }

        return [.. columns.Zip(labels, (column, texts) => new DimensionColumn(column, texts))];
    }

    /// <summary>
    /// Empty cells before a row's first label continue the row above, as merged cells do, unless that makes two rows alike. Any other
    /// missing label stands for a total, as in SQL's ROLLUP and CUBE, and must then agree with its cells.
    /// </summary>
    private static string[][] WithMergedLabels(SheetColumns frame, int[] columns, string[][] labels)
    {
        string[][] filled = Array.ConvertAll(labels, texts => texts.ToArray());
        int? firstFilled = null;
        for (int row = 1; row < frame.RowCount; row++)
        {
            int firstLabelled = Array.FindIndex(labels, texts => texts[row].Length > 0);
            for (int d = 0; d < firstLabelled && frame.Sheet[row, columns[d]].IsEmpty; d++)
            {
                filled[d][row] = filled[d][row - 1];
                firstFilled ??= row;
            }
        }

        if (firstFilled is not int start)
        {
            return labels;
        }

        int distinctRows = CountDistinct([.. Enumerable.Range(0, labels.Length)], filled, frame.RowCount);
        if (distinctRows < frame.RowCount)
        {
            return labels;
        }

        frame.Sheet.Layout.Description.Took("blank labels", "those of the row above", $"from line {frame.Sheet.Line(start)}");
        return filled;
    }

    private static void Describe(SheetColumns frame, int[] columns, IReadOnlyList<string>[] labels)
    {
        Description description = frame.Sheet.Layout.Description;
        int[] numeric = [.. Enumerable.Range(0, columns.Length).Where(d => frame.IsNumeric(columns[d]))];
        if (numeric.Length == 0)
        {
            return;
        }

        int[] measures = Measures(numeric, labels, frame.RowCount);
        if (measures.Length == 0)
        {
            string all = Show(Enumerable.Range(0, columns.Length));
            description.Took(all, "the dimensions", $"with numbers in {Show(numeric)}", "--dimensions COL,…");
            return;
        }

        string what = measures.Length == 1 ? "a dimension, though it looks like a measure" : "dimensions, though they look like measures";
        description.Doubt($"took {Show(measures)} as {what}, so it is not rounded; name every measure to round in --value, and the "
            + "true dimensions in --dimensions");

        string Show(IEnumerable<int> dimensions) => Names.List(dimensions.Select(d => frame.Names[columns[d]]), NamedColumns);
    }

    /// <summary>The numeric dimensions whose values seldom repeat, and without which the rows still differ.</summary>
    private static int[] Measures(int[] numeric, IReadOnlyList<string>[] labels, int rows)
    {
        // From the right, since measures mostly follow the dimensions.
        int[] varied = [.. numeric.Reverse().Where(d => 2 * labels[d].Distinct().Count() > rows)];
        if (varied.Length == 0)
        {
            return [];
        }

        List<int> kept = [.. Enumerable.Range(0, labels.Length)];
        int distinctRows = CountDistinct(kept, labels, rows);
        foreach (int suspect in varied)
        {
            if (kept.Count > 1 && CountDistinct([.. kept.Except([suspect])], labels, rows) == distinctRows)
            {
                kept.Remove(suspect);
            }
        }

        return [.. numeric.Except(kept)];
    }

    /// <summary>How many rows differ in their labels in some dimensions.</summary>
    private static int CountDistinct(List<int> dimensions, IReadOnlyList<string>[] labels, int rows) =>
        Enumerable.Range(0, rows).Select(row => string.Join('\n', dimensions.Select(d => labels[d][row]))).Distinct().Count();
}
