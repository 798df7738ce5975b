using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;

namespace Lindisc.Covering;

/// <summary>The question of how far, in the ℓ∞ norm, a point of a convex region can be from a set of integer sites.</summary>
internal sealed record CoverProblem(Region Region, SiteSource Sites);
