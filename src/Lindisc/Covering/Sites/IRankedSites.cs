using Lindisc.Covering.Regions;

namespace Lindisc.Covering.Sites;

/// <summary>A source that can put the sites of a box in order once, for a caller that would otherwise search it again and again.</summary>
internal interface IRankedSites
{
    /// <summary>
    /// The sites in the box, the nearest to the target first, all in one buffer. The caller may shrink the box as it goes, and then gets
    /// only those that are still in it.
    /// </summary>
    IEnumerable<Site> NearestFirst(IntegerBox box, double[] target, Deadline deadline);
}
