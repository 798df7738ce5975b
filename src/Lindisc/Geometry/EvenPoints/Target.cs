namespace Lindisc.Geometry.EvenPoints;

/// <summary>What gives a box its share: the points of a population in it, or else its volume in a cube of some side.</summary>
internal sealed record Target(Cloud? Points, int Side)
{
    public static Target Population(Cloud points) => new(points, points.Count);

    public static Target Cube(int side) => new(null, side);

    /// <summary>The mass of the whole space.</summary>
    public BigInteger Total(int dimension) => Points is null ? BigInteger.Pow(Side, dimension) : Points.Count;

    /// <summary>What no box's error exceeds, whichever points are chosen.</summary>
    public Rational Worst(int count) => Points is null ? count : new Rational((long)count * (Points.Count - count), Points.Count);
}
