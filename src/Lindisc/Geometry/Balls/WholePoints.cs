using Lindisc.Matrices;

namespace Lindisc.Geometry.Balls;

/// <summary>
/// Points as the searches for a ball want them: distinct, whole, and without the coordinates that are the same in all. They are
/// measured from the first point, so that a cloud far from the origin needs few bits.
/// </summary>
internal sealed class WholePoints
{
    private readonly BigInteger[] origin;
    private readonly int[] varyingAxes;

    public WholePoints(Matrix given)
    {
        Scale = IntegerMatrix.ScaleOf(given);
        BigInteger[][] scaled = IntegerMatrix.Scaled(given, Scale);
        origin = scaled[0];
        varyingAxes = [.. Enumerable.Range(0, origin.Length).Where(axis => Array.Exists(scaled, point => point[axis] != origin[axis]))];
        Points = [.. scaled.Select(FromOrigin).Distinct(new SamePoint())];
    }

    /// <summary>The positive factor that turned the given lengths into these.</summary>
    public Rational Scale { get; }

    public BigInteger[][] Points { get; }

    /// <summary>A point in the coordinates that were given.</summary>
    public Rational[] Restore(Rational[] point)
    {
        Rational[] scaled = Array.ConvertAll(origin, value => (Rational)value);
        for (int k = 0; k < varyingAxes.Length; k++)
        {
            scaled[varyingAxes[k]] += point[k];
        }

        return Array.ConvertAll(scaled, value => value / Scale);
    }

    private BigInteger[] FromOrigin(BigInteger[] point) => Array.ConvertAll(varyingAxes, axis => point[axis] - origin[axis]);

    private sealed class SamePoint : IEqualityComparer<BigInteger[]>
    {
        public bool Equals(BigInteger[]? x, BigInteger[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(BigInteger[] point) => point.Aggregate(0, HashCode.Combine);
    }
}
