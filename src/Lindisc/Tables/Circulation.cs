using System.Diagnostics;
using Lindisc.Graphs;

namespace Lindisc.Tables;

/// <summary>
/// A network whose edges have each been rounded to the nearer whole number, so that some nodes take in more than they give. Any edge
/// may be flipped to its other neighbour, which carries one unit from its tail to its head. This finds flips that balance all nodes,
/// by Dinic's algorithm (1970), and the cheapest such, by the primal-dual method (Ford and Fulkerson, 1962).
/// </summary>
internal sealed class Circulation
{
    private const int Unreached = -1;

    private readonly Network flips;
    private readonly int[] surplus;

    // The edges at a node are incident[first[node]..first[node + 1]], in ascending order.
    private readonly int[] first;
    private readonly int[] incident;

    /// <summary>Each node's distance from an excess, in open edges.</summary>
    private readonly int[] level;

    /// <summary>For each node, the place in its list of the first edge that may still lead to a deficit.</summary>
    private readonly int[] cursor;
    private readonly List<int> queue = [];
    private readonly List<int> path = [];

    private State state;

    /// <summary>Only so many of the first edges may be flipped.</summary>
    private int usable;

    // While costs count, flow moves only along edges whose cost equals the rise in potential.
    private long[]? costs;
    private long[] potentials = [];

    /// <param name="flips">The edges that may be flipped. Earlier ones are tried first.</param>
    /// <param name="surplus">What each node takes in beyond what it gives.</param>
    public Circulation(Network flips, int[] surplus)
    {
        this.flips = flips;
        this.surplus = surplus;
        state = Unflipped();
        level = new int[flips.Nodes];
        cursor = new int[flips.Nodes + 1];
        first = new int[flips.Nodes + 1];
        foreach (int node in flips.Tails.Concat(flips.Heads))
        {
            first[node + 1]++;
        }

        for (int node = 0; node < flips.Nodes; node++)
        {
            first[node + 1] += first[node];
        }

        incident = new int[first[^1]];
        first.CopyTo(cursor, 0);
        for (int edge = 0; edge < flips.Tails.Length; edge++)
        {
            Append(edge, flips.Tails[edge]);
            Append(edge, flips.Heads[edge]);
        }

        void Append(int edge, int node)
        {
            incident[cursor[node]] = edge;
            cursor[node]++;
        }
    }

    /// <summary>The least of some ascending counts for which that many of the first edges can balance the nodes. The last can.</summary>
    public int FewestUsable(IReadOnlyList<int> counts)
    {
        int tooFew = -1;
        int enough = counts.Count - 1;
        while (enough - tooFew > 1)
        {
            // The flips made with too few edges are a head start with more.
            int middle = (tooFew + enough) / 2;
            State before = new([.. state.Excess], [.. state.IsFlipped]);
            usable = counts[middle];
            Saturate();
            if (state.IsBalanced)
            {
                enough = middle;
                state = before;
            }
            else
            {
                tooFew = middle;
            }
        }

        return counts[enough];
    }

    /// <summary>Which edges to flip, among the first few, at the least cost. No cost is negative, and those edges suffice.</summary>
    public bool[] Cheapest(long[] flipCosts)
    {
        usable = flipCosts.Length;
        costs = flipCosts;
        potentials = new long[flips.Nodes];
        state = Unflipped();
        Saturate();
        while (!state.IsBalanced)
        {
            RaisePotentials();
            bool hasCarried = Saturate();
            if (!hasCarried)
            {
                throw new UnreachableException("A circulation with whole bounds has a whole solution.");
            }
        }

        return state.IsFlipped;
    }

    private State Unflipped() => new([.. surplus], new bool[flips.Tails.Length]);

    /// <summary>Whether the edge at a place in a node's list is one of the usable ones.</summary>
    private bool IsUsable(int node, int place) => place < first[node + 1] && incident[place] < usable;

    /// <summary>Whether an edge can carry a unit away from a node. A flipped edge carries one back.</summary>
    private bool Leaves(int edge, int node) => (state.IsFlipped[edge] ? flips.Heads[edge] : flips.Tails[edge]) == node;

