namespace Lindisc.Tables;

/// <summary>
/// A network whose edges have each been rounded to the nearer whole number, so that some nodes take in more than they give. Any edge may
/// be flipped to its other neighbour, which carries one unit between its ends. Dinic's algorithm finds flips that balance all nodes.
/// </summary>
internal sealed class Circulation
{
    private readonly int[] first, incident, from, to;

    /// <param name="nodes">The number of nodes.</param>
    /// <param name="from">For each edge, the node from which its flip carries a unit.</param>
    /// <param name="to">The node to which it carries it.</param>
    public Circulation(int nodes, int[] from, int[] to)
    {
        (this.from, this.to, first, incident) = (from, to, new int[nodes + 1], new int[2 * from.Length]);
        Array.ForEach([.. from, .. to], node => first[node + 1]++);
        for (int node = 0; node < nodes; node++)
        {
            first[node + 1] += first[node];
        }

        int[] next = [.. first];
        for (int edge = 0; edge < from.Length; edge++)
        {
            incident[next[from[edge]]++] = edge;
            incident[next[to[edge]]++] = edge;
        }
    }

    /// <summary>Which of the first few edges to flip, or null if those cannot balance the nodes. Earlier edges are tried first.</summary>
    public bool[]? Balance(int[] surplus, int usable)
    {
        int[] left = [.. surplus], level = new int[surplus.Length];
        bool[] flipped = new bool[usable];
        while (Array.Exists(left, units => units > 0))
        {
            if (!Layer(left, flipped, level))
            {
                return null;
            }

            int[] cursor = [.. first];
            for (int node = 0; node < left.Length; node++)
            {
                while (left[node] > 0 && Push(node, left, flipped, level, cursor))
                {
                    left[node]--;
                }
            }
        }

        return flipped;
    }

    /// <summary>The node that a unit reaches along an edge, or −1. A flipped edge carries a unit back.</summary>
    private int Across(int node, int edge, bool[] flipped) =>
        (flipped[edge] ? to : from)[edge] == node ? (flipped[edge] ? from : to)[edge] : -1;

    /// <summary>Numbers the nodes by distance from a surplus. False if no deficit is in reach.</summary>
    private bool Layer(int[] left, bool[] flipped, int[] level)
    {
        Array.Fill(level, -1);
        List<int> queue = [.. Enumerable.Range(0, left.Length).Where(node => left[node] > 0)];
        queue.ForEach(node => level[node] = 0);
        for (int head = 0; head < queue.Count; head++)
        {
            for (int node = queue[head], at = first[node]; at < first[node + 1] && incident[at] < flipped.Length; at++)
            {
                if (Across(node, incident[at], flipped) is int next and >= 0 && level[next] < 0)
                {
                    level[next] = level[node] + 1;
                    queue.Add(next);
                }
            }
        }

        return queue.Exists(node => left[node] < 0);
    }

    /// <summary>Carries one unit along rising levels to a deficit.</summary>
    private bool Push(int source, int[] left, bool[] flipped, int[] level, int[] cursor)
    {
        Stack<int> path = [];
        for (int node = source; left[node] >= 0 || Arrive(node);)
        {
            if (cursor[node] < first[node + 1] && incident[cursor[node]] < flipped.Length)
            {
                int next = Across(node, incident[cursor[node]], flipped);
                if (next >= 0 && level[next] == level[node] + 1)
                {
                    path.Push(node);
                    node = next;
                    continue;
                }
            }
            else if (!path.TryPop(out node))
            {
                return false;
            }

            cursor[node]++;
        }

        return true;

        bool Arrive(int node)
        {
            left[node]++;
            foreach (int step in path)
            {
                flipped[incident[cursor[step]]] ^= true;
            }

            return false;
        }
    }
}
