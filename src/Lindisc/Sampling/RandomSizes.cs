namespace Lindisc.Sampling;

/// <summary>The variance that a total gains where a stratum's sample size is the floor or the ceiling of its expected size.</summary>
internal sealed class RandomSizes
{
    /// <summary>The variance of each group's size.</summary>
    private readonly double[] variances;

    /// <summary>The variance of the whole sample's size.</summary>
    private readonly double overall;

    /// <param name="groups">The names of the strata in each group.</param>
    /// <param name="expectedSizes">Each stratum's expected size, or null if all sizes are fixed.</param>
    public RandomSizes(List<IEnumerable<string>> groups, IReadOnlyDictionary<string, double>? expectedSizes)
    {
        expectedSizes ??= new Dictionary<string, double>();
        variances = [.. groups.Select(names => VarianceOfSize(names.Distinct().Sum(expectedSizes.GetValueOrDefault)))];
        overall = VarianceOfSize(expectedSizes.Values.Sum());
    }

    public bool AreFixed => overall == 0 && Array.TrueForAll(variances, variance => variance == 0);

    public int SignCount => AreFixed ? 0 : variances.Length + 1;

    /// <summary>
    /// A unit more in one stratum is mostly a unit fewer in another, so what counts is how the strata's mean terms differ.
    /// </summary>
    public double Variance(double[] meanTerms)
    {
        double sum = variances.Sum();
        if (sum == 0)
        {
            return 0;
        }

        double centre = variances.Zip(meanTerms, (variance, mean) => variance * mean).Sum() / sum;
        double between = variances.Zip(meanTerms, (variance, mean) => variance * (mean - centre) * (mean - centre)).Sum();
        return between + (overall * centre * centre);
    }

    /// <summary>Changes in the groups' sizes, which over random signs move a total by its <see cref="Variance"/>.</summary>
    public double[] Perturbation(double[] signs)
    {
        double sum = variances.Sum();
        if (sum == 0)
        {
            return new double[variances.Length];
        }

        double[] own = [.. variances.Zip(signs, (variance, sign) => sign * Math.Sqrt(variance))];
        double surplus = own.Sum() - (signs[^1] * Math.Sqrt(overall));
        return [.. own.Zip(variances, (change, variance) => change - (surplus * variance / sum))];
    }

    private static double VarianceOfSize(double expected)
    {
        // Probabilities are written with a limited number of digits.
        const double Noise = 1e-6;
        double fraction = expected - Math.Floor(expected);
        return fraction is < Noise or > 1 - Noise ? 0 : fraction * (1 - fraction);
    }
}
