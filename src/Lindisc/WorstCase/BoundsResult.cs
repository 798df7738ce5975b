namespace Lindisc;

/// <summary>The bracket on lindisc(A) that polynomial time gives.</summary>
public sealed record BoundsResult : SearchResult
{
    internal BoundsResult(IReadOnlyList<NamedBound> bounds, TimeSpan elapsed)
        : base(bounds.Where(b => !b.IsUpper).Max(b => b.Value), bounds.Where(b => b.IsUpper).Min(b => b.Value), "bounds", elapsed) =>
        Bounds = bounds;

    /// <summary>Every bound that applies to the matrix, the lower ones first.</summary>
    public IReadOnlyList<NamedBound> Bounds { get; }
}
