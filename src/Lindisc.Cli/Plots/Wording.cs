using Lindisc.Cli.Output;

namespace Lindisc.Cli.Plots;

/// <summary>Results in a form short enough for a title.</summary>
internal static class Wording
{
    /// <summary>A longer fraction would crowd out the rest of the title.</summary>
    private const int LongestExact = 15;

    /// <summary>An equals sign and the exact value, or else an approximation marked as one.</summary>
    public static string Equal(Rational value) =>
        value.ToString().Length <= LongestExact ? $"= {Display.Number(value)}" : $"≈ {Display.Decimal(value)}";

    /// <summary>What a result's bounds are on.</summary>
    public static string Name(ComputeResult result) =>
        (result.Norm == BallNorm.Euclidean ? "squared Euclidean " : "") + Quantities.Name(result.Quantity);

    public static string Bracket(string name, SearchResult result) => result.IsOptimal
        ? $"{name} {Equal(result.Lower)}"
        : $"{name} is between about {Display.Decimal(result.Lower)} and {Display.Decimal(result.Upper)}";
}
