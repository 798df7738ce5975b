using Lindisc.Numbers;

namespace Lindisc;

/// <summary>
/// A table's inner cells, and how they add up. Its <i>figures</i> are all sums that take one category, one subtotal or the total in
/// each dimension. Cells that are not listed are zero.
/// </summary>
public sealed class AdditiveTable
{
    /// <summary>Makes a table.</summary>
    /// <param name="cells">The inner cells, without totals or subtotals.</param>
    /// <param name="dimensions">Any number of dimensions. One whose categories nest within another's is found to do so.</param>
    /// <exception cref="ArgumentException">There is no cell, or a dimension has not one category for each.</exception>
    public AdditiveTable(IReadOnlyList<Rational> cells, IEnumerable<TableDimension> dimensions)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentOutOfRangeException.ThrowIfZero(cells.Count);
        Values = RationalVector.From(cells);
        Dimensions = [.. dimensions];
        if (Dimensions.FirstOrDefault(dimension => dimension.Codes.Length != cells.Count) is TableDimension misfit)
        {
            throw new ArgumentException($"There are {cells.Count} cells, but {misfit.Codes.Length} labels.", nameof(dimensions));
        }
    }

    /// <summary>The inner cells.</summary>
    public IReadOnlyList<Rational> Cells => Values;

    /// <summary>The dimensions.</summary>
    public IReadOnlyList<TableDimension> Dimensions { get; }

    internal RationalVector Values { get; }
}

/// <summary>One way to classify a table's cells: each cell's category, and the groups of categories that have subtotals.</summary>
public sealed class TableDimension
{
    /// <summary>Makes a dimension whose categories are numbered from 0.</summary>
    /// <param name="categories">Each cell's category.</param>
    /// <param name="subtotals">The categories in each subtotal. Subtotals that nest are a hierarchy, but they may overlap too.</param>
    /// <exception cref="ArgumentException">A subtotal has a category beyond those of the cells.</exception>
    public TableDimension(IEnumerable<int> categories, IEnumerable<IEnumerable<int>>? subtotals = null)
    {
        Codes = [.. categories];
        Count = Codes.Length == 0 ? 0 : Codes.Max() + 1;
        int[][] groups = [.. (subtotals ?? []).Select(group => group.Distinct().ToArray())];
        if (Codes.Any(code => code < 0) || groups.Any(group => group.Any(code => code < 0 || code >= Count)))
        {
            throw new ArgumentException($"Categories are numbered from 0 to {Count - 1}.");
        }

        // A group of one is its category, and a group of all is the total.
        Groups = Array.FindAll(groups, group => group.Length > 1 && group.Length < Count);
        GroupsNest = AllNest(Count, Groups);
    }

    internal int[] Codes { get; }

    internal int Count { get; }

    internal int[][] Groups { get; }

    /// <summary>False if two groups overlap with neither holding the other.</summary>
    internal bool GroupsNest { get; }

    /// <summary>Makes a dimension whose categories have names.</summary>
    /// <param name="labels">Each cell's category.</param>
    /// <param name="subtotals">The categories in each subtotal. One that no cell has is passed over.</param>
    public static TableDimension Of(IReadOnlyList<string> labels, IEnumerable<IEnumerable<string>>? subtotals = null)
    {
        ArgumentNullException.ThrowIfNull(labels);
        Sampling.Categories categories = Sampling.Categories.Of(labels);
        Dictionary<string, int> codes = categories.Names.Index().ToDictionary(name => name.Item, name => name.Index);
        return new TableDimension(categories.Codes, subtotals?.Select(group => group.Where(codes.ContainsKey).Select(name => codes[name])));
    }

    /// <summary>From the largest down, a group must lie within the last one that took any of its categories.</summary>
    private static bool AllNest(int categories, int[][] groups)
    {
        int[]?[] owners = new int[categories][];
        foreach (int[] group in groups.OrderByDescending(group => group.Length))
        {
            int[]? owner = owners[group[0]];
            if (Array.Exists(group, category => owners[category] != owner))
            {
                return false;
            }

            Array.ForEach(group, category => owners[category] = group);
        }

        return true;
    }
}
