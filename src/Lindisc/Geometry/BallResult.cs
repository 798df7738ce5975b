namespace Lindisc;

/// <summary>The largest empty ball. The bounds are on its radius for ℓ∞, and on its squared radius for ℓ₂.</summary>
public sealed record BallResult : SearchResult
{
    internal BallResult(Rational lower, Rational upper, string method, TimeSpan elapsed, IReadOnlyList<Rational> center)
        : base(lower, upper, method, elapsed) => Center = center;

    /// <summary>A point of the hull whose distance to the nearest given point is the lower bound.</summary>
    public IReadOnlyList<Rational> Center { get; }
}
