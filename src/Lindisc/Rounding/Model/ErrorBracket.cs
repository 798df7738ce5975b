namespace Lindisc.Rounding.Model;

/// <summary>What is known of the least error.</summary>
/// <param name="Lower">No rounding has a smaller error, by proof.</param>
/// <param name="Upper">The error of the best rounding so far.</param>
internal readonly record struct ErrorBracket(ErrorBound Lower, ErrorBound Upper)
{
    /// <summary>Whether nothing is left to search for: the best rounding is optimal, or none keeps the hard rules.</summary>
    public bool IsClosed => Lower >= Upper;

    /// <summary>Halfway between the ends, and so infinite if either is.</summary>
    public ErrorBound Middle => Lower.IsFinite && Upper.IsFinite ? (Lower.Value + Upper.Value) / 2 : ErrorBound.Infinite;
}
