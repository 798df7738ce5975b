using Lindisc.Numbers;

namespace Lindisc.Tests.Numbers;

public sealed class PackedDecimalsTests
{
    [Theory]
    [InlineData(1, true)]
    [InlineData(9, true)]
    [InlineData(30, false)]
    public void PackedDecimalsReadAsPlainOnesDo(int spread, bool fits)
    {
        Random random = new(spread);
        RationalVectorBuilder builder = new(200);
        for (int k = 0; k < 200; k++)
        {
            double value = k == 7 ? 0 : (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-spread, spread + 1));
            builder.Set(k, ShortestDecimal.Of(value));
        }

        RationalVector plain = builder.Build(cause => new ArgumentException(cause));
        RationalVector packed = builder.Finish(cause => new ArgumentException(cause));
        int[] some = [199, 7, 0, 7, 31];
        Assert.Equal(fits, packed is PackedDecimals);
        Assert.Equal((plain.Bits, plain.Denominator, true, false), (packed.Bits, packed.Denominator, packed.IsZero(7), packed.IsZero(8)));
        Assert.Equal(plain.Numerators<BigInteger>(), packed.Numerators<BigInteger>());
        Assert.Equal(plain.Select(some).ToArray(), packed.Select(some).ToArray());
        Assert.Equal(Doubles(plain), Doubles(packed));

        double[] Doubles(RationalVector vector)
        {
            double[] doubles = new double[200];
            vector.CopyNormalised(10, doubles.AsSpan(10));
            vector.GatherNormalised(some, doubles, stride: 2);
            return doubles;
        }
    }
}
