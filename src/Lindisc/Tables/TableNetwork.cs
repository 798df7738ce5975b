using System.Diagnostics;
using Lindisc.Graphs;

namespace Lindisc.Tables;

/// <summary>
/// A table with a hierarchy on its rows at most, as a circulation (Bacharach, 1966; Cox and George, 1989). Flow spreads from the
/// source over the columns and down each column's subtotals, crosses a cell, and gathers up the rows' totals and their subtotals.
/// </summary>
/// <remarks>
/// The first edges are the cells. Every node but the source has one more, to its parent in the spreading or the gathering tree.
/// </remarks>
internal sealed class TableNetwork
{
    private const int Source = 0;
    private const int Sink = 1;

    private readonly int cells;
    private readonly CategoryTree tree;

    /// <summary>Each node comes after its parent.</summary>
    private readonly List<Node> nodes = [new Node(Source, Spreads: true), new Node(Source, Spreads: false)];
    private readonly Dictionary<(int Group, int Column), int> spreading = [];

    public TableNetwork(Nesting nesting, int cells)
    {
        Debug.Assert(nesting.IsNetwork, "The caller has checked.");
        this.cells = cells;

        // The dimension with subtotals is the rows. One that is missing has a single category.
        TableDimension single = new(new int[cells]);
        TableDimension[] sides = [.. nesting.Dimensions.OrderBy(dimension => dimension.Groups.Length == 0), single, single];
        int[] rows = sides[0].Codes;
        int[] columns = sides[1].Codes;
        tree = sides[0].Tree!;

        int[] groupNodes = new int[tree.Parents.Count];
        groupNodes[0] = Sink;
        for (int group = 1; group < groupNodes.Length; group++)
        {
            groupNodes[group] = AddNode(groupNodes[tree.Parents[group]], spreads: false);
        }

        int[] rowNodes = new int[tree.Owners.Length];
        for (int row = 0; row < rowNodes.Length; row++)
        {
            rowNodes[row] = AddNode(groupNodes[tree.Owners[row]], spreads: false);
        }

        int[] cellTails = CellTails(rows, columns, hasRepeats: sides[1] != single && HasRepeats(rows, columns));
        IEnumerable<int> cellHeads = rows.Select(row => rowNodes[row]);
        IEnumerable<int> children = Enumerable.Range(Sink, nodes.Count - 1);
        IEnumerable<int> treeTails = children.Select(node => nodes[node].Spreads ? nodes[node].Parent : node);
        IEnumerable<int> treeHeads = children.Select(node => nodes[node].Spreads ? node : nodes[node].Parent);
        Network = new Network(nodes.Count, [.. cellTails, .. treeTails], [.. cellHeads, .. treeHeads]);
    }

    public Network Network { get; }

    /// <summary>The edge that carries the grand total, from the sink back to the source.</summary>
    public int GrandTotal => EdgeOf(Sink);

    public bool IsCell(int edge) => edge < cells;

    /// <summary>Fills in the flows of the totals, from those of the cells.</summary>
    public void AddUp<T>(T[] flows)
        where T : IBinaryInteger<T>
    {
        for (int cell = 0; cell < cells; cell++)
        {
            flows[EdgeOf(Network.Tails[cell])] += flows[cell];
            flows[EdgeOf(Network.Heads[cell])] += flows[cell];
        }

        for (int node = nodes.Count - 1; node > Sink; node--)
        {
            if (nodes[node].Parent != Source)
            {
                flows[EdgeOf(nodes[node].Parent)] += flows[EdgeOf(node)];
            }
        }
    }

    /// <summary>Whether two cells have one row and one column. Their sum is then a figure too.</summary>
    private static bool HasRepeats(int[] rows, int[] columns)
    {
        long[] places = [.. rows.Zip(columns, (row, column) => ((long)row << 32) + column)];
        Array.Sort(places);
        return Enumerable.Range(1, places.Length - 1).Any(k => places[k] == places[k - 1]);
    }

    /// <summary>The edge between a node and its parent.</summary>
    private int EdgeOf(int node) => cells + node - 1;

    private int AddNode(int parent, bool spreads)
    {
        nodes.Add(new Node(parent, spreads));
        return nodes.Count - 1;
    }

    private int[] CellTails(int[] rows, int[] columns, bool hasRepeats)
    {
        Dictionary<(int Row, int Column), int> repeated = [];
        int[] tails = new int[cells];
        for (int cell = 0; cell < cells; cell++)
        {
            tails[cell] = SpreadingNode(tree.Owners[rows[cell]], columns[cell]);
            if (hasRepeats)
            {
                if (!repeated.TryGetValue((rows[cell], columns[cell]), out int node))
                {
                    node = AddNode(tails[cell], spreads: true);
                    repeated[(rows[cell], columns[cell])] = node;
                }

                tails[cell] = node;
            }
        }

        return tails;
    }

    /// <summary>The node of a group's subtotal in one column. It is made, with those above it, when it is first needed.</summary>
    private int SpreadingNode(int group, int column)
    {
        if (spreading.TryGetValue((group, column), out int node))
        {
            return node;
        }

        // Climb to the nearest group that has a node in this column. Above the total, which is group 0, is the source.
        node = Source;
        Stack<int> missing = [];
        missing.Push(group);
        while (missing.Peek() != 0)
        {
            int above = tree.Parents[missing.Peek()];
            if (spreading.TryGetValue((above, column), out int existing))
            {
                node = existing;
                break;
            }

            missing.Push(above);
        }

        foreach (int lower in missing)
        {
            node = AddNode(node, spreads: true);
            spreading[(lower, column)] = node;
        }

        return node;
    }

    /// <summary>Flow comes from the parent in the spreading tree, and goes to it in the gathering tree.</summary>
    private readonly record struct Node(int Parent, bool Spreads);
}
