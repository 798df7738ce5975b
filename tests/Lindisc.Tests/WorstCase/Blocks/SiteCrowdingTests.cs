using Lindisc.Matrices;
using Lindisc.WorstCase.Blocks;

namespace Lindisc.Tests.WorstCase.Blocks;

public class SiteCrowdingTests
{
    private const int Size = 18;

    private readonly IntegerMatrix matrix = IntegerMatrix.From(Matrix.FromRows(Integers(new Random(1), Size, Size, -9, 9)));

    [Fact]
    public void TheEstimateRisesFromNoSiteToAll()
    {
        SiteCrowding crowding = new(matrix, 1 << Size);
        long[] estimates = [.. Enumerable.Range(0, (9 * Size) + 1).Select(radius => crowding.Within(radius))];
        Assert.Equal(0, estimates[0]);
        Assert.Equal(1 << Size, estimates[^1]);
        Assert.Equal(estimates.Order(), estimates);
    }

    [Theory]
    [InlineData(10, ComputeMethod.Listed)]
    [InlineData(45, ComputeMethod.OnDemand)]
    public void SitesAreListedUnlessACubeHoldsTooMany(int radius, ComputeMethod expected) =>
        Assert.Equal(expected, SiteChoice.For(matrix, rank: Size, ComputeMethod.Auto, radius));
}
