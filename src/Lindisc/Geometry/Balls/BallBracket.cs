namespace Lindisc.Geometry.Balls;

/// <summary>
/// A centre in the hull, its exact distance to the nearest point, and a proven bound on any centre's. For ℓ₂ both are squared.
/// </summary>
internal sealed record BallBracket(Rational[] Centre, Rational Lower, Rational Upper);
