using Lindisc.Graphs;
using Lindisc.Numbers;

namespace Lindisc.Bounds.Unimodular;

/// <summary>
/// Finds a tree in which given sets of edges are paths, by Tutte's method (1960). An inner edge is taken for a pivot, each of its
/// <see cref="Bridges"/> is realised with a copy of the pivot as a leaf, and the trees are glued. Edge e has the ends 2e and 2e + 1.
/// </summary>
internal sealed class GraphRealization(WorkMeter meter, Deadline deadline)
{
    /// <summary>Of any three edges of a path, one is an inner edge. Paths with fewer all fit a star.</summary>
    private const int Candidates = 3;

    /// <summary>The work of one entry of a path, in finding the bridges or in dealing the paths out to them.</summary>
    private const int EntryWork = 10;

    /// <summary>The same for one edge or one path, which each cost an allocation.</summary>
    private const int ItemWork = 50;

    /// <summary>Pivots at random tend to halve the tree, whatever the order of the paths. The seed is fixed.</summary>
    private readonly RandomSource random = new(0);

    private readonly Stack<Builder> waiting = [];
    private readonly List<int[]> stars = [];
    private readonly List<Gluing> gluings = [];

    /// <summary>The number of edges, with the copies of pivots.</summary>
    private int edgesSoFar;

    /// <summary>The vertex at each end of each edge, numbered from 0. Null if there is no such tree, or the search gave up.</summary>
    public int[]? Find(int edgeCount, int[][] paths)
    {
        edgesSoFar = edgeCount;
        waiting.Push(new Builder([.. Enumerable.Range(0, edgeCount)], [.. paths]));
        while (waiting.TryPop(out Builder? builder))
        {
            if (deadline.Expired || !TryDivide(builder))
            {
                return null;
            }
        }

        return Assemble(edgeCount);
    }

    private static int End(int edge, int side) => (2 * edge) + side;

    /// <summary>Joins the trees of a pivot's bridges, which are complete by now.</summary>
    private static void Glue(Gluing gluing, DisjointSets vertices)
    {
        // A copy of the pivot is a leaf, and its other end is the root of the bridge.
        int[] roots = Array.ConvertAll(gluing.Copies, copy => vertices.Root(End(copy, vertices.IsAlone(End(copy, 0)) ? 1 : 0)));
        int[] anchors = Array.ConvertAll(gluing.Places, Anchor);
        for (int bridge = 0; bridge < roots.Length; bridge++)
        {
            vertices.Join(roots[bridge], anchors[bridge]);
        }

        int Anchor(Bridges.Place place)
        {
            if (place.Parent == Bridges.None)
            {
                return End(gluing.Pivot, place.Side);
            }

            // Every vertex but the way's last comes twice, and cancels.
            int last = roots[place.Parent];
            foreach (int edge in place.Way)
            {
                last ^= vertices.Root(End(edge, 0)) ^ vertices.Root(End(edge, 1));
            }

            return last;
        }
    }

    /// <summary>Each bridge's part of each path. In a bridge, edges count from 0, and the pivot comes last.</summary>
    private static List<int[]>[] DealPaths(Bridges bridges, int edgeCount)
    {
        int[] numberInBridge = new int[edgeCount];
        foreach (List<int> edges in bridges.Edges)
        {
            for (int k = 0; k < edges.Count; k++)
            {
                numberInBridge[edges[k]] = k;
            }
        }

        List<int[]>[] dealt = [.. bridges.Edges.Select(_ => new List<int[]>())];
        foreach (int[] path in bridges.Avoiding)
        {
            dealt[bridges.Of(path[0])].Add(Array.ConvertAll(path, edge => numberInBridge[edge]));
        }

        foreach (int[] path in bridges.Crossing)
        {
            foreach (IGrouping<int, int> part in path.Where(NeedsPaths).GroupBy(bridges.Of))
            {
                dealt[part.Key].Add([.. part.Select(edge => numberInBridge[edge]), bridges.Edges[part.Key].Count]);
            }
        }

        return dealt;

        // A bridge of one edge makes a star with the pivot in any case.
        bool NeedsPaths(int edge) => bridges.Of(edge) != Bridges.None && bridges.Edges[bridges.Of(edge)].Count > 1;
    }

    /// <summary>Solves a problem by a star, or puts smaller ones in its place. False if it can do neither.</summary>
    private bool TryDivide(Builder builder)
    {
        List<int[]> longPaths = builder.Paths.FindAll(path => path.Length >= Candidates);
        if (longPaths.Count == 0)
        {
            stars.Add(builder.Edges);
            return true;
        }

        long passWork = builder.Paths.Sum(path => ItemWork + ((long)EntryWork * path.Length)) + ((long)ItemWork * builder.Edges.Length);
        int[] chosen = longPaths[random.Next(longPaths.Count)];
        int start = random.Next(chosen.Length);
        for (int k = 0; k < Candidates; k++)
        {
            meter.Charge(passWork);
            int pivot = chosen[(start + k) % chosen.Length];
            Bridges bridges = new(builder.Edges.Length, builder.Paths, pivot);
            if (bridges.Count > 1)
            {
                meter.Charge(passWork);
                return TryDivideAt(builder, pivot, bridges);
            }
        }

        return false;
    }

    private bool TryDivideAt(Builder builder, int pivot, Bridges bridges)
    {
        if (bridges.Arrange(meter, deadline) is not Bridges.Place[] places)
        {
            return false;
        }

        int[] copies = [.. Enumerable.Range(edgesSoFar, bridges.Count)];
        edgesSoFar += bridges.Count;
        List<int[]>[] paths = DealPaths(bridges, builder.Edges.Length);
        for (int bridge = 0; bridge < bridges.Count; bridge++)
        {
            waiting.Push(new Builder([.. bridges.Edges[bridge].Select(Name), copies[bridge]], paths[bridge]));
        }

        gluings.Add(new Gluing(Name(pivot), copies, Array.ConvertAll(places, place => place with { Way = [.. place.Way.Select(Name)] })));
        return true;

        int Name(int edge) => builder.Edges[edge];
    }

    private int[] Assemble(int edgeCount)
    {
        DisjointSets vertices = new(2 * edgesSoFar);
        foreach (int[] star in stars)
        {
            foreach (int edge in star)
            {
                vertices.Join(End(star[0], 0), End(edge, 0));
            }
        }

        // A bridge was divided after the problem that it came from, so it is glued before.
        for (int k = gluings.Count - 1; k >= 0; k--)
        {
            Glue(gluings[k], vertices);
        }

        Dictionary<int, int> numbers = [];
        int[] ends = new int[2 * edgeCount];
        for (int end = 0; end < ends.Length; end++)
        {
            int root = vertices.Root(end);
            numbers.TryAdd(root, numbers.Count);
            ends[end] = numbers[root];
        }

        return ends;
    }

    /// <summary>Some edges, and the paths that they have to form. A path names edges by their positions here.</summary>
    private sealed record Builder(int[] Edges, List<int[]> Paths);

    /// <summary>A pivot, with its copy in each bridge and each bridge's place.</summary>
    private sealed record Gluing(int Pivot, int[] Copies, Bridges.Place[] Places);
}
