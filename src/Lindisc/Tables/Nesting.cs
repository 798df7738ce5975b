namespace Lindisc.Tables;

/// <summary>
/// A table's dimensions, as few as they can be made. Where each town lies in one region, the regions are no dimension of their own
/// but subtotals of the towns. The figures are the same either way.
/// </summary>
/// <param name="Dimensions">What is left, without dimensions of one category.</param>
internal sealed record Nesting(IReadOnlyList<TableDimension> Dimensions)
{
    /// <summary>Whether the figures are the edges of a circulation: two dimensions at most, with a hierarchy on one at most.</summary>
    public bool IsNetwork =>
        Dimensions.Count <= 2
        && Dimensions.All(dimension => dimension.GroupsNest)
        && Dimensions.Count(dimension => dimension.Groups.Length > 0) <= 1;

    public static Nesting Of(IReadOnlyList<TableDimension> given)
    {
        TableDimension?[] left = [.. given.Select(dimension => dimension.Count > 1 ? dimension : null)];
        int[] coarseFirst = [.. Enumerable.Range(0, given.Count).Where(d => left[d] is not null).OrderBy(d => given[d].Count)];
        foreach ((int rank, int outer) in coarseFirst.Index())
        {
            foreach (int inner in coarseFirst[(rank + 1)..])
            {
                if (TryMerge(left[inner]!, left[outer]!) is TableDimension merged)
                {
                    left[inner] = merged;
                    left[outer] = null;
                    break;
                }
            }
        }

        return new Nesting([.. left.OfType<TableDimension>()]);
    }

    /// <summary>The inner dimension, with the outer one's categories and subtotals as more subtotals. Null if they do not nest.</summary>
    private static TableDimension? TryMerge(TableDimension inner, TableDimension outer)
    {
        int?[] within = new int?[inner.Count];
        for (int cell = 0; cell < inner.Codes.Length; cell++)
        {
            within[inner.Codes[cell]] ??= outer.Codes[cell];
            if (within[inner.Codes[cell]] != outer.Codes[cell])
            {
                return null;
            }
        }

        ILookup<int?, int> members = Enumerable.Range(0, inner.Count).ToLookup(category => within[category]);
        IEnumerable<IEnumerable<int>> outerGroups = outer.Groups.Select(group => group.SelectMany(category => members[category]));
        TableDimension merged = new(inner.Codes, [.. inner.Groups, .. members.Where(group => group.Key is not null), .. outerGroups]);

        // Where a subtotal cuts across an outer category, their common part is a figure that the merged dimension would lose.
        return inner.Groups.Length == 0 || merged.GroupsNest ? merged : null;
    }
}
