namespace Lindisc.Rounding;

/// <summary>A lower bound, and the outside solver on whose word it rests, if it does.</summary>
internal sealed record ProvenBound(Rational Value, string? RestsOn = null)
{
    /// <summary>The higher of two bounds. Of two equal ones, one that rests on nobody.</summary>
    public static ProvenBound Max(ProvenBound first, ProvenBound second) =>
        second.Value > first.Value || (second.Value == first.Value && second.RestsOn is null) ? second : first;
}
