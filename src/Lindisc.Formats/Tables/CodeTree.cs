using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Tables;

/// <summary>A hierarchy of codes, from a file with a child and its parent on each line.</summary>
internal sealed class CodeTree
{
    private readonly Dictionary<string, Entry> entries = [];

    private CodeTree(string name) => Name = name;

    public string Name { get; }

    public static CodeTree Read(Grid grid, string name)
    {
        List<int> records = [.. Enumerable.Range(0, grid.RecordCount).Where(record => grid.Extent(record) > 0 && !grid.IsComment(record))];
        if (records.Count == 0)
        {
            throw grid.Source.Error("the hierarchy is empty");
        }

        Columns columns = FindColumns(grid, records[0]);
        CodeTree hierarchy = new(name);
        foreach (int record in records.Skip(columns.HasHeader ? 1 : 0))
        {
            hierarchy.Add(grid, record, columns.Child, columns.Parent);
        }

        hierarchy.RefuseCycles(grid, columns.Child);
        return hierarchy;
    }

    public bool Knows(string code) => entries.ContainsKey(Accents.Compose(code));

    /// <summary>A code's parent, its parent's parent, and so on.</summary>
    public IEnumerable<string> Ancestors(string code)
    {
        for (string? above = entries[Accents.Compose(code)].Parent; above is not null; above = entries[above].Parent)
        {
            yield return above;
        }
    }

    /// <summary>The first record is a header if one of its cells says "parent". Without one, the child comes first.</summary>
    private static Columns FindColumns(Grid grid, int firstRecord)
    {
        int width = grid.Extent(firstRecord);
        string[] titles = [.. Enumerable.Range(0, width).Select(column => grid.String(firstRecord, column).ToLowerInvariant())];
        int parent = Array.FindIndex(titles, title => title.Contains("parent", StringComparison.Ordinal));
        if (parent < 0)
        {
            if (width > 2)
            {
                throw grid.Error(firstRecord, 2, "expected two columns, child and parent; if there are more, name those two in a header");
            }

            return new Columns(Child: 0, Parent: 1, HasHeader: false);
        }

        int child = Array.FindIndex(titles, title => title.Contains("child", StringComparison.Ordinal));
        if (child < 0 || child == parent)
        {
            child = parent == 0 ? 1 : 0;
        }

        return new Columns(child, parent, HasHeader: true);
    }

    private void Add(Grid grid, int record, int childColumn, int parentColumn)
    {
        string child = Accents.Compose(grid.String(record, childColumn));
        string parent = Accents.Compose(grid.String(record, parentColumn));
        if (child.Length == 0)
        {
            throw grid.Error(record, childColumn, "the child's code is missing");
        }

        Entry? earlier = entries.GetValueOrDefault(child);
        if (earlier?.Parent is string other && other != parent)
        {
            throw grid.Error(record, parentColumn,
                $"{NumberParser.Quote(child)} has the parent {NumberParser.Quote(other)} already, on line {grid.Line(earlier.Record)}");
        }

        entries[child] = new Entry(parent.Length == 0 ? null : parent, record);
        if (parent.Length > 0)
        {
            entries.TryAdd(parent, new Entry(null, record));
        }
    }

    private void RefuseCycles(Grid grid, int childColumn)
    {
        HashSet<string> leadToTop = [];
        foreach (string start in entries.Keys)
        {
            HashSet<string> path = [];
            for (string? code = start; code is not null && !leadToTop.Contains(code); code = entries[code].Parent)
            {
                if (!path.Add(code))
                {
                    string[] cycle = [code, .. Ancestors(code).TakeWhile(above => above != code)];
                    int lastRecord = cycle.Max(member => entries[member].Record);
                    string cause = $"this line closes a cycle, in which {Names.List(cycle, most: 6)} would each lie below themselves";
                    throw grid.Error(lastRecord, childColumn, cause);
                }
            }

            leadToTop.UnionWith(path);
        }
    }

    private sealed record Columns(int Child, int Parent, bool HasHeader);

    /// <summary>A code's parent, which is null at the top, and the record of the file that gives it.</summary>
    private sealed record Entry(string? Parent, int Record);
}
