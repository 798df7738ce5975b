using System.IO.Enumeration;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Frames;

/// <summary>Finds a frame's columns by the names, lists and patterns that users type.</summary>
/// <param name="source">Where errors go.</param>
/// <param name="columnNames">The frame's names.</param>
/// <param name="left">The column of the file, from 0, in which the frame starts.</param>
internal sealed class ColumnFinder(Source source, IReadOnlyList<string> columnNames, int left)
{
    /// <summary>The names that a message offers to choose from, which keeps it to a line or two.</summary>
    private const int OfferedNames = 12;

    private string Offer => Names.List(columnNames, OfferedNames);

    /// <summary>The columns that have a name, but for case and spaces.</summary>
    public int[] Alike(string name)
    {
        string key = Names.Key(name);
        return ColumnsWhere(other => other == key);
    }

    public int Find(string name)
    {
        int[] alike = Alike(name);
        if (alike.Length == 0)
        {
            string nearest = Names.Nearest(name, columnNames);
            throw source.Error($"there is no column {NumberParser.Quote(name)}; the nearest is {NumberParser.Quote(nearest)}, of {Offer}");
        }

        if (alike.Length == 1)
        {
            return alike[0];
        }

        int[] exact = Array.FindAll(alike, column => columnNames[column] == name);
        if (exact.Length == 1)
        {
            return exact[0];
        }

        throw source.Error($"the name {NumberParser.Quote(name)} is ambiguous: it fits columns " +
            $"{left + alike[0] + 1} and {left + alike[1] + 1}; rename one");
    }

    public IReadOnlyList<int> FindAll(IEnumerable<string> lists) => [.. lists.SelectMany(SplitList).SelectMany(FindMatching).Distinct()];

    private bool IsName(string text) => Alike(text).Length > 0;

    public string[] SplitList(string list) => IsName(list) ? [list] : list.Split(',', StringSplitOptions.RemoveEmptyEntries);

    private int[] FindMatching(string pattern)
    {
        if (!pattern.Contains('*') || IsName(pattern))
        {
            return [Find(pattern)];
        }

        // Only the star is special.
        string expression = Names.Key(pattern).Replace(@"\", @"\\", StringComparison.Ordinal).Replace("?", @"\?", StringComparison.Ordinal);
        int[] columns = ColumnsWhere(key => FileSystemName.MatchesSimpleExpression(expression, key, ignoreCase: false));
        if (columns.Length == 0)
        {
            throw source.Error($"no column fits {NumberParser.Quote(pattern)}; the columns are {Offer}");
        }

        return columns;
    }

    private int[] ColumnsWhere(Func<string, bool> keyFits) =>
        [.. Enumerable.Range(0, columnNames.Count).Where(column => keyFits(Names.Key(columnNames[column])))];
}
