using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>A finite set of integer points. One source serves all threads.</summary>
internal abstract class SiteSource
{
    public abstract Site CreateSite();

    public abstract SiteFinder CreateFinder();

    /// <summary>Decides exactly whether the box holds a site, and prefers one near the target.</summary>
    public abstract bool Find(IntegerBox box, ReadOnlySpan<double> target, Site site, Deadline deadline);

    /// <summary>Writes the proof's step for a box that the site's cube holds.</summary>
    public abstract void WriteLeaf(Site site, ProofWriter proof);
}

/// <summary>What a finder has written into the site.</summary>
internal enum Proposal
{
    None,

    /// <summary>One site.</summary>
    Cube,

    /// <summary>Two opposite corners of a block in which every lattice point is a site, and no step is longer than a cube.</summary>
    Block,
}

/// <summary>
/// Proposes sites quickly for one thread's depth-first search. Any site it gives is a true one, but it may give a
/// useless one or miss one. Lengths are in the region's floating-point units.
/// </summary>
internal abstract class SiteFinder
{
    /// <summary>Starts on a new box at level 0.</summary>
    public abstract void Reset(double radius, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    /// <summary>Tells the finder that the next level now holds a part of this level's box.</summary>
    public abstract void Fork(int level);

    /// <summary>Proposes a site whose cube holds the point and much of the box.</summary>
    public abstract Proposal Propose(
        int level, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> point, Site site);

    /// <summary>The best place in one row for a cube that holds the point: flush with the box's nearer end, if that is in reach.</summary>
    protected static double Aim(double lower, double upper, double point, double radius) =>
        upper - lower <= 2 * radius ? (lower + upper) / 2
        : point - lower < 1.9 * radius && point - lower <= upper - point ? lower + (0.9 * radius)
        : upper - point < 1.9 * radius ? upper - (0.9 * radius)
        : point;
}
