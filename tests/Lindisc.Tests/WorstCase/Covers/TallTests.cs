using static Lindisc.Tests.Support.Certificates;

namespace Lindisc.Tests.WorstCase.Covers;

public class TallTests
{
    [Theory]
    [InlineData(20)]
    [InlineData(70)]
    public void BothSourcesOfSitesProveTheSameValueInVersionOne(int rowCount) => ForSeeds(6, random =>
    {
        Matrix matrix = Matrix.FromRows(Integers(random, rowCount, 3, -9, 9));
        (ComputeResult listed, string proof) = ProveAndVerify(matrix, new() { Threads = 1, Method = ComputeMethod.Listed });
        (ComputeResult onDemand, _) = ProveAndVerify(matrix, new() { Threads = 2, Method = ComputeMethod.OnDemand });
        Assert.Equal((listed.Upper, listed.Upper, listed.Upper), (listed.Lower, onDemand.Lower, onDemand.Upper));
        Assert.StartsWith("lindisc-certificate 1\n", proof);
    });
}
