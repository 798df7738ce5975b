using Lindisc.Graphs;

namespace Lindisc.Tables;

/// <summary>Some cells of a table that share no margin and no sum with the others, so that they can be rounded by themselves.</summary>
/// <param name="Cells">Their places in the whole table.</param>
/// <param name="Table">They and their margins, as a table of their own.</param>
internal sealed record TablePart(int[] Cells, MarginTable Table)
{
    /// <summary>The smallest such parts, except that the cells that are in nothing form one.</summary>
    public static List<TablePart> Of(MarginTable table)
    {
        DisjointSets linked = new(table.Cells.Count);
        bool[] isInAny = new bool[table.Cells.Count];
        foreach (Margin margin in table.Margins.Concat(table.Balances).Concat(table.WeakBalances))
        {
            foreach (int cell in margin.Cells)
            {
                linked.Join(margin.Cells[0], cell);
                isInAny[cell] = true;
            }
        }

        ILookup<int, Margin> margins = table.Margins.ToLookup(PartOf);
        ILookup<int, Margin> balances = table.Balances.ToLookup(PartOf);
        ILookup<int, Margin> weakBalances = table.WeakBalances.ToLookup(PartOf);
        int[] placeInPart = new int[table.Cells.Count];
        List<TablePart> parts = [];
        foreach (IGrouping<int, int> group in Enumerable.Range(0, isInAny.Length).GroupBy(cell => isInAny[cell] ? linked.Root(cell) : -1))
        {
            int[] cells = [.. group];
            for (int place = 0; place < cells.Length; place++)
            {
                placeInPart[cells[place]] = place;
            }

            MarginTable part = new(table.Cells.Select(cells), Renumbered(margins[group.Key]))
            {
                Balances = Renumbered(balances[group.Key]),
                WeakBalances = Renumbered(weakBalances[group.Key]),
            };
            parts.Add(new TablePart(cells, part));
        }

        return parts;

        int PartOf(Margin margin) => linked.Root(margin.Cells[0]);

        Margin[] Renumbered(IEnumerable<Margin> some) =>
            [.. some.Select(margin => margin with { Cells = Array.ConvertAll(margin.Cells, cell => placeInPart[cell]) })];
    }
}
