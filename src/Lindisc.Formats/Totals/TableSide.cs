using Lindisc.Formats.Layouts;
using Lindisc.Formats.Sheets;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Totals;

/// <summary>The rows or the columns of a two-way table, with their totals and subtotals.</summary>
internal sealed class TableSide
{
    /// <summary>The summary names this many lines, and counts the rest.</summary>
    private const int NamedLines = 5;

    private readonly Sheet sheet;
    private readonly bool isRows;
    private readonly Line[] lines;

    /// <summary>The hierarchy's groups of lines that have no line of their own.</summary>
    private readonly List<int[]> unlisted = [];

    public TableSide(Sheet sheet, RationalVector cells, bool isRows, Hierarchy? hierarchy)
    {
        this.sheet = sheet;
        this.isRows = isRows;
        lines = isRows ? RowLines() : ColumnLines();
        bool mayHaveTotals = Source.Options.Totals != false && (lines.Length > 1 || hierarchy is not null);
        List<Sum> sums = [];
        if (mayHaveTotals)
        {
            sums = FindSums(cells, hierarchy);
        }

        Outline = new Outline(Source, lines, sums);
        Outline.Describe(Description, Place, arePromised: Source.Options.Totals == true);
    }

    public Outline Outline { get; }

    public bool HasGrandTotal => Outline.IsGrandTotal(0) || Outline.IsGrandTotal(lines.Length - 1);

    /// <summary>The subtotals that the table or a hierarchy states, as lists of leaves.</summary>
    public int[][] StatedGroups => field ??= [.. Outline.GroupsWith(unlisted).Where(IsProperGroup)];

    private Source Source => sheet.Grid.Source;

    private Description Description => sheet.Layout.Description;

    /// <summary>The stated groups, and those of the outer labels too if all of them nest. Readers add those up for themselves.</summary>
    public int[][] WithGroupsOfLabels()
    {
        List<int[]> byLabels = GroupsOfLabels();
        if (byLabels.Count == 0)
        {
            return StatedGroups;
        }

        int[][] all = [.. StatedGroups, .. byLabels];
        bool allNest = new TableDimension(Enumerable.Range(0, Outline.Leaves.Length), all).Tree is not null;
        if (!allNest)
        {
            return StatedGroups;
        }

        if (StatedGroups.Length == 0)
        {
            string place = isRows ? "the outer row labels" : "the upper rows of the header";
            int? statedLevels = isRows ? Source.Options.LabelColumns : Source.Options.HeaderRows;
            Description.Took(place, "a hierarchy", $"{byLabels.Count} groups", isExpected: statedLevels is not null);
        }

        return all;
    }

    /// <summary>A group of one is its leaf, and a group of all is the grand total.</summary>
    private bool IsProperGroup(int[] leaves) => leaves.Length > 1 && leaves.Length < Outline.Leaves.Length;

    /// <summary>The leaves that share their first label, those that share their first two, and so on short of the innermost.</summary>
    private List<int[]> GroupsOfLabels()
    {
        List<int[]> groups = [];
        for (int levels = 1; levels < lines[0].Labels.Length; levels++)
        {
            ILookup<string, int> byOuterLabels = Enumerable.Range(0, Outline.Leaves.Length)
                .ToLookup(leaf => string.Join('\n', lines[Outline.Leaves[leaf]].Labels[..levels]));
            groups.AddRange(byOuterLabels.Select(group => group.ToArray()).Where(IsProperGroup));
        }

        return groups;
    }

    private Line[] RowLines()
    {
        Layout layout = sheet.Layout;
        int[] labelColumns = [.. Enumerable.Range(layout.Left, layout.FirstData - layout.Left)];
        Line[] rows = new Line[sheet.RowCount];
        string[] above = [];
        for (int row = 0; row < rows.Length; row++)
        {
            int record = layout.Rows[row];
            string[] labels = Array.ConvertAll(labelColumns, column => Accents.Compose(sheet.Grid.String(record, column)));

            // Blanks before a row's first label continue the row above, as merged cells do.
            int first = Array.FindIndex(labels, label => label.Length > 0);
            if (first > 0 && above.Length > 0)
            {
                above.AsSpan(0, first).CopyTo(labels);
            }

            int indent = labels.Length == 0 ? 0 : sheet.Grid.Padding(record, layout.Left) + labels[0].TakeWhile(IsLeader).Count();
            rows[row] = new Line(labels, [.. Enumerable.Range(row * sheet.ColumnCount, sheet.ColumnCount)], indent);
            above = labels;
        }

        return rows;

        static bool IsLeader(char letter) => letter is '.' or '-' or '>' or '–' or '·' or ' ';
    }

    private Line[] ColumnLines()
    {
        Layout layout = sheet.Layout;
        Line[] columns = new Line[sheet.ColumnCount];
        for (int column = 0; column < columns.Length; column++)
        {
            string[] labels = layout.Header.Path(layout.FirstData + column, layout.FirstData);
            int[] cells = [.. Enumerable.Range(0, sheet.RowCount).Select(row => (row * sheet.ColumnCount) + column)];
            columns[column] = new Line(labels, cells);
        }

        return columns;
    }

