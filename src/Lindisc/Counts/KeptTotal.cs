using Lindisc.Rounding;
using Lindisc.Sampling;

namespace Lindisc.Counts;

/// <summary>Counts, with a lower bound on the largest relative error of any counts, and their totals.</summary>
internal sealed record WholeCounts(long[] Counts, ProvenBound Lower, IReadOnlyList<KeptTotal> Totals)
{
    public Rational Error => Totals.Select(total => total.Error).DefaultIfEmpty().Max();

    /// <summary>Whether more work would change nothing.</summary>
    public bool IsSettled { get; init; } = true;
}

/// <summary>One weighted total, exactly.</summary>
/// <param name="Place">Its covariate's place among those given.</param>
/// <param name="Name">Its name.</param>
/// <param name="Target">The total under the weights.</param>
/// <param name="Magnitude">The sum of its terms' magnitudes.</param>
internal sealed record KeptTotal(int Place, string Name, Rational Target, Rational Magnitude)
{
    /// <summary>The total under the counts.</summary>
    public Rational Reached { get; init; }

    /// <summary>The total if each weight goes to the nearer whole number.</summary>
    public Rational Nearest { get; init; }

    /// <summary>1 / <see cref="Reference"/>, so that error × Scale is relative. Zero for a column of zeros, which cannot be missed.</summary>
    public Rational Scale => Magnitude.Sign == 0 ? 0 : 1 / Reference;

    public Rational Error => Rational.Abs(Reached - Target) * Scale;

    private bool IsTiny => ErrorScale.IsTiny(Target, Magnitude);

    /// <summary>What an error is relative to.</summary>
    private Rational Reference => IsTiny ? Magnitude : Rational.Abs(Target);

    /// <summary>Sums each total over the zones, in the order in which the covariates were given.</summary>
    public static IEnumerable<KeptTotal> Merge(IEnumerable<KeptTotal> totals) => totals
        .GroupBy(total => (total.Place, total.Name))
        .OrderBy(same => same.Key.Place)
        .Select(same => same.Aggregate(Add));

    public BalanceLine ToLine()
    {
        double error = ((Reached - Target) * Scale).ToDouble();
        double nearestError = (Rational.Abs(Nearest - Target) * Scale).ToDouble();
        return new BalanceLine(Name, Target.ToDouble(), Reached.ToDouble(), error, nearestError)
        {
            TypicalError = Math.Abs(error),
            IsRelativeToMagnitudes = IsTiny,
        };
    }

    private static KeptTotal Add(KeptTotal sum, KeptTotal part) => sum with
    {
        Target = sum.Target + part.Target,
        Magnitude = sum.Magnitude + part.Magnitude,
        Reached = sum.Reached + part.Reached,
        Nearest = sum.Nearest + part.Nearest,
    };
}
