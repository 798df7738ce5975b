using Lindisc.Geometry.Cubes;

namespace Lindisc.Tests.Geometry.Cubes;

public class ExtremeTreeTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(60)]
    public void TheTreeAgreesWithAScan(int bits) => ForSeeds(40, random =>
    {
        int dimension = random.Next(1, 5);
        long[][] points = Table(random.Next(1, 300), dimension, () => random.NextInt64(-1L << bits, 1L << bits));
        long[] direction = Table(1, dimension, () => random.NextInt64(-1L << 48, 1L << 48))[0];
        Int128[] values = Array.ConvertAll(points, point => point.Zip(direction, Math.BigMul).Aggregate((sum, term) => sum + term));
        ExtremeTree tree = new([.. points.SelectMany(point => point)], dimension);

        PointValue best = tree.Greatest(direction);
        Assert.Equal(values.Max(), best.Value);
        Assert.Equal(best.Value, values[best.Index]);
        Assert.Equal(Enumerable.Range(0, values.Length).Where(k => values[k] > values[0]), tree.Above(direction, values[0]).Order());
    });
}
