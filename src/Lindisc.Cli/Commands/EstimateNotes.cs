using Lindisc.Cli.Output;
using Lindisc.Cli.Running;

namespace Lindisc.Cli.Commands;

/// <summary>The notes on when an estimate or its standard error is not to be trusted.</summary>
internal sealed class EstimateNotes(Invocation invocation)
{
    /// <summary>With fewer, the measured coverage of an interval can be far from 95%.</summary>
    private const int FewDegreesOfFreedom = 20;

    /// <summary>A drawn size is the floor or the ceiling of the expected one, which is known to a few decimals.</summary>
    private const double FarthestSize = 1.01;

    private const string KeepAllRows = "keep every row, and give --by for a subgroup and --nonresponse for missing answers";

    public void OnPooling(IReadOnlyList<string> strata) => List(
        strata, "a stratum with one drawn unit has too few for a variance, so these were taken as one, which errs on the large side");

    /// <summary>Says what the sampled rows alone cannot show, or that a whole frame has lost some rows.</summary>
    public void OnRows(EstimateOptions design, bool hasUnsampledRows, IReadOnlyList<Rational> probabilities)
    {
        if (!hasUnsampledRows && probabilities.Any(probability => probability < 1))
        {
            string lost = design.Balance.Count > 0
                ? "the standard errors cannot count by how much the sample misses its balance, and nothing shows if rows were filtered out"
                : "nothing shows if rows were filtered out";
            invocation.Warn($"only sampled rows were given, so {lost}. Filtered rows give wrong answers: {KeepAllRows}");
        }

        if (design.ExpectedSizes is not { } expected)
        {
            return;
        }

        Dictionary<string, int> sizes = Enumerable.Range(0, probabilities.Count)
            .DistinctBy(unit => design.Clusters?[unit] ?? $"{unit}")
            .CountBy(unit => design.Strata?[unit] ?? "")
            .ToDictionary();
        foreach ((string stratum, double size) in expected.Where(each => Math.Abs(each.Value - Drawn(each.Key)) > FarthestSize).Take(1))
        {
            string where = design.Strata is null ? "" : Display.Printable($" in the stratum '{stratum}'");
            invocation.Warn($"warning: {Drawn(stratum)} were selected{where}, but the probabilities sum to {size:g6}. Either this is not the "
                + $"design of the draw, or rows were filtered out, and both give wrong answers: {KeepAllRows}");
        }

        int Drawn(string stratum) => sizes.GetValueOrDefault(stratum);
    }

    public void OnResponse(EstimateResult[] results)
    {
        List(results.SelectMany(result => result.MergedStrata),
            "too few answered in some strata, so the respondents of these stand for each other, which biases the estimates if they differ");
        List(results.SelectMany(result => result.UnmatchedTotals),
            "the respondents tell nothing of some balanced totals, as when nobody in a category answered, so the estimates may be biased");
        int negative = results.Max(result => result.NegativeWeights);
        if (negative > 0)
        {
            invocation.Warn($"{negative} of the respondents got a negative weight, since those who did not answer are unlike them in the "
                + "balancing columns; the estimates then rest on a straight line through the answers");
        }
    }

    public void OnSmallSamples(int degreesOfFreedom, TotalEstimate[] estimates)
    {
        if (degreesOfFreedom is > 0 and < FewDegreesOfFreedom)
        {
            invocation.Warn($"with {degreesOfFreedom} degrees of freedom, the standard errors and intervals are rough");
        }
        else if (degreesOfFreedom > 0)
        {
            List(estimates.Where(estimate => estimate.Units <= FewDegreesOfFreedom).Select(estimate => estimate.Domain).OfType<string>(),
                $"these domains have at most {FewDegreesOfFreedom} answers, so their standard errors and intervals are rough");
        }

        List(estimates.Where(estimate => double.IsNaN(estimate.Total)).Select(estimate => estimate.Domain ?? estimate.Name),
            "the column of --per has a total of 0, so there is no ratio, for");
    }

    private void List(IEnumerable<string> names, string message)
    {
        string[] quoted = [.. names.Distinct().Select(name => $"'{name}'")];
        if (quoted.Length > 0)
        {
            invocation.Warn($"{message}: {Display.Printable(Display.Vector(quoted))}");
        }
    }
}
