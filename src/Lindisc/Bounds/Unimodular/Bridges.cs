using Lindisc.Graphs;

namespace Lindisc.Bounds.Unimodular;

/// <summary>
/// The bridges of one edge of an unknown tree, the pivot: the classes of the other edges that are linked by paths which avoid it.
/// Each is a subtree on one side of the pivot. This finds the sides, and which bridge hangs from which (Tutte, 1960; Schrijver,
/// Theory of Linear and Integer Programming, 1986, section 20.1).
/// </summary>
internal sealed class Bridges
{
    /// <summary>Stands for the bridge of the pivot, and for the parent of a bridge that hangs from the pivot.</summary>
    public const int None = -1;

    /// <summary>Keeps the table of which edge lies on which path through the pivot within 128 MB.</summary>
    private const long MostWords = 1 << 24;

    /// <summary>The work of comparing two sets of paths, beyond a unit for each word.</summary>
    private const int ComparisonWork = 5;

    private readonly int[] bridgeOf;

    public Bridges(int edgeCount, List<int[]> paths, int pivot)
    {
        DisjointSets linked = new(edgeCount);
        foreach (int[] path in paths)
        {
            if (path.Contains(pivot))
            {
                Crossing.Add(path);
                continue;
            }

            Avoiding.Add(path);
            foreach (int edge in path)
            {
                linked.Join(path[0], edge);
            }
        }

        bridgeOf = [.. Enumerable.Repeat(None, edgeCount)];
        for (int edge = 0; edge < edgeCount; edge++)
        {
            if (edge == pivot)
            {
                continue;
            }

            int root = linked.Root(edge);
            if (bridgeOf[root] == None)
            {
                bridgeOf[root] = Edges.Count;
                Edges.Add([]);
            }

            bridgeOf[edge] = bridgeOf[root];
            Edges[bridgeOf[edge]].Add(edge);
        }
    }

    /// <summary>The edges of each bridge.</summary>
    public List<List<int>> Edges { get; } = [];

    public int Count => Edges.Count;

    /// <summary>The paths through the pivot.</summary>
    public List<int[]> Crossing { get; } = [];

    /// <summary>The other paths. Each lies in one bridge.</summary>
    public List<int[]> Avoiding { get; } = [];

    public int Of(int edge) => bridgeOf[edge];

    /// <summary>Where each bridge hangs. Null if no tree has these paths, if they are too many, or at the deadline.</summary>
    public Place[]? Arrange(WorkMeter meter, Deadline deadline)
    {
        int words = Bits.WordsFor(Crossing.Count);
        long mostCrossedEdges = Math.Min(bridgeOf.Length, Crossing.Sum(path => (long)path.Length));
        if (mostCrossedEdges * words > MostWords)
        {
            return null;
        }

        // A bridge hangs from one that all of its paths enter and leave alike. That one has more paths, or as many and fewer exits.
        Traffic[] outward = [.. ListTraffic(words).OrderByDescending(one => one.PathCount).ThenBy(one => one.HasSeveralExits)];
        DisjointSets sides = new(Count);
        for (int k = 0; k < outward.Length; k++)
        {
            meter.Charge((long)outward[k].ByEdge.Length * (outward.Length - k) * (words + ComparisonWork));
            for (int later = k + 1; later < outward.Length; later++)
            {
                bool conflict = outward[k].Parts(outward[later]);
                if (conflict && !sides.TryRelate(outward[k].Bridge, outward[later].Bridge, areOpposite: true))
                {
                    return null;
                }
            }

            if (deadline.Expired)
            {
                return null;
            }
        }

        return Hang(outward, sides);
    }

    /// <summary>The traffic of each bridge that has some.</summary>
    private IEnumerable<Traffic> ListTraffic(int words)
    {
        ulong[]?[] pathsOn = new ulong[bridgeOf.Length][];
        for (int path = 0; path < Crossing.Count; path++)
        {
            foreach (int edge in Crossing[path])
            {
                pathsOn[edge] ??= new ulong[words];
                Bits.Set(pathsOn[edge]!, path, isIn: true);
            }
        }

        for (int bridge = 0; bridge < Count; bridge++)
        {
            ulong[][] byEdge = [.. Edges[bridge].Select(edge => pathsOn[edge]).OfType<ulong[]>()];
            if (byEdge.Length > 0)
            {
                yield return new Traffic(bridge, byEdge);
            }
        }
    }

    /// <summary>Hangs each bridge from the last one on its side that any one of its paths has gone through.</summary>
    private Place[] Hang(Traffic[] outward, DisjointSets sides)
    {
        Place[] places = [.. Enumerable.Repeat(new Place(Side: 0, Parent: None, Way: []), Count)];
        int[][] lastEntered = [[.. Enumerable.Repeat(None, Crossing.Count)], [.. Enumerable.Repeat(None, Crossing.Count)]];
        foreach (Traffic traffic in outward)
        {
            int side = sides.IsOppositeRoot(traffic.Bridge) ? 1 : 0;
            int guide = Bits.Members(traffic.Paths).First();
            int parent = lastEntered[side][guide];
            int[] way = parent == None ? [] : Array.FindAll(Crossing[guide], edge => bridgeOf[edge] == parent);
            places[traffic.Bridge] = new Place(side, parent, way);
            foreach (int path in Bits.Members(traffic.Paths))
            {
                lastEntered[side][path] = traffic.Bridge;
            }
        }

        return places;
    }

    /// <summary>Where a bridge hangs.</summary>
    /// <param name="Side">The end of the pivot, 0 or 1, that it lies beyond.</param>
    /// <param name="Parent">The bridge that it hangs from, or <see cref="None"/>.</param>
    /// <param name="Way">The parent's edges that lie between it and the pivot.</param>
    public sealed record Place(int Side, int Parent, int[] Way);

    /// <summary>The paths through the pivot that enter one bridge.</summary>
    private sealed class Traffic
    {
        public Traffic(int bridge, ulong[][] byEdge)
        {
            Bridge = bridge;
            ByEdge = byEdge;
            Paths = new ulong[byEdge[0].Length];
            foreach (ulong[] onEdge in byEdge)
            {
                for (int k = 0; k < Paths.Length; k++)
                {
                    Paths[k] |= onEdge[k];
                }
            }
        }

        public int Bridge { get; }

        /// <summary>The paths on each edge that has some.</summary>
        public ulong[][] ByEdge { get; }

        public ulong[] Paths { get; }

        public int PathCount => Bits.Count(Paths);

        public bool HasSeveralExits => Parts(this);

        /// <summary>Whether the paths of another bridge go different ways in this one, so that it cannot hang from this one.</summary>
        public bool Parts(Traffic other)
        {
            foreach (ulong[] onEdge in ByEdge)
            {
                if (Bits.Straddles(other.Paths, onEdge))
                {
                    return true;
                }
            }

            return false;
        }
    }
}
