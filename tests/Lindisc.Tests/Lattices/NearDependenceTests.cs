namespace Lindisc.Tests.Lattices;

public class NearDependenceTests
{
    [Theory]
    [InlineData(BallNorm.Infinity)]
    [InlineData(BallNorm.Euclidean)]
    public void ARoundingErrorIsReportedOnlyAmongDecimals(BallNorm norm)
    {
        Assert.Equal(new Rational(1, 1_000_000), Find(new(866_025, 1_000_000), new(1_732_051, 1_000_000)));
        Assert.Null(Find(new(866_025, 1_000_000), new(1_732_050, 1_000_000)));
        Assert.Null(Find(new(1000, 1001), new(2001, 1001)));

        Rational? Find(params Rational[] row) =>
            CoveringRadius.Compute(Matrix.FromRows([row]), new ComputeOptions { Norm = norm }, Token).NearDependence;
    }
}
