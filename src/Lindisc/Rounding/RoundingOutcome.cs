namespace Lindisc.Rounding;

/// <summary>What a method hands back, before its x is checked against the input.</summary>
/// <param name="X">The rounded vector.</param>
/// <param name="Lower">No rounding has a smaller error.</param>
/// <param name="Work">The portfolio's work, in rough nanoseconds. The other methods count none.</param>
internal sealed record RoundingOutcome(long[] X, Rational Lower, double Work = 0)
{
    /// <inheritdoc cref="SearchResult.RestsOn"/>
    public string? RestsOn { get; init; }
}
