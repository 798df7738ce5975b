namespace Lindisc.Tests.Sampling;

public class ReplicateTests
{
    private const int Units = 120;

    /// <summary>With 128 replicates the signs are orthogonal, so the two ways to a variance must agree to the last digits.</summary>
    [Theory]
    [InlineData(4, false, false)]
    [InlineData(7, false, false)]
    [InlineData(7, true, false)]
    [InlineData(4, false, true)]
    public void ReplicatesGiveTheVarianceOfTheFormula(int oneIn, bool isBalanced, bool isClustered) => ForSeeds(10, random =>
    {
        double[] x = [.. Enumerable.Range(0, Units).Select(_ => (double)random.Next(100))];
        double[] y = [.. x.Select(value => value + random.Next(50))];
        string[] strata = [.. Enumerable.Range(0, Units).Select(unit => $"{unit / 40}")];
        string[] clusters = [.. Enumerable.Range(0, Units).Select(unit => $"{unit / 2}")];
        SampleResult drawn = BalancedSampling.Draw([.. Enumerable.Repeat(new Rational(1, oneIn), Units)], new()
        {
            Strata = strata,
            Clusters = isClustered ? clusters : null,
            Balance = isBalanced ? [Covariate.Numeric("x", x)] : [],
            ExactProbabilities = true,
            Replicates = 128,
            Seed = random.Next(),
        }, Token);
        int[] rows = [.. Enumerable.Range(0, Units).Where(unit => drawn.Draws[0][unit])];
        EstimateResult result = Estimation.Totals([Covariate.Numeric("y", Of(y))], [.. rows.Select(_ => new Rational(1, oneIn))], new()
        {
            Strata = Of(strata),
            Clusters = isClustered ? Of(clusters) : null,
            Balance = isBalanced ? [Covariate.Numeric("x", Of(x))] : [],
            ExpectedSizes = strata.Distinct().ToDictionary(stratum => stratum, _ => (isClustered ? 20.0 : 40.0) / oneIn),
        });

        ReplicateWeights weights = drawn.Replicates;
        IEnumerable<double> totals = Enumerable.Range(0, weights.Count).Select(r => y.Select((value, unit) => value * weights[r, unit]).Sum());
        double variance = weights.Scale * totals.Sum(total => Math.Pow(total - result.Estimates[0].Total, 2));
        Assert.Equal(result.Estimates[0].StandardError, Math.Sqrt(variance), 1e-6);
        Assert.All(Enumerable.Range(0, weights.Count), r => Assert.True(rows.Min(unit => weights[r, unit]) > 0));

        T[] Of<T>(T[] values) => [.. rows.Select(unit => values[unit])];
    });

    [Fact]
    public void AskingForReplicatesDoesNotChangeTheDraw()
    {
        Rational[] chances = [.. Enumerable.Repeat(new Rational(1, 4), Units)];
        Assert.Equal(
            BalancedSampling.Draw(chances, new() { Seed = 3 }, Token).Draws[0],
            BalancedSampling.Draw(chances, new() { Seed = 3, Replicates = 5 }, Token).Draws[0]);
    }
}
