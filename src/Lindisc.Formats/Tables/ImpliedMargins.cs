using Lindisc.Tables;

namespace Lindisc.Formats.Tables;

/// <summary>A way to classify a table's inner cells, such as by row, or by one column of a long table.</summary>
/// <param name="CodeOf">The category of a cell of the body.</param>
/// <param name="Groups">Groups of categories that belong together, though the table may print no total for them.</param>
internal sealed record Classification(Func<int, int> CodeOf, IReadOnlyList<int[]> Groups);

/// <summary>
/// The margins that a table does not print, but that a reader would add up: of rows, of columns, of groups, and the grand total. They are
/// held near their true values along with the printed figures.
/// </summary>
internal sealed class ImpliedMargins(SumSystem system)
{
    /// <summary>The classifications as dimensions of some of the inner cells, with the groups that the printed totals show added.</summary>
    public TableDimension[] Dimensions(IReadOnlyList<Classification> classifications, int[] leaves) =>
    [
        .. classifications.Select(classification =>
        {
            Dictionary<int, int> numbers = [];
            int[] codes = Array.ConvertAll(leaves, leaf => Number(numbers, classification.CodeOf(leaf)));
            IEnumerable<IEnumerable<int>> groups = PrintedGroups(classification, classifications).Concat(classification.Groups);
            return new TableDimension(codes, groups.Select(group => group.Where(numbers.ContainsKey).Select(code => numbers[code])));
        }),
    ];

    /// <summary>The margins of each set of cells that are classified together, with cells numbered as in the system.</summary>
    /// <param name="classifications">The classifications.</param>
    /// <param name="setOf">The set of a cell of the body, if any. Different measures of a long table are never added up.</param>
    public List<Margin> List(IReadOnlyList<Classification> classifications, Func<int, int?> setOf)
    {
        List<Margin> margins = [];
        ILookup<int?, int> sets = Enumerable.Range(0, system.Leaves.Length).ToLookup(cell => setOf(system.Leaves[cell]));
        foreach (IGrouping<int?, int> set in sets.Where(set => set.Key is not null))
        {
            int[] cells = [.. set];
            int[] leaves = Array.ConvertAll(cells, cell => system.Leaves[cell]);
            foreach (Margin margin in Margins.Of(Dimensions(classifications, leaves), cells.Length))
            {
                margins.Add(margin with { Cells = Array.ConvertAll(margin.Cells, place => cells[place]) });
            }
        }

        return margins;
    }

    private static int Number(Dictionary<int, int> numbers, int code) =>
        numbers.TryAdd(code, numbers.Count) ? numbers.Count - 1 : numbers[code];

    /// <summary>For each category that has totals along this classification alone, the categories that they sum.</summary>
    private List<IEnumerable<int>> PrintedGroups(Classification along, IReadOnlyList<Classification> all)
    {
        Func<int, int>[] others = [.. all.Where(other => !ReferenceEquals(other, along)).Select(other => other.CodeOf)];
        Dictionary<int, HashSet<int>> groups = [];
        foreach ((int total, Margin margin) in system.Totals.Where(total => total.Value.Weights is null))
        {
            if (Array.TrueForAll(others, codeOf => Array.TrueForAll(margin.Cells, cell => codeOf(system.Leaves[cell]) == codeOf(total))))
            {
                groups.TryAdd(along.CodeOf(total), []);
                groups[along.CodeOf(total)].UnionWith(margin.Cells.Select(cell => along.CodeOf(system.Leaves[cell])));
            }
        }

        return [.. groups.Values];
    }
}
