using Lindisc.Numbers;

namespace Lindisc.Geometry.Euclidean;

/// <summary>
/// Exact questions about the sites, narrowed down on coarse coordinates. These are measured from the bounding box's lower
/// corner in units of a power of two, and rounded down to so few bits that sums of their products fit a <c>long</c>.
/// Each is less than one unit from the truth, which bounds the error of every score.
/// </summary>
internal sealed class SiteIndex
{
    // Among many near ties, a site that is the best of this many serves as well as the best of all.
    private const int SampleSize = 32;

    private readonly BigInteger[][] points;
    private readonly BigInteger[] corner;
    private readonly Deadline deadline;
    private readonly int bits;
    private readonly int shift;

    public SiteIndex(BigInteger[][] points, BigInteger[] corner, BigInteger width, Deadline deadline)
    {
        this.points = points;
        this.corner = corner;
        this.deadline = deadline;
        bits = (58 - Integers.Bits(Dimension)) / 2;
        shift = Integers.Bits(width) - bits;
        int[] coarse = new int[points.Length * Dimension];
        for (int k = 0; k < points.Length; k++)
        {
            Poll(k);
            for (int i = 0; i < Dimension; i++)
            {
                coarse[(k * Dimension) + i] = (int)((points[k][i] - corner[i]) >> shift);
            }
        }

        Tree = new(coarse, Dimension, deadline);
    }

    public int Count => points.Length;

    public int Dimension => corner.Length;

    /// <summary>The coarse sites. A site's number is its place here.</summary>
    public PointTree Tree { get; }

    public BigInteger[] this[int site] => points[Tree.Order[site]];

    /// <summary>The length with the given square in coarse units, rounded down.</summary>
    public int CoarseLength(Rational squared) =>
        (int)Integers.Root((squared.Numerator << Math.Max(0, -2 * shift)) / (squared.Denominator << Math.Max(0, 2 * shift)), 2);

    /// <summary>A fraction in coarse units, roughly.</summary>
    public double Estimate(BigInteger numerator, BigInteger denominator) => Math.Abs(shift) < 500
        ? Math.ScaleB(Doubles.Quotient(numerator, denominator), -shift)
        : Doubles.Quotient(numerator >> shift, denominator);

    /// <summary>The leading bits of a function's coefficients.</summary>
    public int[] CoarseNormal(BigInteger[] function)
    {
        int excess = function[..^1].Max(Integers.Bits) - bits;
        return Array.ConvertAll(function[..^1], coefficient => (int)(coefficient >> excess));
    }

    /// <summary>A half-space that holds the coarse one, normal · x ≥ least.</summary>
    public BigInteger[] InTrueUnits(int[] normal, long least)
    {
        BigInteger[] coefficients = Array.ConvertAll(normal, entry => (BigInteger)entry);
        return [.. coefficients, -Homogeneous.Dot(coefficients, corner) - ((BigInteger)least << shift)];
    }

    /// <summary>The site where a function is least or, if any negative value will do, one where it is low.</summary>
    public (int Site, BigInteger Value) Lowest(BigInteger[] function, bool negativeWillDo = false)
    {
        // Rounding the normal and the site moves a score by less than 2^(bits + 2) for each coordinate.
        LinearScore score = new(CoarseNormal(function));
        List<int> candidates = Tree.AtMost(score, Tree.Lowest(score).Score + ((long)Dimension << (bits + 3)));
        return Least(candidates, site => Homogeneous.Value(function, this[site]), negativeWillDo ? BigInteger.Zero : null);
    }

    /// <summary>Whether a point is close enough to the sites for <see cref="Nearest"/>. Every point of their hull is.</summary>
    public bool Covers(BigInteger[] point) => Array.TrueForAll(Coarse(point), value => value >= 0 && value >> bits == 0);

    /// <summary>
    /// The nearest site or, if the search may stop below some distance, a near one. Distances are squared, and multiplied by
    /// the square of the point's denominator.
    /// </summary>
    public (int Site, BigInteger Value) Nearest(BigInteger[] point, BigInteger? stopBelow = null)
    {
        // Rounding the point and the site moves a distance by less than the root of the dimension.
        DistanceScore score = new(Array.ConvertAll(Coarse(point), value => (int)value));
        long reach = (long)(Integers.Root(Tree.Lowest(score).Score, 2) + Integers.Root(4L * Dimension, 2)) + 2;
        return Least(Tree.AtMost(score, reach * reach), Distance, stopBelow);

        BigInteger Distance(int site)
        {
            ReadOnlySpan<BigInteger> offset = Homogeneous.Move(point, -1, this[site]).AsSpan(..^1);
            return Homogeneous.Dot(offset, offset);
        }
    }

    private BigInteger[] Coarse(BigInteger[] point) =>
        Array.ConvertAll(Homogeneous.Move(point, -1, corner)[..^1], value => Integers.FloorDivide(value >> shift, point[^1]));

    private (int Site, BigInteger Value) Least(List<int> candidates, Func<int, BigInteger> measure, BigInteger? stopBelow)
    {
        (int Site, BigInteger Value) least = default;
        for (int k = 0; k < candidates.Count && !(k >= SampleSize && least.Value < stopBelow); k++)
        {
            Poll(k);
            int site = candidates[Scatter.At(k, candidates.Count)];
            BigInteger value = measure(site);
            least = k == 0 || value < least.Value ? (site, value) : least;
        }

        return least;
    }

    private void Poll(int step)
    {
        if (step % 16 == 0)
        {
            deadline.ThrowIfExpired();
        }
    }
}
