using System.Diagnostics;
using Lindisc.Numbers;

namespace Lindisc.Graphs;

/// <summary>
/// Unbiased rounding of a circulation (Cox, 1987). The edges with a fractional flow always hold a cycle. Flow is pushed round it,
/// one way or the other, until some edge is whole, with odds that keep every edge's mean.
/// </summary>
/// <typeparam name="T">An integer type that holds twice the unit.</typeparam>
internal sealed class RandomCycles<T>
    where T : IBinaryInteger<T>
{
    private const int OffPath = -1;

    private readonly Network network;
    private readonly T[] fractions;
    private readonly T unit;
    private readonly RandomSource random;

    /// <summary>For each node, the edges at it that may still be fractional.</summary>
    private readonly List<int>[] open;

    /// <summary>The path so far: each node with the edge by which it is left.</summary>
    private readonly List<Step> path = [];
    private readonly int[] placeOnPath;

    private RandomCycles(Network network, T[] fractions, T unit, RandomSource random)
    {
        this.network = network;
        this.fractions = fractions;
        this.unit = unit;
        this.random = random;
        open = new List<int>[network.Nodes];
        placeOnPath = new int[network.Nodes];
        for (int node = 0; node < network.Nodes; node++)
        {
            open[node] = [];
            placeOnPath[node] = OffPath;
        }

        // In random order, so that no two edges are always rounded against each other.
        int[] edges = [.. Enumerable.Range(0, fractions.Length).Where(IsFractional)];
        random.Shuffle<int>(edges);
        foreach (int edge in edges)
        {
            open[network.Tails[edge]].Add(edge);
            open[network.Heads[edge]].Add(edge);
        }
    }

    /// <summary>Whether each edge goes to its ceiling.</summary>
    /// <param name="network">The edges.</param>
    /// <param name="fractions">Each edge's flow above its floor, from 0 up to the unit. The flows must balance at every node.</param>
    /// <param name="unit">The common denominator.</param>
    /// <param name="random">The coin.</param>
    public static bool[] Round(Network network, T[] fractions, T unit, RandomSource random)
    {
        RandomCycles<T> cycles = new(network, [.. fractions], unit, random);
        for (int node = 0; node < network.Nodes; node++)
        {
            cycles.Settle(node);
        }

        return Array.ConvertAll(cycles.fractions, fraction => fraction == unit);
    }

    private bool IsFractional(int edge) => !T.IsZero(fractions[edge]) && fractions[edge] != unit;

    /// <summary>Makes every edge at a node whole.</summary>
    private void Settle(int start)
    {
        int node = start;
        while (NextEdge(node) is int edge)
        {
            placeOnPath[node] = path.Count;
            path.Add(new Step(node, edge));
            node = network.Across(edge, node);
            if (placeOnPath[node] != OffPath)
            {
                PushRound(placeOnPath[node]);
                Truncate(placeOnPath[node]);
            }
        }

        Debug.Assert(path.Count == 0, "A node with one fractional edge has another, since its flows balance.");
    }

    /// <summary>A fractional edge at a node, other than the one by which the path arrived.</summary>
    private int? NextEdge(int node)
    {
        int arrival = path.Count > 0 ? path[^1].Edge : OffPath;
        List<int> edges = open[node];
        for (int k = edges.Count - 1; k >= 0; k--)
        {
            if (!IsFractional(edges[k]))
            {
                edges.RemoveAt(k);
            }
            else if (edges[k] != arrival)
            {
                return edges[k];
            }
        }

        return null;
    }

    /// <summary>Pushes flow round the cycle that the path has closed from a place on.</summary>
    private void PushRound(int from)
    {
        T forwards = unit;
        T backwards = unit;
        for (int k = from; k < path.Count; k++)
        {
            T room = Rises(k) ? unit - fractions[path[k].Edge] : fractions[path[k].Edge];
            forwards = T.Min(forwards, room);
            backwards = T.Min(backwards, unit - room);
        }

        double chanceForwards = Doubles.Quotient(BigInteger.CreateChecked(backwards), BigInteger.CreateChecked(forwards + backwards));
        T step = random.NextDouble() < chanceForwards ? forwards : -backwards;
        for (int k = from; k < path.Count; k++)
        {
            fractions[path[k].Edge] += Rises(k) ? step : -step;
        }
    }

    /// <summary>Whether the path follows its edge at a place forwards, so that a push raises that edge's flow.</summary>
    private bool Rises(int place) => network.Tails[path[place].Edge] == path[place].Node;

    private void Truncate(int length)
    {
        for (int k = length; k < path.Count; k++)
        {
            placeOnPath[path[k].Node] = OffPath;
        }

        path.RemoveRange(length, path.Count - length);
    }

    private readonly record struct Step(int Node, int Edge);
}
