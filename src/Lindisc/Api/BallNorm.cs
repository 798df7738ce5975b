namespace Lindisc;

/// <summary>The norm in which a ball is measured.</summary>
public enum BallNorm
{
    /// <summary>ℓ∞: the ball is an axis-parallel cube.</summary>
    Infinity,

    /// <summary>ℓ₂: the ball is round.</summary>
    Euclidean,
}
