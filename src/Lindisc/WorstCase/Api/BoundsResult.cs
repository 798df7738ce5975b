namespace Lindisc;

/// <summary>The bracket on lindisc(A) that polynomial time gives.</summary>
public sealed record BoundsResult : SearchResult
{
    internal BoundsResult(IReadOnlyList<NamedBound> bounds, TimeSpan elapsed)
        : base(BestLower(bounds), BestUpper(bounds), "bounds", elapsed) => Bounds = bounds;

    /// <summary>Every bound that applies to the matrix, the lower ones first.</summary>
    public IReadOnlyList<NamedBound> Bounds { get; }

    private static Rational BestLower(IEnumerable<NamedBound> bounds) => bounds.Where(bound => !bound.IsUpper).Max(bound => bound.Value);

    private static Rational BestUpper(IEnumerable<NamedBound> bounds) => bounds.Where(bound => bound.IsUpper).Min(bound => bound.Value);
}
