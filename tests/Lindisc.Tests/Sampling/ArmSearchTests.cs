namespace Lindisc.Tests.Sampling;

public class ArmSearchTests
{
    [Fact]
    public void TightArmsAreTheBestOfAllSplits()
    {
        Random random = new(1);
        for (int trial = 0; trial < 10; trial++)
        {
            double[] x = Table(1, 12, random.NextDouble)[0];
            double[] scores = Standardised(x);
            double[][] columns = [scores, Standardised([.. scores.Select(score => score * score)])];
            IReadOnlyList<int> arms = Draw(12, [1, 1], new() { Balance = [Covariate.Numeric("x", x)], Tight = true })[0];
            double least = Enumerable.Range(0, 1 << 12).Where(set => int.PopCount(set) == 6).Min(set => Gap(unit => (set >> unit) & 1));
            Assert.Equal(least, Gap(unit => arms[unit]), 1e-6);

            double Gap(Func<int, int> armOf) => columns.Sum(column => Math.Pow(column.Where((_, unit) => armOf(unit) == 0).Sum(), 2));
        }
    }

    [Theory]
    [InlineData(false, new[] { 1, 1, 1 })]
    [InlineData(false, new[] { 2, 1 })]
    [InlineData(false, new[] { 3, 2 })]
    [InlineData(true, new[] { 1, 1, 1 })]
    public void AnUnequalClustersChanceOfAnArmIsItsShare(bool tight, int[] parts)
    {
        const int Draws = 600;
        int[] home = [.. Enumerable.Range(0, 22).SelectMany(cluster => Enumerable.Repeat(cluster, cluster == 0 ? 40 : 1 + (cluster / 3)))];
        AssignOptions options = new()
        {
            Balance = [Covariate.Numeric("x", Array.ConvertAll(home, cluster => Math.Cos(cluster)))],
            Clusters = Array.ConvertAll(home, cluster => $"{cluster}"),
            Tight = tight,
            Draws = Draws,
        };
        IReadOnlyList<IReadOnlyList<int>> draws = Draw(home.Length, parts, options);
        int[] firsts = [.. home.Distinct().Select(cluster => Array.IndexOf(home, cluster))];
        foreach ((int arm, int part) in parts.Index())
        {
            double share = (double)part / parts.Sum();
            double margin = 4.5 * Math.Sqrt(share * (1 - share) / Draws);
            Assert.All(firsts, unit => Assert.Equal(share, draws.Average(draw => draw[unit] == arm ? 1 : 0), margin));
            Assert.All(draws, draw => Assert.True(tight || Math.Abs(firsts.Count(unit => draw[unit] == arm) - (22 * share)) < 1));
        }
    }

    [Fact]
    public void TightClustersEvenOutTheUnitsOfEachStratum()
    {
        int[] sizes = [6, 1, 2, 3, 9, 4, 5];
        int[] home = [.. sizes.SelectMany((size, cluster) => Enumerable.Repeat(cluster, size))];
        string[] strata = Array.ConvertAll(home, cluster => cluster < 4 ? "north" : "south");
        AssignOptions options = new() { Clusters = Array.ConvertAll(home, cluster => $"{cluster}"), Strata = strata, Tight = true };
        IReadOnlyList<int> arms = Draw(home.Length, [1, 1], options)[0];
        Assert.Equal([6, 6, 9, 9], strata.Zip(arms).CountBy(cell => cell).Select(cell => cell.Value).Order());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnyPartOfAnAssignmentIsCompletedWithTheRightSizes(bool tight)
    {
        Random random = new(2);
        int[] parts = [3, 2, 2];
        for (int trial = 0; trial < 60; trial++)
        {
            string[] strata = Table(1, 40, () => $"{random.Next(9)}")[0];
            AssignOptions options = new() { Balance = [Covariate.Numeric("x", Table(1, 40, random.NextDouble)[0])], Strata = strata };
            double kept = random.NextDouble();
            int?[] given = [.. Draw(40, parts, options)[0].Select(arm => random.NextDouble() < kept ? arm : (int?)null)];
            IReadOnlyList<int> arms = Draw(40, parts, options with { Given = given, Tight = tight })[0];
            Assert.Equal(arms, given.Select((arm, unit) => arm ?? arms[unit]));
            foreach (IEnumerable<int> group in Enumerable.Range(0, 40).GroupBy(unit => strata[unit]).Append(Enumerable.Range(0, 40)))
            {
                Assert.All(parts.Index(), arm =>
                    Assert.InRange((7 * group.Count(unit => arms[unit] == arm.Index)) - (arm.Item * group.Count()), -6, 6));
            }
        }
    }

    [Fact]
    public void AnArmOverItsShareGetsNoMore()
    {
        int?[] given = [0, 0, 0, 0, 0, 0, 1, null, null, null];
        IReadOnlyList<int> arms = Draw(10, [1, 1, 1], new() { Given = given })[0];
        Assert.Equal([1, 2, 2], arms.Skip(7).Order());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AClusterTakesTheArmOfItsGivenUnit(bool tight)
    {
        AssignOptions options = new() { Clusters = ["a", "a", "b", "b"], Given = [null, 1, null, null], Tight = tight };
        Assert.Equal([1, 1, 0, 0], Draw(4, [1, 1], options)[0]);
        Assert.Equal([0, 0, 0, 0], Draw(4, [1, 1], options with { Given = [0, 0, 0, 0] })[0]);
        Assert.Equal(3, Assert.Throws<BadEntryException>(() => Draw(4, [1, 1], options with { Given = [null, null, 0, 1] })).Index);
    }

    private static IReadOnlyList<IReadOnlyList<int>> Draw(int units, int[] parts, AssignOptions options) =>
        BalancedAssignment.Draw(units, Array.ConvertAll(parts, part => (Rational)part), options with { Seed = 1 }, Token).Draws;

    private static double[] Standardised(double[] values)
    {
        double mean = values.Average();
        double deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        return Array.ConvertAll(values, value => (value - mean) / deviation);
    }
}