    private long ReducedCost(int edge, int node)
    {
        long cost = state.IsFlipped[edge] ? -costs![edge] : costs![edge];
        return cost + potentials[node] - potentials[flips.Across(edge, node)];
    }

    private bool IsOpen(int edge, int node) => Leaves(edge, node) && (costs is null || ReducedCost(edge, node) == 0);

    /// <summary>Carries as many units as the open edges allow. Returns whether there were any.</summary>
    private bool Saturate()
    {
        bool carried = false;
        while (AssignLevels())
        {
            carried = true;
            first.CopyTo(cursor, 0);
            for (int node = 0; node < flips.Nodes; node++)
            {
                while (state.Excess[node] > 0 && TryPush(node))
                {
                    state.Excess[node]--;
                }
            }
        }

        return carried;
    }

    /// <summary>Numbers the nodes by distance from an excess. False if no deficit is in reach.</summary>
    private bool AssignLevels()
    {
        queue.Clear();
        for (int node = 0; node < flips.Nodes; node++)
        {
            level[node] = Unreached;
            if (state.Excess[node] > 0)
            {
                level[node] = 0;
                queue.Add(node);
            }
        }

        for (int head = 0; head < queue.Count; head++)
        {
            int node = queue[head];
            for (int place = first[node]; IsUsable(node, place); place++)
            {
                int next = flips.Across(incident[place], node);
                if (level[next] == Unreached && IsOpen(incident[place], node))
                {
                    level[next] = level[node] + 1;
                    queue.Add(next);
                }
            }
        }

        return queue.Exists(node => state.Excess[node] < 0);
    }

    /// <summary>Carries one unit along rising levels to a deficit. A node's cursor passes only edges that lead to none.</summary>
    private bool TryPush(int source)
    {
        path.Clear();
        int node = source;
        while (state.Excess[node] >= 0)
        {
            if (IsUsable(node, cursor[node]))
            {
                int edge = incident[cursor[node]];
                int next = flips.Across(edge, node);
                if (level[next] == level[node] + 1 && IsOpen(edge, node))
                {
                    path.Add(node);
                    node = next;
                    continue;
                }
            }
            else if (path.Count > 0)
            {
                node = path[^1];
                path.RemoveAt(path.Count - 1);
            }
            else
            {
                return false;
            }

            cursor[node]++;
        }

        state.Excess[node]++;
        foreach (int step in path)
        {
            state.IsFlipped[incident[cursor[step]]] ^= true;
        }

        return true;
    }

    /// <summary>Raises each potential by the node's distance from an excess (Dijkstra, 1959), which opens the shortest paths.</summary>
    private void RaisePotentials()
    {
        long[] distances = Array.ConvertAll(state.Excess, excess => excess > 0 ? 0 : long.MaxValue);
        IEnumerable<int> sources = Enumerable.Range(0, flips.Nodes).Where(node => distances[node] == 0);
        PriorityQueue<int, long> frontier = new(sources.Select(node => (node, 0L)));
        long farthest = 0;
        while (frontier.TryDequeue(out int node, out long distance))
        {
            if (distance > distances[node])
            {
                continue;
            }

            farthest = distance;
            for (int place = first[node]; IsUsable(node, place); place++)
            {
                int edge = incident[place];
                if (!Leaves(edge, node))
                {
                    continue;
                }

                Debug.Assert(ReducedCost(edge, node) >= 0, "The flips so far are the cheapest for the units that they carry.");
                int next = flips.Across(edge, node);
                long further = distance + ReducedCost(edge, node);
                if (further < distances[next])
                {
                    distances[next] = further;
                    frontier.Enqueue(next, further);
                }
            }
        }

        for (int node = 0; node < flips.Nodes; node++)
        {
            potentials[node] += Math.Min(distances[node], farthest);
        }
    }

    private sealed record State(int[] Excess, bool[] IsFlipped)
    {
        public bool IsBalanced => !Excess.AsSpan().ContainsAnyExcept(0);
    }
}
