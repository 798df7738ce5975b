namespace Lindisc.Geometry.Euclidean;

/// <summary>A vertex of a <see cref="Polytope"/>. Leaving wall k along an edge leads to neighbour k.</summary>
internal sealed class Vertex(BigInteger[] point, int[] walls)
{
    public BigInteger[] Point { get; } = point;

    public int[] Walls { get; } = walls;

    public Vertex[] Neighbours { get; } = new Vertex[walls.Length];

    /// <summary>The last wall measured here, and its value. A negative one has cut the vertex off.</summary>
    public (int Wall, BigInteger Value) Measured { get; set; }

    public bool IsCutOff => Measured.Value.Sign < 0;
}

/// <summary>
/// A simplex cut down by half-spaces, as the graph of its vertices and edges. A vertex on a new wall counts as inside, as if
/// the wall lay infinitesimally further out. So every vertex lies on as many walls as the rank, though several may coincide.
/// </summary>
internal sealed class Polytope(Deadline deadline)
{
    private readonly Dictionary<BigInteger, (Vertex Vertex, int Slot)> openEdges = [];
    private readonly Stack<Vertex> removed = [];
    private int walls;

    /// <summary>Starts afresh from a simplex, and returns its vertices.</summary>
    public Vertex[] Reset(BigInteger[][] corners)
    {
        walls = corners.Length;
        Vertex[] vertices = new Vertex[walls];
        for (int k = 0; k < walls; k++)
        {
            vertices[k] = new(corners[k], new int[walls - 1]);
        }

        for (int k = 0; k < walls; k++)
        {
            for (int slot = 0; slot < walls - 1; slot++)
            {
                int other = slot < k ? slot : slot + 1;
                (vertices[k].Walls[slot], vertices[k].Neighbours[slot]) = (other, vertices[other]);
            }
        }

        return vertices;
    }

    /// <summary>Cuts by a half-space that excludes the given vertex but not all of them, and returns the new vertices.</summary>
    public List<Vertex> Cut(BigInteger[] function, Vertex excluded)
    {
        int wall = walls++;
        List<Vertex> created = [];
        Measure(excluded, function, wall);
        while (removed.TryPop(out Vertex? outside))
        {
            deadline.ThrowIfExpired();
            for (int slot = 0; slot < outside.Neighbours.Length; slot++)
            {
                Measure(outside.Neighbours[slot], function, wall);
                if (!outside.Neighbours[slot].IsCutOff)
                {
                    created.Add(Shorten(outside, slot, wall));
                }
            }

            Array.Clear(outside.Neighbours);
        }

        return created;
    }

    private void Measure(Vertex vertex, BigInteger[] function, int wall)
    {
        if (vertex.Measured.Wall != wall)
        {
            vertex.Measured = (wall, Homogeneous.Value(function, vertex.Point));
            if (vertex.IsCutOff)
            {
                removed.Push(vertex);
            }
        }
    }

    /// <summary>Ends an edge at the new wall, and joins that end to the new vertices that share all its walls but one.</summary>
    private Vertex Shorten(Vertex outside, int slot, int wall)
    {
        Vertex inside = outside.Neighbours[slot];
        BigInteger[] point = Homogeneous.Crossing(inside.Point, inside.Measured.Value, outside.Point, outside.Measured.Value);
        Vertex end = new(point, [.. outside.Walls]);
        (end.Walls[slot], end.Neighbours[slot]) = (wall, inside);
        inside.Neighbours[Array.IndexOf(inside.Neighbours, outside)] = end;
        BigInteger all = end.Walls.Aggregate(BigInteger.Zero, (set, member) => set + (BigInteger.One << member));
        for (int k = 0; k < end.Walls.Length; k++)
        {
            if (k == slot)
            {
                continue;
            }

            BigInteger edge = all - (BigInteger.One << end.Walls[k]);
            if (openEdges.Remove(edge, out (Vertex Vertex, int Slot) other))
            {
                (end.Neighbours[k], other.Vertex.Neighbours[other.Slot]) = (other.Vertex, end);
            }
            else
            {
                openEdges.Add(edge, (end, k));
            }
        }

        return end;
    }
}
