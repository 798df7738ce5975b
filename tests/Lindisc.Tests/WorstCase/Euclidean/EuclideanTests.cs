using static Lindisc.Tests.Support.LatticeOracle;

namespace Lindisc.Tests.WorstCase.Euclidean;

public class EuclideanTests
{
    private static readonly ComputeOptions Euclidean = new() { Norm = BallNorm.Euclidean };

    [Fact]
    public void TheCoveringRadiusIsTheOneThatBruteForceFinds() => ForSeeds(80, random =>
    {
        // Entries of ±1 give many reflections.
        int rank = random.Next(1, 4);
        Rational[][] basis = Basis(random, rank + random.Next(3), rank, most: random.Next(1, rank == 3 ? 3 : 6));
        Rational[][] given = Skewed(basis, random, random.Next(2));
        ComputeResult result = CoveringRadius.Compute(Matrix.FromRows(given), Euclidean, Token);
        Assert.Equal(SquaredRadius(basis), result.Value);
        Assert.Equal(result.Value, DistanceTo(basis, Times(given, result.DeepHole), BallNorm.Euclidean));
    });

    [Fact]
    public void LindiscIsTheLargestEmptyBallOfTheSubsetSums() => ForAll(AwkwardMatrices(3, 7), 100, rows =>
    {
        List<Rational[]> sums = BruteForce.SubsetSums(rows);
        ComputeResult result = LinearDiscrepancy.Compute(Matrix.FromRows(rows), Euclidean, Token);
        Assert.Equal(EmptyBall.Find(Matrix.FromRows([.. sums]), BallNorm.Euclidean, null, Token).Value, result.Value);
        Assert.All(result.DeepHole, weight => Assert.InRange(weight, 0, 1));
        Rational[] hole = Times(rows, result.DeepHole);
        Assert.Equal(result.Value, sums.Min(sum => Length(sum.Zip(hole, (a, b) => a - b), BallNorm.Euclidean)));
    });

    [Theory]
    [InlineData(Quantity.CoveringRadius, 5, 5)]
    [InlineData(Quantity.LinearDiscrepancy, 3, 9)]
    public void TheUpperBoundTightensBeforeTheEndAndNeverCrossesTheValue(Quantity quantity, int rows, int columns)
    {
        Matrix matrix = MatrixFamilies.Random(rows, columns, -30, 30, seed: 1);
        List<SearchProgress> seen = [];
        ComputeOptions options = Euclidean with { Progress = seen.Add, Threads = 1 };
        ComputeResult result = quantity == Quantity.CoveringRadius
            ? CoveringRadius.Compute(matrix, options, Token)
            : LinearDiscrepancy.Compute(matrix, options, Token);
        Assert.All(seen, progress => Assert.InRange(result.Value.Value, progress.Lower, progress.Upper));
        Assert.True(seen.DistinctBy(progress => progress.Upper).Count() > 2);
    }

    [Theory]
    [InlineData("1", true)]
    [InlineData("0.999", false)]
    [InlineData("-1", false)]
    public void AThresholdIsOnTheRadiusAndNotItsSquare(string threshold, bool holds) => Assert.Equal(
        holds, CoveringRadius.Compute(MatrixFamilies.RootLatticeE(8), Euclidean with { AtMost = Rational.Parse(threshold) }, Token).AtMost);

    [Fact]
    public void ACertificateIsRefused() => Assert.Contains("no certificate", Assert.Throws<NotSupportedException>(
        () => LinearDiscrepancy.Compute(MatrixFamilies.Hadamard(2), Euclidean with { Certificate = Stream.Null }, Token)).Message);
}
