using System.Diagnostics;

namespace Lindisc.Geometry.Euclidean;

/// <summary>
/// A simplex cut down by half-spaces, as the graph of its vertices and edges: the double description method (Motzkin, Raiffa, Thompson
/// and Thrall, 1953). A vertex on the boundary of a new half-space counts as inside, as if that lay infinitesimally further out. So
/// as many constraints as the rank are tight at every vertex, though several vertices may coincide.
/// </summary>
internal sealed class Polytope(long mostVertices, Deadline deadline)
{
    // A vertex has three arrays, and for each axis a big integer with its digits, a constraint and a neighbour.
    private const int BytesPerVertex = 300, BytesPerAxis = 64;

    // During a cut, the new edges with one end found so far. An edge's key has a bit for each constraint that is tight along it.
    private readonly Dictionary<BigInteger, EdgeEnd> openEdges = [];

    // During a cut, the vertices that it has cut off and whose edges are still to be followed.
    private readonly Stack<Vertex> cutOff = [];
    private int constraintCount;
    private long vertexCount;

    /// <summary>The vertices that each of some threads may hold, so that together they take at most half of the memory.</summary>
    public static long MostVertices(int dimension, int threads) =>
        GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / threads / (BytesPerVertex + (BytesPerAxis * dimension));

    /// <summary>Starts afresh from a simplex, and returns its vertices. Constraint k is the facet opposite corner k.</summary>
    public Vertex[] Reset(BigInteger[][] corners)
    {
        constraintCount = corners.Length;
        vertexCount = corners.Length;
        int rank = corners.Length - 1;
        Vertex[] vertices = new Vertex[corners.Length];
        for (int k = 0; k < vertices.Length; k++)
        {
            vertices[k] = new Vertex(corners[k], new int[rank]);
        }

        for (int k = 0; k < vertices.Length; k++)
        {
            for (int slot = 0; slot < rank; slot++)
            {
                int other = slot < k ? slot : slot + 1;
                vertices[k].Constraints[slot] = other;
                vertices[k].Neighbours[slot] = vertices[other];
            }
        }

        return vertices;
    }

    /// <summary>Cuts by a half-space that excludes the given vertex but not all of them, and returns the new vertices.</summary>
    /// <exception cref="InsufficientMemoryException">There would be too many vertices. The polytope is then of no more use.</exception>
    public List<Vertex> Cut(BigInteger[] function, Vertex excluded)
    {
        int constraint = constraintCount;
        constraintCount++;
        Evaluate(excluded, function, constraint);
        Debug.Assert(excluded.IsCutOff, "The half-space excludes the vertex.");
        List<Vertex> created = [];
        while (cutOff.TryPop(out Vertex? outside))
        {
            deadline.ThrowIfExpired();
            vertexCount--;
            if (vertexCount + created.Count > mostVertices)
            {
                throw new InsufficientMemoryException();
            }

            for (int slot = 0; slot < outside.Neighbours.Length; slot++)
            {
                Vertex neighbour = outside.Neighbours[slot];
                Evaluate(neighbour, function, constraint);
                if (!neighbour.IsCutOff)
                {
                    Vertex end = ShortenEdge(outside, slot, constraint);
                    JoinNewEdges(end, slot);
                    created.Add(end);
                }
            }

            // The caller may still hold this vertex, which must not keep the others alive.
            Array.Clear(outside.Neighbours);
        }

        Debug.Assert(created.Count > 0, "Some vertex remains.");
        Debug.Assert(openEdges.Count == 0, "Every new edge has two ends.");
        vertexCount += created.Count;
        return created;
    }

    /// <summary>Ends the edge from a vertex that is cut off where the new constraint is tight, and returns that end.</summary>
    private static Vertex ShortenEdge(Vertex outside, int slot, int constraint)
    {
        Vertex inside = outside.Neighbours[slot];
        BigInteger[] point = Homogeneous.Crossing(inside.Point, inside.Slack, outside.Point, outside.Slack);
        Vertex end = new(point, [.. outside.Constraints]);
        end.Constraints[slot] = constraint;
        end.Neighbours[slot] = inside;
        int slotBack = Array.IndexOf(inside.Neighbours, outside);
        Debug.Assert(slotBack >= 0, "An edge is known at both its ends.");
        inside.Neighbours[slotBack] = end;
        return end;
    }

    private void Evaluate(Vertex vertex, BigInteger[] function, int constraint)
    {
        if (vertex.Evaluated == constraint)
        {
            return;
        }

        vertex.Evaluated = constraint;
        vertex.Slack = Homogeneous.Value(function, vertex.Point);
        if (vertex.IsCutOff)
        {
            cutOff.Push(vertex);
        }
    }

    /// <summary>Joins a new vertex to the other new ones that share all its constraints but one.</summary>
    private void JoinNewEdges(Vertex vertex, int shortenedSlot)
    {
        BigInteger tight = BigInteger.Zero;
        foreach (int constraint in vertex.Constraints)
        {
            tight += BigInteger.One << constraint;
        }

        for (int slot = 0; slot < vertex.Constraints.Length; slot++)
        {
            if (slot == shortenedSlot)
            {
                continue;
            }

            BigInteger edge = tight - (BigInteger.One << vertex.Constraints[slot]);
            if (openEdges.Remove(edge, out EdgeEnd other))
            {
                vertex.Neighbours[slot] = other.Vertex;
                other.Vertex.Neighbours[other.Slot] = vertex;
            }
            else
            {
                openEdges.Add(edge, new EdgeEnd(vertex, slot));
            }
        }
    }

    private readonly record struct EdgeEnd(Vertex Vertex, int Slot);
}
