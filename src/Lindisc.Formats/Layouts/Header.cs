using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>The rows that name a sheet's columns. There may be none.</summary>
internal sealed class Header
{
    private readonly Grid grid;
    private readonly int[] shifts;
    private bool? firstRowSuffices;

    /// <param name="grid">The sheet.</param>
    /// <param name="records">The header's records.</param>
    /// <param name="body">The first records below them.</param>
    /// <param name="endsInLabelNames">Whether the last record names the label columns only, as in pandas' pivot tables.</param>
    public Header(Grid grid, IReadOnlyList<int> records, IReadOnlyList<int> body, bool endsInLabelNames = false)
    {
        this.grid = grid;
        Records = records;
        EndsInLabelNames = endsInLabelNames;
        shifts = [.. records.Select(record => OmitsCorner(grid, record, body) ? 1 : 0)];
        if (endsInLabelNames)
        {
            shifts[^1] = 0;
        }
    }

    public IReadOnlyList<int> Records { get; }

    public bool Exists => Records.Count > 0;

    public bool EndsInLabelNames { get; }

    public bool HoldsNumbers => Records.Any(record => CellRun.Across(grid, record).Numbers > 0);

    /// <summary>Whether a header has no cell above the row names, as R writes it and pandas prints it.</summary>
    public static bool OmitsCorner(Grid grid, int record, IReadOnlyList<int> body)
    {
        if (body.Count == 0 || grid[record, 0].IsEmpty || grid.CellCount(record) + 1 != grid.CellCount(body[0]))
        {
            return false;
        }

        int first = body[0];
        bool isOneShort = grid.Extent(first) > grid.Extent(record) && body.Take(Rectangle.SampledRows)
            .All(row => grid.Extent(row) == grid.Extent(record) + 1 || grid.CellCount(row) == grid.Extent(first));
        if (!isOneShort)
        {
            return false;
        }

        if (grid.Source.HasLabels is bool asked)
        {
            return asked;
        }

        // Unless the first column could be row names, a short header is an accident.
        bool isAligned = grid.Separator == ' ' && grid.Margin(record) > 0 && grid.Margin(first) == 0;
        CellRun names = CellRun.Down(grid, body, 0);
        bool areLevels = grid.Source.Purpose == Purpose.Table && names.IsAscending && CellRun.Across(grid, record).IsAscending;
        return isAligned || areLevels || names.IsCounter || grid.Locate(first, 0).Quoted || grid.OpensWithWord(first);
    }

    /// <summary>1 if a row of the header omits the corner, so that its cells stand one column early, and otherwise 0.</summary>
    public int Shift(int level) => shifts[level];

    /// <summary>The text in one row of the header above a column.</summary>
    public string Text(int level, int column) => column < shifts[level] ? "" : grid.String(Records[level], column - shifts[level]);

    /// <summary>The texts above a column, from the top. A blank in an upper row continues the merged cell on its left.</summary>
    public string[] Path(int column, int firstColumn)
    {
        string[] path = new string[Records.Count - (EndsInLabelNames ? 1 : 0)];
        for (int level = 0; level < path.Length; level++)
        {
            int owner = column;
            while (level + 1 < path.Length && owner > firstColumn && IsBlankDownTo(level, owner))
            {
                owner--;
            }

            path[level] = Text(level, owner);
        }

        return path;
    }

    /// <summary>A column's name. Lower rows of the header, such as units, join it only if the first row does not suffice.</summary>
    public string Name(int column, int left, int right)
    {
        if (EndsInLabelNames && Text(Records.Count - 1, column) is { Length: > 0 } labelName)
        {
            return labelName;
        }

        firstRowSuffices ??= Records.Count == 1 || FirstRowNamesAll(left, right);
        return firstRowSuffices.Value ? Text(0, column) : string.Join(' ', Path(column, left).Where(text => text.Length > 0));
    }

    public bool IsBlank(int column) => Exists && IsBlankDownTo(Records.Count - 1, column);

    /// <summary>Whether the first row gives every column a name of its own.</summary>
    private bool FirstRowNamesAll(int left, int right)
    {
        IEnumerable<string> names = Enumerable.Range(left, right - left).Select(column => Text(0, column));
        return names.Where(name => name.Length > 0).Distinct().Count() == right - left;
    }

    private bool IsBlankDownTo(int level, int column) => Enumerable.Range(0, level + 1).All(above => Text(above, column).Length == 0);
}
