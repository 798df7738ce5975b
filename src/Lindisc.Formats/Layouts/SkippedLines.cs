using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>Decides which comments and empty lines are passed over, and which are part of the sheet after all.</summary>
internal static class SkippedLines
{
    /// <summary>The records that hold something, and are no comments.</summary>
    public static List<int> RecordsInUse(Grid grid)
    {
        List<int> records = new(grid.RecordCount);
        for (int record = 0; record < grid.RecordCount; record++)
        {
            if (grid.Extent(record) > 0 && (!grid.IsComment(record) || IsLabelledRow(grid, record)))
            {
                records.Add(record);
            }
        }

        return records;
    }

    /// <summary>The comment right above a first row of numbers, if it has a name for each column: "# of rooms,a,b".</summary>
    public static int? CommentedHeader(Grid grid, int first)
    {
        int comment = first - 1;
        if (comment < 0 || !grid.IsComment(comment) || grid.Extent(comment) != grid.Extent(first))
        {
            return null;
        }

        // Above a matrix, any remark may have as many words as there are columns.
        bool isRemark = grid.Source.Purpose is Purpose.Matrix or Purpose.Vector && (grid.Separator == ' ' || grid.Extent(first) == 1);
        CellRun names = CellRun.Across(grid, comment);
        bool holdsNames = names.IsNames || (names.Words.Count > 0 && Years.AreSeries(names.Wholes) && grid.Separator != ' ');
        return !isRemark && holdsNames && CellRun.Across(grid, first).Numbers > 0 ? comment : null;
    }

    /// <summary>In a single column, a gap is a missing value and joins the rows. Skipped lines with a row's shape are reported.</summary>
    public static void Account(Grid grid, Header header, List<int> rows, int left, int right, Description description)
    {
        List<int> gaps = [];
        List<int> comments = [];
        List<int> emptyRows = [];
        int top = header.Exists ? header.Records[^1] : rows[0];
        int next = 0;
        for (int record = 0; record < grid.RecordCount; record++)
        {
            if (next < rows.Count && rows[next] == record)
            {
                next++;
                continue;
            }

            bool isInside = record > top && next < rows.Count;
            bool isEmpty = grid.Extent(record) == 0;
            if (grid.IsComment(record))
            {
                bool hasRowShape = !isEmpty && grid.CellCount(record) == right && !header.Records.Contains(record);
                if (hasRowShape && (isInside || !CellRun.Across(grid, record).IsNames))
                {
                    comments.Add(record);
                }
            }
            else if (isEmpty && right - left == 1 && (isInside || grid.Locate(record, left).Quoted))
            {
                gaps.Add(record);
            }
            else if (isEmpty && grid.CellCount(record) > 1 && (isInside || (!header.Exists && !grid.IsWorkbook)))
            {
                emptyRows.Add(record);
            }
        }

        if (gaps.Count > 0)
        {
            rows.AddRange(gaps);
            rows.Sort();
        }

        Report(grid, comments, "a comment", description);
        Report(grid, emptyRows, "a row of empty cells", description);
    }

    /// <summary>Whether a comment is a table's row, such as "# of men,12,33". Skipped, it would be published unrounded.</summary>
    private static bool IsLabelledRow(Grid grid, int record)
    {
        if (!grid.Source.IsTable || grid.Separator == ' ' || Captions.OpensNote(grid.String(record, 0)))
        {
            return false;
        }

        int neighbour = record > 0 && !grid.IsComment(record - 1) ? record - 1 : Math.Min(record + 1, grid.RecordCount - 1);
        bool hasLabel = grid.Kind(record, 0) == CellKind.Word || grid.Kind(neighbour, 0) == CellKind.Word;
        return hasLabel && CellRun.Across(grid, record, 1).Numbers > 0 && grid.CellCount(record) == grid.CellCount(neighbour);
    }

    private static void Report(Grid grid, List<int> records, string what, Description description)
    {
        if (records.Count > 0)
        {
            string others = records.Count > 1 ? $" and {records.Count - 1} more" : "";
            description.Skipped($"line {grid.Line(records[0])}{others}, as {what}");
        }
    }
}