    private List<Sum> FindSums(RationalVector cells, Hierarchy? hierarchy)
    {
        int width = sheet.ColumnCount;
        LineSums sums = isRows
            ? new LineSums(lines, cells, width, cell => cell % width)
            : new LineSums(lines, cells, sheet.RowCount, cell => cell / width);
        SumFinder finder = new(lines, sums);
        if (hierarchy is not null)
        {
            DeclaredGroups declared = DeclaredGroups.Of(hierarchy, Array.ConvertAll(lines, line => line.Name), LabelError);
            unlisted.AddRange(declared.Unlisted);
            foreach (Sum sum in declared.Sums)
            {
                finder.Declare(sum.Line, sum.Parts);
            }
        }

        finder.Search(infersSubtotals: hierarchy is null, trustsEnds: hierarchy is null);
        RequireAgreement(finder, sums);
        TakeOrDoubtEnd(finder, lines.Length - 1);
        TakeOrDoubtEnd(finder, 0);
        if (Source.Options.Totals is null && hierarchy is null && finder.Found is [Sum only])
        {
            DoubtIfChance(only.Line, sums);
        }

        return finder.Found;
    }

    /// <summary>Refuses a table with a total that has two breakdowns, or none.</summary>
    private void RequireAgreement(SumFinder finder, LineSums sums)
    {
        if (finder.SecondBreakdown is Sum second)
        {
            string cause = $"this total is the sum of its parts, and again of {Place([.. second.Parts.Order()])}. "
                + "Only one breakdown can be kept adding up, so round the cells of both crossed, or each breakdown as a table of its own";
            throw LabelError(second.Line, cause);
        }

        // A wrong subtotal also spoils the totals above it, which have more parts.
        if (finder.Unexplained.MinBy(wrong => (wrong.Parts.Length, wrong.Line)) is ExpectedSum smallest)
        {
            throw Disagreement(smallest, sums, isOnlyTotal: finder.Found.Count + finder.Unexplained.Count == 1);
        }
    }

    /// <summary>A first or last line that only nearly sums the others is their total if the user says that there is one.</summary>
    private void TakeOrDoubtEnd(SumFinder finder, int end)
    {
        bool lacksPromisedTotal = Source.Options.Totals == true && finder.Found.Count == 0;
        bool isTaken = lacksPromisedTotal && finder.TryTakeEnd(end);
        if (!isTaken && finder.IsNearlyTotal(end))
        {
            string place = Place([end]);
            Description.Doubt($"took {place} as data, though it is nearly the sum of the others; if it is a total, give --totals yes");
        }
    }

    /// <summary>Doubts a first or last line that was taken as a total with a plain label and few digits.</summary>
    private void DoubtIfChance(int total, LineSums sums)
    {
        bool isAtEnd = total == 0 || total == lines.Length - 1;
        if (isAtEnd && lines[total].Wording == Wording.Plain && sums.Evidence(total) < RunParser.BitsForAnEnd)
        {
            Description.Doubt($"took {Place([total])} as a total only since it is the sum of others; if that is chance, give --totals no");
        }
    }

    /// <summary>An error at a line's innermost label, or at its first number if it has no label.</summary>
    private InputException LabelError(int line, string cause)
    {
        Layout layout = sheet.Layout;
        if (isRows)
        {
            return sheet.Grid.Error(layout.Rows[line], Math.Max(0, layout.FirstData - 1), cause);
        }

        int record = layout.Header.Exists ? layout.Header.Records[^1] : layout.Rows[0];
        return sheet.Grid.Error(record, layout.FirstData + line, cause);
    }

    private InputException Disagreement(ExpectedSum total, LineSums sums, bool isOnlyTotal)
    {
        Mismatch mismatch = sums.FindMismatch(total.Line, total.Parts) ?? new Mismatch(lines[total.Line].Cells[0], 0);
        (int row, int column) = Math.DivRem(mismatch.Cell, sheet.ColumnCount);
        string where = total.Parts.Length == 0 ? "" : $" ({Place([.. total.Parts.Order()])})";
        string fault = $"this total is {Names.Quote(sheet[row, column])}, but its cells sum to {mismatch.PartsSum.ToDouble():g15}{where}";
        string remedy = isOnlyTotal ? "give --totals no" : "rename it";
        string advice = $"correct it, name any subtotals among those in --hierarchy, or {remedy} if it is no total";
        return sheet.Error(row, column, $"{fault}; {advice}");
    }

    /// <summary>Where some lines are in the file, such as "lines 5, 9" or "column 3", or else in the table.</summary>
    private string Place(int[] some)
    {
        string noun = "column";
        if (isRows)
        {
            noun = Source.Options.IsRelayed ? "row" : "line";
        }

        string plural = some.Length > 1 ? "s" : "";
        IEnumerable<string> places = some.Take(NamedLines).Select(line => Source.Options.IsRelayed ? InTable(line) : $"{InFile(line)}");
        string more = some.Length > NamedLines ? $" and {some.Length - NamedLines} more" : "";
        return $"{noun}{plural} {string.Join(", ", places)}{more}";
    }

    private int InFile(int line) => isRows ? sheet.Line(line) : sheet.Layout.FirstData + line + 1;

    /// <summary>A line's labels. With none, its number is worded so that a reader who counts from 0 takes it rightly.</summary>
    private string InTable(int line)
    {
        string labels = string.Join(' ', lines[line].Labels).Trim();
        return labels.Length > 0 ? NumberParser.Quote(labels) : $"no. {line + 1} of {lines.Length}";
    }
}
