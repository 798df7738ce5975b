namespace Lindisc.Graphs;

/// <summary>A directed graph, as the node that each edge leaves and the node that it enters.</summary>
internal sealed record Network(int Nodes, int[] Tails, int[] Heads)
{
    /// <summary>The other end of an edge.</summary>
    public int Across(int edge, int node) => Tails[edge] == node ? Heads[edge] : Tails[edge];
}
