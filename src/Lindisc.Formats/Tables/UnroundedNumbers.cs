using System.Text;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Layouts;
using Lindisc.Formats.Sheets;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Tables;

/// <summary>Names the numbers that are copied as they are. Where rounding is meant to hide counts, one true count can undo it.</summary>
internal static class UnroundedNumbers
{
    /// <summary>
    /// A smaller number in a text is too often that of a table, a footnote or a day for its equality with a figure to tell.
    /// </summary>
    private const int LeastTellingNumber = 32;

    /// <summary>Titles, headers and footnotes are searched in so many rows at each end.</summary>
    private const int MostCaptionRows = 200;

    /// <param name="body">The table.</param>
    /// <param name="named">The cells that another note has named.</param>
    /// <param name="dimensions">The dimensions, if it is a long table.</param>
    /// <param name="step">The base.</param>
    public static void Note(TableBody body, IReadOnlySet<int> named, DimensionColumn[]? dimensions, Rational step)
    {
        Grid grid = body.Sheet.Grid;
        Description description = body.Sheet.Layout.Description;
        List<CellAddress> copied = [.. InBody(body, named, dimensions), .. AroundBody(body)];
        copied.Sort();
        if (copied.Count > 0)
        {
            description.Doubt($"copied {Description.Counted(copied.Count, "number")} unrounded: {TableNotes.List(copied, Show)}; "
                + "a true count among them is disclosed, so remove it, or make it a plain number within the figures to round");
        }

        List<CellAddress> repeats = [.. RepeatingFigures(body, step).Except(copied)];
        if (repeats.Count > 0)
        {
            description.Doubt(
                $"the text in {TableNotes.List(repeats, Show)} is copied, and seems to repeat a true figure, which discloses it");
        }

        string Show(CellAddress cell) => grid.Source.Options.IsRelayed
            ? Names.Quote(grid[cell.Row - 1, cell.Column - 1])
            : $"{cell} ({Names.Quote(grid[cell.Row - 1, cell.Column - 1])})";
    }

    /// <summary>
    /// The numbers in the body's rows that are neither figures nor labels, and among figures the likes of "12 p" and "1O5".
    /// </summary>
    private static IEnumerable<CellAddress> InBody(TableBody body, IReadOnlySet<int> named, DimensionColumn[]? dimensions)
    {
        Sheet sheet = body.Sheet;
        int[] places = [.. Enumerable.Range(0, sheet.ColumnCount).Select(column => Array.BinarySearch(body.Columns, column))];
        int[] columns = [.. Enumerable.Range(0, sheet.ColumnCount).Except(dimensions?.Select(dimension => dimension.Column) ?? [])];
        for (int row = 0; row < sheet.RowCount; row++)
        {
            foreach (int column in columns)
            {
                int cell = (row * body.Width) + places[column];
                bool isSettled = places[column] >= 0 && (body.IsFigure(cell) || named.Contains(cell));
                if (!isSettled && IsAmount(sheet[row, column]))
                {
                    yield return new CellAddress(sheet.Layout.Rows[row] + 1, sheet.Layout.FirstData + column + 1);
                }
            }

            for (int column = sheet.Layout.Right; column < sheet.Grid.CellCount(sheet.Layout.Rows[row]); column++)
            {
                if (IsAmount(sheet.Grid[sheet.Layout.Rows[row], column]))
                {
                    yield return new CellAddress(sheet.Layout.Rows[row] + 1, column + 1);
                }
            }
        }
    }

