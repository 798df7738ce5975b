using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;
using Lindisc.Matrices;

namespace Lindisc.Tests.Covering.Sites;

public class ColumnSearchTests
{
    /// <summary>The three sizes take the search through 64-bit, 128-bit and unbounded integers.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(60)]
    [InlineData(200)]
    public void ASubsetSumIsFoundExactlyIfTheBoxHoldsOne(int shift) => ForSeeds(100, random =>
    {
        int m = random.Next(1, 4), n = random.Next(1, 8);
        BigInteger[][] rows = Table(m, n, () => (BigInteger)random.Next(-9, 10) << shift);
        BigInteger[] least = Table(1, m, () => (BigInteger)random.Next(-12, 8) << shift)[0];
        IntegerBox box = new(least, Array.ConvertAll(least, side => side + ((BigInteger)random.Next(7) << shift)));

        bool[] found = ColumnSearch.Find(new IntegerMatrix(rows, 1), box, proof: null, Deadline.Never);
        Assert.Equal(Enumerable.Range(0, 1 << n).Any(subset => IsInBox(j => ((subset >> j) & 1) == 1)), found is not null);
        Assert.True(found is null || IsInBox(j => found[j]));

        bool IsInBox(Func<int, bool> takes) => rows
            .Select(row => row.Where((_, j) => takes(j)).Aggregate(BigInteger.Zero, BigInteger.Add))
            .Select((sum, i) => box.Least[i] <= sum && sum <= box.Greatest[i])
            .All(holds => holds);
    });
}
