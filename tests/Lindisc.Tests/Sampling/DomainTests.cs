namespace Lindisc.Tests.Sampling;

/// <summary>Domains, means, ratios and non-response.</summary>
public class DomainTests
{
    [Fact]
    public void ADomainsTotalCountsItsRandomSize()
    {
        // The column (2, 4, 0, 0) has the variance 11/3, so N²(1 − n/N)s²/n is 64·(1/2)·(11/3)/4.
        TotalEstimate[] found = Estimate([2, 4, 7, 9], Equal(4, 2), new() { Domains = ["b", "b", "a", "a"] });
        Assert.Equal([("a", 32), ("b", 12)], found.Select(estimate => (estimate.Domain, estimate.Total)));
        Assert.Equal(Math.Sqrt(88.0 / 3), found[1].StandardError, 1e-9);
    }

    [Fact]
    public void AMeanHasTheTextbookError()
    {
        TotalEstimate mean = Estimate([1, 2, 6], Equal(3, 4), new() { Mean = true })[0];
        Assert.Equal(3, mean.Total, 1e-12);
        Assert.Equal(Math.Sqrt(0.75 * 7 / 3), mean.StandardError, 1e-9);
    }

    [Fact]
    public void ARatioThatAllShareHasNoError()
    {
        TotalEstimate ratio = Estimate([300, 600, 1800], Equal(3, 4), new() { Per = Covariate.Numeric("x", new double[] { 1, 2, 6 }) })[0];
        Assert.Equal(300, ratio.Total, 1e-9);
        Assert.Equal(0, ratio.StandardError, 1e-9);
    }

    [Fact]
    public void TheMeanOfOneUnitHasNoKnownError() =>
        Assert.Equal(double.NaN, Estimate([1, 2, 6], Equal(3, 4), new() { Mean = true, Domains = ["a", "b", "b"] })[0].StandardError);

    [Fact]
    public void AnOutcomeThatFollowsTheBalanceIsRecoveredWhoeverAnswers() => ForSeeds(20, random =>
    {
        double[] x = [.. Enumerable.Range(0, 30).Select(_ => (double)random.Next(100))];
        string[] strata = [.. Enumerable.Range(0, 30).Select(unit => $"{unit % 3}")];
        double[] y = [.. x.Select((value, unit) => (5 * value) + (40 * (unit % 3)))];
        Rational[] chances = [.. x.Select(_ => new Rational(random.Next(1, 10), 10))];
        int[] respondents = [.. Enumerable.Range(0, 30).Where(unit => unit < 9 || x[unit] < 50)];
        EstimateOptions design = new() { Strata = strata, Balance = [Covariate.Numeric("x", x)] };
        TotalEstimate whole = Estimate(y, chances, design)[0];
        TotalEstimate part = Estimate([.. respondents.Select(unit => y[unit])], chances, design with { Respondents = respondents })[0];
        Assert.Equal(whole.Total, part.Total, 1e-6);
        Assert.Equal(whole.StandardError, part.StandardError, 1e-6);
    });

    [Fact]
    public void TheRespondentsOfACensusAreASimpleRandomSample()
    {
        // Three of twelve answer: N²(1 − n/N)s²/n is 144·(3/4)·7/3.
        TotalEstimate total = Estimate([1, 2, 6], Equal(12, 1), new() { Respondents = [0, 5, 7] })[0];
        Assert.Equal(36, total.Total, 1e-9);
        Assert.Equal(Math.Sqrt(252), total.StandardError, 1e-9);
        Assert.Equal(36 + (4.30265 * Math.Sqrt(252)), total.Upper, 1e-3);
    }

    [Fact]
    public void AStratumOrACategoryWithNoAnswerIsNamed()
    {
        string[] labels = [.. "aaaabbbcc".Select(letter => $"{letter}")];
        Covariate[] answers = [Covariate.Numeric("y", new double[] { 1, 2, 3, 4, 10, 20, 30 })];
        EstimateOptions options = new() { Respondents = [0, 1, 2, 3, 4, 5, 6] };
        EstimateResult merged = Estimation.Totals(answers, Equal(9, 2), options with { Strata = labels });
        Assert.Equal(["c", "b"], merged.MergedStrata);
        Assert.Equal(2 * (10 + (5 * 20)), merged.Estimates[0].Total, 1e-9);
        Assert.NotEmpty(Estimation.Totals(answers, Equal(9, 2), options with { Balance = [Covariate.Categorical("k", labels)] }).UnmatchedTotals);
    }

    [Fact]
    public void OneAnswerIsTooFew() => Assert.Throws<InfeasibleException>(() => Estimate([1], Equal(5, 2), new() { Respondents = [3] }));

    private static Rational[] Equal(int units, int oneIn) => [.. Enumerable.Repeat(new Rational(1, oneIn), units)];

    private static TotalEstimate[] Estimate(double[] values, Rational[] chances, EstimateOptions options) =>
        [.. Estimation.Totals([Covariate.Numeric("y", values)], chances, options).Estimates];
}
