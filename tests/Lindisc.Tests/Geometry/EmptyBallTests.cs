namespace Lindisc.Tests.Geometry;

public class EmptyBallTests
{
    public static TheoryData<string, string, string> KnownValues => [.. Expected("ball").Select(row => (row[0], row[1], row[2]))];

    [Theory]
    [MemberData(nameof(KnownValues))]
    public void KnownRadiiAreReproduced(string file, string radius, string radiusSquared)
    {
        Assert.Equal(radius, Shell.Run("empty-ball", Data($"ball/{file}"), "--json")["radius"]);
        Assert.Equal(radiusSquared, Shell.Run("empty-ball", Data($"ball/{file}"), "--norm", "2", "--json")["radiusSquared"]);
    }

    [Fact]
    public void TheCubeIsThatOfBruteForce() => ForAll(AwkwardMatrices(3, 6), 200, columns =>
    {
        List<Rational[]> points = [.. columns[0].Select((_, k) => columns.Select(column => column[k]).ToArray())];
        BallResult ball = EmptyBall.Find(Matrix.FromRows([.. points]), BallNorm.Infinity, null, Token);
        IEnumerable<Rational[]> edges = BruteForce.Choose([.. points], 2).Select(pair => pair[0].Zip(pair[1], (a, b) => a - b).ToArray());
        Assert.Equal(BruteForce.LargestEmptyCube(points, edges), ball.Value);
        Assert.Equal(ball.Value, BruteForce.Distance(ball.Center, points));
    });

    [Fact]
    public void TheCubeAmongSubsetSumsIsTheLinearDiscrepancy() => ForSeeds(20, random =>
    {
        Rational[][] rows = Integers(random, random.Next(2, 5), 8, -30, 30);
        Assert.Equal(
            LinearDiscrepancy.Compute(Matrix.FromRows(rows), null, Token).Value.Value,
            EmptyBall.Find(Matrix.FromRows([.. BruteForce.SubsetSums(rows)]), BallNorm.Infinity, null, Token).Value);
    });

    [Theory]
    [InlineData(BallNorm.Infinity)]
    [InlineData(BallNorm.Euclidean)]
    public void AStoppedSearchBracketsTheRadius(BallNorm norm)
    {
        Random random = new(1);
        Matrix points = Matrix.FromRows(Table(500, 2, () => random.NextDouble() * random.NextDouble()));
        BallResult stopped = EmptyBall.Find(points, norm, new() { TimeLimit = TimeSpan.Zero }, Token);
        Assert.False(stopped.IsOptimal);
        Assert.InRange(EmptyBall.Find(points, norm, null, Token).Value.Value, stopped.Lower, stopped.Upper);
    }
}
