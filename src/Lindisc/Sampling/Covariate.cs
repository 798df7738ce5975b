using Lindisc.Numbers;

namespace Lindisc;

/// <summary>A value for each unit, whose total is to be kept. A text has one total for each of its categories.</summary>
public sealed class Covariate
{
    private Covariate(string name, RationalVector? numbers, Sampling.Categories? categories) =>
        (Name, Numbers, Categories) = (name, numbers, categories);

    /// <summary>The name in the table of totals.</summary>
    public string Name { get; }

    internal RationalVector? Numbers { get; }

    internal Sampling.Categories? Categories { get; }

    internal int Count => Numbers?.Count ?? Categories!.Codes.Length;

    /// <summary>Numbers.</summary>
    public static Covariate Numeric(string name, IReadOnlyList<Rational> values) => new(name, RationalVector.From(values), null);

    /// <summary>Numbers, each taken at its exact binary value.</summary>
    public static Covariate Numeric(string name, double[] values) => new(name, BinaryVector.Over([.. values]), null);

    /// <summary>Categories.</summary>
    public static Covariate Categorical(string name, IReadOnlyList<string> values) => new(name, null, Sampling.Categories.Of(values));
}

/// <summary>How well one total is kept, in floating point.</summary>
public sealed record BalanceLine
{
    internal BalanceLine(string name, double total, double estimate, double relativeError, double baselineError) =>
        (Name, Total, Estimate, RelativeError, BaselineError) = (name, total, estimate, relativeError, baselineError);

    /// <summary>The covariate's name, or <c>name=category</c>.</summary>
    public string Name { get; }

    /// <summary>The total that is to be kept.</summary>
    public double Total { get; }

    /// <summary>Its estimate from the first sample, or its value under the whole counts.</summary>
    public double Estimate { get; }

    /// <summary>(Estimate − Total) / |Total|. For a total of zero, the sum of magnitudes takes its place below the line.</summary>
    public double RelativeError { get; }

    /// <summary>The size of that error with no balancing: typical of a random sample of the same size, or that of plain rounding.</summary>
    public double BaselineError { get; }

    /// <summary>The root mean square of the relative error over all draws.</summary>
    public double TypicalError { get; internal init; }
}
