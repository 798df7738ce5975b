using Lindisc.Numbers;

namespace Lindisc.Covering;

/// <summary>A point of the region with no site nearer than its depth.</summary>
/// <param name="Depth">The proven distance to every site.</param>
/// <param name="Point">The point y.</param>
/// <param name="Weights">How the region makes the point: w, for the zonotope.</param>
internal sealed record Hole(Rational Depth, Rational[] Point, RationalVector Weights);
