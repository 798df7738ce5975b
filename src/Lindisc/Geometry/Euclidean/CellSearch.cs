namespace Lindisc.Geometry.Euclidean;

/// <summary>
/// Finds the point furthest from a site in its Voronoi cell within the hull, if that beats the best ball. A polytope around the
/// cell is cut, furthest vertex first, until each vertex is within the best radius. A vertex that no bisector and no facet cuts
/// off is the centre of a better ball. Doubles only choose among the cuts. Coordinates are measured from the site.
/// </summary>
internal sealed class CellSearch(SiteIndex sites, HullFacets hull, BestBall best, int threads, Deadline deadline)
{
    private readonly Polytope polytope = new(Polytope.MostVertices(sites.Dimension, threads), deadline);
    private readonly PriorityQueue<Candidate, double> pending = new();
    private readonly Scored[] neighbours = new Scored[NeighbourCount(sites)];

    public void Run(int site)
    {
        sites.Tree.Lowest(new DistanceScore([.. sites.Tree[site]]), neighbours);
        Enqueue(polytope.Reset(hull.EnclosureAround(site)));
        while (pending.Count > 0)
        {
            Candidate furthest = pending.Dequeue();
            if (furthest.Vertex.IsCutOff)
            {
                continue;
            }

            deadline.ThrowIfExpired();
            BigInteger[] point = furthest.Vertex.Point;
            BigInteger squared = Homogeneous.SquaredLength(point);
            if (!best.IsBeatenBy(squared, point[^1]))
            {
                continue;
            }

            BigInteger[]? cut = GuessCut(site, furthest) ?? FindCut(site, point, squared);
            if (cut is null)
            {
                best.Offer(Homogeneous.Add(point, sites[site]), squared);
            }
            else
            {
                Enqueue(polytope.Cut(cut, furthest.Vertex));
            }
        }
    }

    /// <summary>The site itself, and more neighbours in more dimensions. They only suggest cuts, so any number is correct.</summary>
    private static long NeighbourCount(SiteIndex sites) => Math.Min(sites.Count, 1 + (2 * sites.Dimension * (sites.Dimension + 1L)));

    private static bool CutsOff(BigInteger[] function, Vertex vertex) => Homogeneous.Value(function, vertex.Point).Sign < 0;

    private void Enqueue(IEnumerable<Vertex> vertices)
    {
        foreach (Vertex vertex in vertices)
        {
            double[] estimate = new double[sites.Dimension];
            double squared = 0;
            for (int i = 0; i < estimate.Length; i++)
            {
                estimate[i] = sites.Estimate(vertex.Point[i], vertex.Point[^1]);
                squared += estimate[i] * estimate[i];
            }

            pending.Enqueue(new Candidate(vertex, estimate), -squared);
        }
    }

    /// <summary>Tries a bisector with a neighbour, and then the known facets. Null if neither guess cuts the vertex off.</summary>
    private BigInteger[]? GuessCut(int site, Candidate candidate)
    {
        if (FirstNeighbourOnTheWay(site, candidate.Estimate) is int neighbour)
        {
            BigInteger[] bisector = Bisector(site, neighbour);
            if (CutsOff(bisector, candidate.Vertex))
            {
                return bisector;
            }
        }

        if (hull.Propose(site, candidate.Estimate) is Facet facet)
        {
            BigInteger[] function = FromSite(site, facet.Compact);
            if (CutsOff(function, candidate.Vertex))
            {
                return function;
            }
        }

        return null;
    }

    /// <summary>The neighbour whose bisector the segment from the site to a point crosses first, if it crosses any.</summary>
    private int? FirstNeighbourOnTheWay(int site, double[] estimate)
    {
        // A point's projection on the step to a neighbour is one half at their bisector.
        double greatestProjection = 0.5;
        int? first = null;
        foreach ((int other, long squared) in neighbours)
        {
            double product = 0;
            for (int i = 0; i < estimate.Length; i++)
            {
                product += estimate[i] * (sites.Tree[other][i] - sites.Tree[site][i]);
            }

            if (product > greatestProjection * squared)
            {
                greatestProjection = product / squared;
                first = other;
            }
        }

        return first;
    }

    /// <summary>A bisector or a facet that cuts the point off. Null proves that the point is in the cell and in the hull.</summary>
    private BigInteger[]? FindCut(int site, BigInteger[] point, BigInteger squared)
    {
        BigInteger[] absolute = Homogeneous.Add(point, sites[site]);
        if (sites.Covers(absolute))
        {
            SiteValue nearest = sites.Nearest(absolute, stopBelow: squared);
            if (nearest.Value < squared)
            {
                return Bisector(site, nearest.Site);
            }
        }

        BigInteger[]? facet = hull.Separate(absolute);
        return facet is null ? null : FromSite(site, facet);
    }

    /// <summary>The same function, of coordinates that are measured from a site.</summary>
    private BigInteger[] FromSite(int site, BigInteger[] function) => [.. function.AsSpan(..^1), Homogeneous.Value(function, sites[site])];

    /// <summary>The half-space of the points that are no further from the site than from the other.</summary>
    private BigInteger[] Bisector(int site, int other)
    {
        BigInteger[] function = new BigInteger[sites.Dimension + 1];
        for (int i = 0; i < sites.Dimension; i++)
        {
            BigInteger step = sites[site][i] - sites[other][i];
            function[i] = 2 * step;
            function[^1] += step * step;
        }

        return function;
    }

    /// <summary>A vertex that may be a centre, and roughly where it is, in coarse units.</summary>
    private readonly record struct Candidate(Vertex Vertex, double[] Estimate);
}
