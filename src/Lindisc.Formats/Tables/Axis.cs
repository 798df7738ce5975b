using Lindisc.Formats.Grids;
using Lindisc.Formats.Layouts;
using Lindisc.Formats.Text;
using Lindisc.Formats.Workbooks;
using Lindisc.Numbers;
using Lindisc.Sampling;
using Lindisc.Tables.Sums;

namespace Lindisc.Formats.Tables;

/// <summary>The rows or the columns of a table's body, with their labels. Either is called a <i>line</i>.</summary>
internal sealed class Axis
{
    /// <summary>A message names this many lines, and counts the rest.</summary>
    private const int NamedLines = 5;

    private readonly TableBody body;
    private readonly int[] indents;

    private Axis(TableBody body, bool isRows, string[][] levels, int[] indents, string[]? headings = null)
    {
        this.body = body;
        this.indents = indents;
        IsRows = isRows;
        Levels = Array.ConvertAll(levels, Categories.Of);
        Headings = headings is null ? null : Categories.Of(headings);
    }

    public bool IsRows { get; }

    public int Count => IsRows ? body.Height : body.Width;

    /// <summary>The cells in each line.</summary>
    public int Across => IsRows ? body.Width : body.Height;

    /// <summary>
    /// Each line's label at each level, from the outermost. A blank that continues the label before it has been filled in.
    /// </summary>
    public Categories[] Levels { get; }

    /// <summary>The text of the last row of text alone above each row, if the table has any such headings.</summary>
    public Categories? Headings { get; }

    /// <summary>The levels, with the headings as the outermost.</summary>
    public Categories[] AllLevels => Headings is null ? Levels : [Headings, .. Levels];

    private bool IsRelayed => body.Sheet.Grid.Source.Options.IsRelayed;

    /// <summary>The rows of a two-way table.</summary>
    public static Axis Rows(TableBody body, WorkbookSheet? book)
    {
        Layout layout = body.Sheet.Layout;
        Grid grid = body.Sheet.Grid;
        string[][] levels = [.. Enumerable.Range(layout.Left, layout.FirstData - layout.Left).Select(_ => new string[body.Height])];
        string[] headings = new string[body.Height];
        int[] indents = new int[body.Height];
        string heading = "";
        for (int row = 0; row < body.Height; row++)
        {
            int record = layout.Rows[row];
            string[] labels = [.. levels.Select((_, level) => Accents.Compose(grid.String(record, layout.Left + level)))];
            int first = Array.FindIndex(labels, label => label.Length > 0);
            for (int level = 0; level < levels.Length; level++)
            {
                // Blanks before a row's first label continue the row above, as merged cells do.
                levels[level][row] = level < first && row > 0 ? levels[level][row - 1] : labels[level];
            }

            if (first >= 0)
            {
                int level = Array.FindLastIndex(labels, label => label.Length > 0);
                int leaders = labels[level].TakeWhile(letter => letter is '.' or '-' or '>' or '–' or '·' or ' ').Count();
                indents[row] = grid.Padding(record, layout.Left + level) + leaders + (book?.Indent(record, layout.Left + level) ?? 0);
                heading = grid.Extent(record) <= layout.FirstData ? labels[level] : heading;
            }

            headings[row] = heading;
        }

        string[][] used = Array.FindAll(levels, level => Array.Exists(level, label => label.Length > 0));
        return new Axis(body, isRows: true, used, indents, heading.Length > 0 ? headings : null);
    }

    /// <summary>The rows of a long table, whose dimensions are their levels.</summary>
    public static Axis Rows(TableBody body, DimensionColumn[] dimensions) =>
        new(body, isRows: true, [.. dimensions.Select(dimension => dimension.Labels.ToArray())], new int[body.Height]);

    /// <summary>A row of the header that is the same above every column, such as a unit or a title, is no level.</summary>
    public static Axis Columns(TableBody body)
    {
        Layout layout = body.Sheet.Layout;
        string[][] paths = Array.ConvertAll(body.Columns, column => layout.Header.Path(layout.FirstData + column, layout.FirstData));
        string[][] levels = [.. paths[0].Select((_, level) => Array.ConvertAll(paths, path => path[level]))];
        string[][] telling = Array.FindAll(levels, level => level.Distinct().Count() > 1);
        return new Axis(body, isRows: false, telling.Length > 0 ? telling : [.. levels.TakeLast(1)], new int[body.Width]);
    }

