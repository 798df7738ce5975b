namespace Lindisc.Tables;

/// <summary>Lists the margins of a table with dimensions: the sums that take one category, one subtotal or the total in each.</summary>
internal sealed class Margins
{
    private readonly IReadOnlyList<TableDimension> dimensions;

    /// <summary>
    /// For each dimension and category, the category and the subtotals that hold it, which are numbered after the categories.
    /// </summary>
    private readonly int[][][] holders;
    private readonly List<Margin> margins = [];
    private readonly HashSet<int[]> known;

    // Scratch space for splitting a margin: for each holder, how many cells are still to come, and the list that they go to.
    private readonly int[] counts;
    private readonly int[]?[] parts;

    private Margins(IReadOnlyList<TableDimension> dimensions, int cells)
    {
        this.dimensions = dimensions;
        holders = [.. dimensions.Select(Holders)];
        known = new HashSet<int[]>(new CellSets(cells));
        counts = new int[dimensions.Select(dimension => dimension.Count + dimension.Groups.Length).DefaultIfEmpty().Max()];
        parts = new int[counts.Length][];
    }

    /// <summary>The grand total, and then each other margin of two or more cells, once.</summary>
    /// <exception cref="NotSupportedException">The margins have more entries than the limit.</exception>
    public static List<Margin> Of(IReadOnlyList<TableDimension> given, int cells)
    {
        Nesting nesting = Nesting.Of(given);
        Margins lister = new(nesting.Dimensions, cells);
        double entries = Enumerable.Range(0, cells).Sum(lister.FiguresOf);
        int limit = nesting.IsNetwork ? Limits.NetworkEntries : Limits.MarginEntries;
        if (entries > limit)
        {
            throw new NotSupportedException($"the cells lie in {entries:N0} figures in all, past the limit of {limit:N0}");
        }

        lister.Add([.. Enumerable.Range(0, cells)], firstDimension: 0);
        lister.margins[0] = lister.margins[0] with { IsGrandTotal = true };
        return lister.margins;
    }

    private static int[][] Holders(TableDimension dimension)
    {
        List<int>[] holders = [.. Enumerable.Range(0, dimension.Count).Select(category => (List<int>)[category])];
        foreach ((int index, int[] group) in dimension.Groups.Index())
        {
            foreach (int category in group)
            {
                holders[category].Add(dimension.Count + index);
            }
        }

        return Array.ConvertAll(holders, list => list.ToArray());
    }

    /// <summary>In each dimension, a figure takes one of the cell's holders or the total.</summary>
    private double FiguresOf(int cell)
    {
        double count = 1;
        for (int d = 0; d < dimensions.Count; d++)
        {
            count *= 1 + holders[d][dimensions[d].Codes[cell]].Length;
        }

        return count;
    }

    /// <summary>Adds a margin, and what it splits into by every later dimension.</summary>
    private void Add(int[] members, int firstDimension)
    {
        if (known.Add(members))
        {
            margins.Add(new Margin(members));
        }

        for (int d = firstDimension; d < dimensions.Count; d++)
        {
            foreach (int[] part in Split(members, holders[d], dimensions[d].Codes))
            {
                Add(part, d + 1);
            }
        }
    }

    /// <summary>The members in each category and subtotal that has at least two of them, by a counting sort.</summary>
    private List<int[]> Split(int[] members, int[][] holdersOf, int[] codes)
    {
        foreach (int cell in members)
        {
            foreach (int holder in holdersOf[codes[cell]])
            {
                counts[holder]++;
            }
        }

        List<int[]> split = [];
        foreach (int cell in members)
        {
            foreach (int holder in holdersOf[codes[cell]])
            {
                if (parts[holder] is null && counts[holder] > 1)
                {
                    parts[holder] = new int[counts[holder]];
                    split.Add(parts[holder]!);
                }

                parts[holder]?[^counts[holder]] = cell;
                counts[holder]--;
                if (counts[holder] == 0)
                {
                    parts[holder] = null;
                }
            }
        }

        return split;
    }
}
