using Lindisc.Numbers;

namespace Lindisc.Geometry.Euclidean;

/// <summary>
/// The convex hull of two or more sites, of any rank, whose facets are found only when a point needs to be cut off. The
/// simplex method follows the ray from an inner point to that point. Facets are remembered, and shared among threads.
/// </summary>
internal sealed class HullFacets
{
    // A coarse normal has nearly this many bits, so it would be no shorter than coefficients that have fewer.
    private const int CompactBits = 32;

    private readonly SiteIndex sites;
    private readonly Lock gate = new();

    // A simplex of sites that spans the hull.
    private readonly List<BigInteger[]> corners;
    private readonly BarycentricBasis basis;
    private readonly BigInteger[][] enclosure;

    // Replaced whole when it grows, so that readers need no lock.
    private volatile Facet[] known = [];

    public HullFacets(SiteIndex sites, Deadline deadline)
    {
        this.sites = sites;
        corners = [sites[0]];
        basis = BarycentricBasis.OfPoint(sites.Dimension, deadline);
        for (int axis = 0; axis < sites.Dimension && corners.Count < sites.Count; axis++)
        {
            ExtendSimplex(axis);
        }

        Inner = [.. SumOfCorners(_ => 1), corners.Count];
        enclosure = EnclosingSimplex();
    }

    /// <summary>A point of the relative interior.</summary>
    public BigInteger[] Inner { get; }

    /// <summary>
    /// Where the caller knows one, gives a tighter <see cref="EnclosureAround"/> for a point, by its place among those given.
    /// </summary>
    public Func<int, BigInteger[][]>? KnownEnclosure { get; init; }

    /// <summary>The vertices of a simplex of the same rank that holds the hull, measured from a site.</summary>
    public BigInteger[][] EnclosureAround(int site) =>
        KnownEnclosure?.Invoke(sites.Tree.Order[site]) ?? Array.ConvertAll(enclosure, corner => Homogeneous.Subtract(corner, sites[site]));

    /// <summary>The known facet that seems to cut deepest below a point, given by its offset from a site in coarse units.</summary>
    public Facet? Propose(int site, ReadOnlySpan<double> offset)
    {
        ReadOnlySpan<int> origin = sites.Tree[site];
        Facet? deepest = null;
        double greatestDepth = 0;
        foreach (Facet facet in known)
        {
            double violation = facet.Least;
            for (int i = 0; i < offset.Length; i++)
            {
                violation -= facet.Normal[i] * (origin[i] + offset[i]);
            }

            if (violation > greatestDepth * facet.NormalLength)
            {
                greatestDepth = violation / facet.NormalLength;
                deepest = facet;
            }
        }

        return deepest;
    }

    /// <summary>A facet that cuts off a point of the hull's affine span, or null if the point is in the hull.</summary>
    public BigInteger[]? Separate(BigInteger[] point)
    {
        Facet? seen = Array.Find(known, facet => Homogeneous.Value(facet.Function, point).Sign < 0);
        if (seen is not null)
        {
            return seen.Function;
        }

        // With the inner point for this corner, the point's other coordinates are not negative. Each exchange keeps them so.
        int apex = Enumerable.Range(0, corners.Count).MinBy(k => Homogeneous.Value(basis[k], point));
        BarycentricBasis simplex = basis.Copy();
        simplex.Exchange(apex, Inner);
        BigInteger[][] targets = [point, .. corners.Where((_, k) => k != apex)];

        // While the point is beyond the face opposite the apex, that face is either a facet or has a site beyond it too.
        while (Homogeneous.Value(simplex[apex], point).Sign < 0)
        {
            SiteValue beyond = sites.Lowest(simplex[apex], negativeWillDo: true);
            if (beyond.Value.Sign >= 0)
            {
                BigInteger[] facet = simplex[apex];
                Integers.DivideByCommonFactor(facet);
                Remember(facet);
                return facet;
            }

            BigInteger[] entering = sites[beyond.Site];
            simplex.Exchange(simplex.LeavingCorner(entering, targets), entering);
        }

        return null;
    }

    /// <summary>Adds the site that lies furthest from the simplex's span along an axis, unless none leaves the span.</summary>
    private void ExtendSimplex(int axis)
    {
        BigInteger[] height = HeightAboveCorners(axis);
        BigInteger[] depth = Array.ConvertAll(height, BigInteger.Negate);
        SiteValue lowest = sites.Lowest(height);
        SiteValue highest = sites.Lowest(depth);
        if (lowest.Value < highest.Value)
        {
            AddCorner(lowest.Site, depth);
        }
        else if (!highest.Value.IsZero)
        {
            AddCorner(highest.Site, height);
        }
        else if (sites.Dimension <= CellFilter.MostDimensions)
        {
            // The hull lies in a hyperplane. The filter works in the whole space, and needs both sides of it as facets.
            Remember(height);
            Remember(depth);
        }
    }

    private void AddCorner(int site, BigInteger[] function)
    {
        corners.Add(sites[site]);
        basis.AddCorner(sites[site], function);
    }

    /// <summary>A coordinate less its interpolation between the corners, times the determinant.</summary>
    private BigInteger[] HeightAboveCorners(int axis)
    {
        BigInteger[] height = new BigInteger[sites.Dimension + 1];
        height[axis] = basis.Determinant;
        for (int k = 0; k < corners.Count; k++)
        {
            for (int i = 0; i < height.Length; i++)
            {
                height[i] -= corners[k][axis] * basis[k][i];
            }
        }

        return height;
    }

    /// <summary>The simplex in which each barycentric coordinate is at least its least value on the sites, rounded down.</summary>
    private BigInteger[][] EnclosingSimplex()
    {
        BigInteger[] least = new BigInteger[basis.Count];
        BigInteger rest = BigInteger.One;
        for (int k = 0; k < least.Length; k++)
        {
            least[k] = Integers.FloorDivide(sites.Lowest(basis[k]).Value, basis.Determinant);
            rest -= least[k];
        }

        // At a vertex every coordinate is least but one, which takes the rest of their sum of 1.
        BigInteger[] common = SumOfCorners(k => least[k]);
        BigInteger[][] vertices = new BigInteger[corners.Count][];
        for (int k = 0; k < vertices.Length; k++)
        {
            vertices[k] = [.. corners[k].Zip(common, (own, shared) => (rest * own) + shared), 1];
        }

        return vertices;
    }

    private BigInteger[] SumOfCorners(Func<int, BigInteger> weight)
    {
        BigInteger[] sum = new BigInteger[sites.Dimension];
        for (int k = 0; k < corners.Count; k++)
        {
            for (int axis = 0; axis < sum.Length; axis++)
            {
                sum[axis] += corners[k][axis] * weight(k);
            }
        }

        return sum;
    }

    private void Remember(BigInteger[] function)
    {
        int[] normal = sites.CoarseNormal(function);

        // A site is less than one unit from its coarse place on each axis.
        long roundingError = normal.Sum(entry => Math.Abs((long)entry));
        long least = sites.Tree.Lowest(new LinearScore(normal)).Score - roundingError;
        double length = Math.Sqrt(normal.Sum(entry => (double)entry * entry));
        bool isCompact = function[..^1].Max(Integers.Bits) < CompactBits;
        Facet facet = new(function, isCompact ? function : sites.InTrueUnits(normal, least), normal, least, length);
        lock (gate)
        {
            known = [.. known, facet];
        }
    }
}