    public int Cell(int line, int across) => IsRows ? (line * body.Width) + across : (across * body.Width) + line;

    public int LineOf(int cell) => IsRows ? cell / body.Width : cell % body.Width;

    public IEnumerable<int> Cells(int line) => Enumerable.Range(0, Across).Select(across => Cell(line, across));

    public string[] Labels(int line) => Array.ConvertAll(Levels, level => level.Names[level.Codes[line]]);

    /// <summary>The innermost label.</summary>
    public string Name(int line) => Labels(line).LastOrDefault(label => label.Length > 0) ?? "";

    /// <summary>The lines that share their first label, those that share their first two, and so on short of the innermost.</summary>
    public List<int[]> GroupsOfOuterLabels()
    {
        List<int[]> groups = [];
        int[] keys = new int[Count];
        foreach (Categories level in AllLevels.SkipLast(1))
        {
            keys = Categories.Combine(keys, level.Codes);
            groups.AddRange(Enumerable.Range(0, Count).GroupBy(line => keys[line]).Select(group => group.ToArray()));
        }

        return groups.FindAll(group => group.Length > 1 && group.Length < Count);
    }

    /// <summary>All lines side by side.</summary>
    /// <param name="isPromised">Whether a line that is labelled "Total" must be the sum of its neighbours.</param>
    /// <param name="isLong">Whether the table is a long one, whose first and last rows are nothing special.</param>
    public Side Flat(Func<int, bool> isPromised, bool isLong)
    {
        LineHint[] hints = LabelHints.Of([.. Enumerable.Range(0, Count).Select(Name)], indents);

        // Where most lines have an innermost label, one without may be their total.
        bool[] lacksInnermost =
            Levels is [.., Categories inner] ? Array.ConvertAll(inner.Codes, code => inner.Names[code].Length == 0) : [];
        bool isTelling = lacksInnermost.Length > 0 && 2 * lacksInnermost.Count(lacks => lacks) <= Count;
        Categories? outer = AllLevels is [.., Categories next, _] ? next : null;
        for (int line = 0; line < Count; line++)
        {
            hints[line] = hints[line] with { Group = outer?.Codes[line] ?? 0 };
            hints[line] = hints[line].Wording switch
            {
                Wording.Promised when !isPromised(line) => hints[line] with { Wording = Wording.Total },
                Wording.Plain when isTelling && lacksInnermost[line] => hints[line] with { Wording = Wording.Suggestive },
                _ => hints[line],
            };
        }

        bool arePromised = !isLong && body.Sheet.Grid.Source.Options.Totals == true;
        return new Side(body.Figures, hints, Across, Cell) { EndsAreLikelyTotals = !isLong, EndsArePromised = arePromised };
    }

    /// <summary>Some lines as a message names them: "lines 5, 9" or "column 3" in a file, and by their labels in a relayed table.</summary>
    public string Show(IReadOnlyList<int> lines)
    {
        string noun = IsRows ? (IsRelayed ? "row" : "line") : "column";
        IEnumerable<string> places = lines.Take(NamedLines).Select(line => IsRelayed ? ByLabel(line) : $"{InFile(line)}");
        string more = lines.Count > NamedLines ? $" and {lines.Count - NamedLines} more" : "";
        return $"{noun}{(lines.Count > 1 ? "s" : "")} {string.Join(", ", places)}{more}";
    }

    /// <summary>The same, followed in a file by the first labels.</summary>
    public string ShowWithNames(IReadOnlyList<int> lines)
    {
        string[] names = [.. lines.Take(NamedLines).Select(Name).Where(name => name.Length > 0).Distinct()];
        return names.Length == 0 || IsRelayed ? Show(lines) : $"{Show(lines)} ({Names.List(names, most: 3)})";
    }

    private int InFile(int line) => IsRows ? body.Sheet.Line(line) : body.GridColumn(line) + 1;

    /// <summary>A line's labels. With none, its number is worded so that a reader who counts from 0 takes it rightly.</summary>
    private string ByLabel(int line)
    {
        string labels = string.Join(' ', Labels(line)).Trim();
        return labels.Length > 0 ? NumberParser.Quote(labels) : $"no. {line + 1} of {Count}";
    }
}
