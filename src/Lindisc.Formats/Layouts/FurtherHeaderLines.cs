using System.Globalization;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>
/// Finds the lines below a frame's header that look like more of it: units of measure, years, column numbers, or the names under a
/// merged cell. A gap is no such evidence, since units have gaps too. A line must hold something that its columns otherwise do not.
/// </summary>
/// <param name="grid">The sheet.</param>
/// <param name="header">The header so far.</param>
/// <param name="body">The first records below it.</param>
/// <param name="left">The first column in use.</param>
internal sealed class FurtherHeaderLines(Grid grid, Header header, List<int> body, int left)
{
    /// <summary>Even the headers of statistical offices have no more lines than this below their first.</summary>
    private const int MostLines = 8;

    /// <summary>A unit may have the values 1, 2, 3 by chance, but hardly one more.</summary>
    private const int FewestColumnNumbers = 4;

    /// <summary>How many of the body's first lines seem to belong to the header. The last line never does.</summary>
    public int Count()
    {
        int count = 0;
        for (int k = 0; k < Math.Min(MostLines, body.Count - 1); k++)
        {
            if (LooksLikeHeader(k, followsHeader: count == k))
            {
                count = k + 1;
            }
            else if (CellRun.Across(grid, body[k], left).Numbers > 0 || count < k)
            {
                // One line without numbers may lie between two of the header, but a line of amounts is a unit.
                break;
            }
        }

        return count;
    }

    private bool LooksLikeHeader(int k, bool followsHeader)
    {
        int record = body[k];
        List<int> below = body[(k + 1)..];
        CellRun line = CellRun.Across(grid, record, left);
        bool lacksLabel = grid[record, left].IsEmpty && below.Count(row => grid[row, left].IsEmpty) <= below.Count / 2;
        int[] filled = [.. Enumerable.Range(left, line.Texts.Count).Where(column => !grid[record, column].IsEmpty)];
        bool splitsMergedName = lacksLabel && filled.Any(IsUnderMergedName);

        // Units such as (m) and (t) have the form of the marks for missing values.
        bool hasLettersOnly = lacksLabel && line.IsLetters;

        // A name that was merged over two lines may be written in both.
        bool repeatsName = line.IsNames && !grid[record, left].IsEmpty && grid.String(record, left) == header.Text(0, left);
        if (splitsMergedName || hasLettersOnly || repeatsName || NumbersTheColumns(line, record, below))
        {
            return true;
        }

        // Under several lines of column names, pandas writes the name of the index on a line of its own.
        if (k > 0 && followsHeader && filled is [int only] && only == left && line.IsNames && grid[body[k - 1], left].IsEmpty)
        {
            return true;
        }

        List<int> units = below.FindAll(row => CellRun.Across(grid, row, left).Numbers > 0);
        int words = filled.Count(column => IsWordAmongNumbers(record, column, units));
        if (line.Numbers == 0 || (lacksLabel && words > 0))
        {
            return words > 0;
        }

        return NamesByNumbers(line, record, filled, units, hasOtherSigns: lacksLabel || words > 0 || filled.Any(IsUnderMergedName));
    }

    /// <summary>Whether a column has no name of its own: the cell above is blank, or repeats the one on its left.</summary>
    private bool IsUnderMergedName(int column) =>
        column > left && (header.Text(0, column).Length == 0 || header.Text(0, column) == header.Text(0, column - 1));

    /// <summary>Whether a line reads 1, 2, 3, 4 or (1), (2), and the next does not count too.</summary>
    private bool NumbersTheColumns(CellRun line, int record, List<int> below)
    {
        string[] numbers = [.. line.Texts.Where(text => text.Any(char.IsAsciiDigit))];
        bool counts = numbers.Index().All(cell => cell.Item.Trim('(', ')', '[', ']') == Ordinal(cell.Index));
        bool isBracketed = numbers.Length > 1 && numbers.All(text => text[0] is '(' or '[');
        bool standsAboveLabels = numbers.Length > 1
            && grid.Kind(record, left) != CellKind.Word && grid.Kind(below[0], left) == CellKind.Word;
        bool isLong = numbers.Length >= FewestColumnNumbers && !CellRun.Across(grid, below[0], left).IsCounter;
        return counts && (isBracketed || standsAboveLabels || isLong);

        static string Ordinal(int index) => (index + 1).ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>A word that comes again further down, such as "refused", marks a gap and names nothing.</summary>
    private bool IsWordAmongNumbers(int record, int column, List<int> units)
    {
        if (grid.Kind(record, column) != CellKind.Word)
        {
            return false;
        }

        CellRun lower = CellRun.Down(grid, units, column);
        return lower.Numbers > 0 && lower.Numbers >= lower.Words.Count && !lower.Words.Contains(grid.String(record, column));
    }

    /// <summary>Whether a line's numbers are all years, or all scales such as 1000, above columns that hold something else.</summary>
    private bool NamesByNumbers(CellRun line, int record, int[] filled, List<int> units, bool hasOtherSigns)
    {
        bool areScales = line.Wholes.Count > 0 && line.Wholes.All(number => number is 1000 or 1_000_000);
        if (!Years.Contains(line.Wholes))
        {
            return areScales && hasOtherSigns;
        }

        // Columns of years, such as those of birth and of entry, have a run of years in many a row.
        bool isSeries = Years.AreSeries(line.Wholes);
        bool isAboveYears = filled.Where(column => grid.Kind(record, column) == CellKind.Number)
            .All(column => Years.Contains(CellRun.Down(grid, units, column).Wholes));
        return isAboveYears ? isSeries && filled.Any(IsUnderMergedName) : isSeries || hasOtherSigns;
    }
}
