using Lindisc.Covering.Regions;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>A set of integer points. One source serves all threads.</summary>
internal abstract class SiteSource
{
    /// <summary>A buffer that suits this source's sites.</summary>
    public abstract Site CreateSite();

    /// <summary>A finder for one thread.</summary>
    public abstract SiteFinder CreateFinder();

    /// <summary>Is called before each round and each seed, while no thread is searching.</summary>
    public virtual void Prepare(Deadline deadline)
    {
    }

    /// <summary>Decides exactly whether the box holds a site, and prefers one near the target.</summary>
    public abstract bool Find(IntegerBox box, ReadOnlySpan<double> target, Site site, Deadline deadline);

    /// <summary>Writes the proof's step for a box that the site's cube holds.</summary>
    public abstract void WriteLeaf(Site site, ProofWriter proof);
}