    /// <summary>The numbers in titles and footnotes, but for years and the numbers of the footnotes themselves.</summary>
    private static IEnumerable<CellAddress> AroundBody(TableBody body)
    {
        Grid grid = body.Sheet.Grid;
        Layout layout = body.Sheet.Layout;
        foreach (int record in OutsideBody(body).Except(layout.Header.Records))
        {
            for (int column = 0; column < grid.CellCount(record); column++)
            {
                bool isWhole = int.TryParse(grid[record, column], out int whole);
                bool numbersNote = column == 0 && whole < LeastTellingNumber && grid.Kind(record, 1) == CellKind.Word;
                if (grid.Kind(record, column) == CellKind.Number && !(isWhole && (numbersNote || Years.Contains(whole))))
                {
                    yield return new CellAddress(record + 1, column + 1);
                }
            }
        }
    }

    /// <summary>
    /// The titles, headers and footnotes that say "n = 54", or hold a number that equals a figure which rounding changes.
    /// </summary>
    private static IEnumerable<CellAddress> RepeatingFigures(TableBody body, Rational step)
    {
        int[] outside = [.. OutsideBody(body)];
        Mention[] mentions =
        [
            .. from record in outside.Take(MostCaptionRows).Union(outside.TakeLast(MostCaptionRows))
               from column in Enumerable.Range(0, Math.Min(body.Sheet.Grid.CellCount(record), CellRun.Sampled))
               from mention in MentionsIn(body.Sheet, record, column)
               where !(mention.Number / step).IsInteger && (mention.IsCount || CouldBeFigure(body, mention.Cell, mention.Number))
               select mention,
        ];
        HashSet<Rational> sought = [.. mentions.Select(mention => mention.Number)];
        HashSet<Rational> found = sought.Count == 0 ? [] : [.. body.FigureCells.Select(cell => body.Numbers[cell]).Where(sought.Contains)];
        return mentions.Where(mention => mention.IsCount || found.Contains(mention.Number)).Select(mention => mention.Cell);
    }

    private static IEnumerable<Mention> MentionsIn(Sheet sheet, int record, int column)
    {
        string text = sheet.Grid.String(record, column).Replace("=", " = ", StringComparison.Ordinal);
        string[] words = text.Split([' ', '(', ')', '[', ']', ';', '\n'], StringSplitOptions.RemoveEmptyEntries);
        for (int k = 0; k < words.Length; k++)
        {
            byte[] digits = Encoding.UTF8.GetBytes(words[k].TrimEnd('.', ',', ':'));
            bool isNumber = NumberParser.Parse(digits, sheet.Style.Mark, out WrittenNumber number) == NumberFault.None
                || GroupedNumbers.TryParse(digits, sheet.Style.Mark, out number);
            if (isNumber && !words[k].Contains('/'))
            {
                bool isCount = words.AsSpan(0, k) is [.., "n" or "N", "="];
                yield return new Mention(new CellAddress(record + 1, column + 1), number.Value, isCount);
            }
        }
    }

    /// <summary>
    /// In a header, a number is a code or a class, unless it is called n. With a range, a title may have been taken as header.
    /// </summary>
    private static bool CouldBeFigure(TableBody body, CellAddress cell, Rational number)
    {
        bool isYear = number.IsInteger && number < int.MaxValue && Years.Contains((long)number.Numerator);
        bool isHeader = body.Sheet.Layout.Header.Records.Contains(cell.Row - 1) && body.Sheet.Grid.Source.Options.Range is null;
        return number >= LeastTellingNumber && !isYear && !isHeader;
    }

    private static IEnumerable<int> OutsideBody(TableBody body) =>
        Enumerable.Range(0, body.Sheet.Grid.RecordCount).Where(record => body.Sheet.Layout.Rows.BinarySearch(record) < 0);

    /// <summary>Whether a cell is a number, or a word that starts as one and is no date.</summary>
    private static bool IsAmount(ReadOnlySpan<byte> cell) => Cell.Kind(cell) switch
    {
        CellKind.Number => true,
        CellKind.Word => CellRun.CouldBeAmount(Names.Excerpt(cell)),
        _ => false,
    };

    /// <summary>A number in a text, and whether it is called n.</summary>
    private sealed record Mention(CellAddress Cell, Rational Number, bool IsCount);
}
