using Lindisc.Graphs;

namespace Lindisc.Tables;

/// <summary>
/// A table as a circulation (Bacharach, 1966; Cox and George, 1989). That is possible if its margins fall into two families, in each of
/// which any two are nested or have no cell in common, such as the rows with their subtotals, and the columns. Flow spreads from a hub down
/// the margins of one family, crosses a cell, and gathers up those of the other back to the hub.
/// </summary>
/// <remarks>The first edges are the cells. Each margin then has a node, and an edge between that and the margin that holds it.</remarks>
internal static class TableNetwork
{
    private const int Hub = 0;

    /// <summary>The families are found in time that grows as the square of the margins over one cell. Past this, it is not tried.</summary>
    private const double MostWork = 4e9;

    /// <summary>Null if the margins form no such two families.</summary>
    public static Network? TryBuild(IReadOnlyList<Margin> margins, int cells)
    {
        if (margins.Any(margin => margin.Weights is not null) || SplitInTwo(margins, cells) is not bool[] gathers)
        {
            return null;
        }

        // From the largest margin down, each takes its cells over from the one that holds it.
        int[] tails = new int[cells + margins.Count];
        int[] heads = new int[cells + margins.Count];
        foreach (int margin in Enumerable.Range(0, margins.Count).OrderByDescending(margin => margins[margin].Cells.Length))
        {
            (int[] towardsHub, int[] towardsCells) = gathers[margin] ? (heads, tails) : (tails, heads);
            int node = Hub + 1 + margin;
            towardsHub[cells + margin] = towardsHub[margins[margin].Cells[0]];
            towardsCells[cells + margin] = node;
            foreach (int cell in margins[margin].Cells)
            {
                towardsHub[cell] = node;
            }
        }

        return new Network(1 + margins.Count, tails, heads);
    }

    /// <summary>
    /// Two margins <i>cross</i> if they share a cell and neither holds the other, and must then be in different families. This colours the
    /// graph of crossings with two colours, breadth first. Null if that fails.
    /// </summary>
    private static bool[]? SplitInTwo(IReadOnlyList<Margin> margins, int cells)
    {
        (int[] first, int[] holders) = HoldersOfCells(margins, cells);
        if (first.Skip(1).Zip(first, (end, start) => (double)(end - start) * (end - start)).Sum() > MostWork)
        {
            return null;
        }

        bool?[] colours = new bool?[margins.Count];
        int[] shared = new int[margins.Count];
        List<int> met = [];
        Queue<int> queue = [];
        for (int start = 0; start < margins.Count; start++)
        {
            if (colours[start] is null)
            {
                colours[start] = false;
                queue.Enqueue(start);
            }

            while (queue.TryDequeue(out int margin))
            {
                if (!TryColourNeighbours(margin))
                {
                    return null;
                }
            }
        }

        return Array.ConvertAll(colours, colour => colour == true);

        bool TryColourNeighbours(int margin)
        {
            met.Clear();
            foreach (int cell in margins[margin].Cells)
            {
                foreach (int other in holders.AsSpan(first[cell]..first[cell + 1]))
                {
                    if (shared[other] == 0)
                    {
                        met.Add(other);
                    }

                    shared[other]++;
                }
            }

            foreach (int other in met)
            {
                bool crosses = shared[other] < Math.Min(margins[margin].Cells.Length, margins[other].Cells.Length);
                shared[other] = 0;
                if (crosses && colours[other] == colours[margin])
                {
                    return false;
                }

                if (crosses && colours[other] is null)
                {
                    colours[other] = !colours[margin];
                    queue.Enqueue(other);
                }
            }

            return true;
        }
    }

    /// <summary>The margins that hold a cell are Holders[First[cell]..First[cell + 1]].</summary>
    private static (int[] First, int[] Holders) HoldersOfCells(IReadOnlyList<Margin> margins, int cells)
    {
        int[] first = new int[cells + 1];
        foreach (Margin margin in margins)
        {
            Array.ForEach(margin.Cells, cell => first[cell]++);
        }

        for (int cell = 0; cell < cells; cell++)
        {
            first[cell + 1] += first[cell];
        }

        // Each list is filled from its end, which leaves first[cell] at its start.
        int[] holders = new int[first[cells]];
        for (int margin = 0; margin < margins.Count; margin++)
        {
            foreach (int cell in margins[margin].Cells)
            {
                first[cell]--;
                holders[first[cell]] = margin;
            }
        }

        return (first, holders);
    }
}
