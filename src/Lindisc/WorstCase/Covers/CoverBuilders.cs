using Lindisc.Covering;
using Lindisc.WorstCase.Blocks;

namespace Lindisc.WorstCase.Covers;

/// <summary>Chooses the <see cref="CoverBuilder"/> for the quantity that is being computed.</summary>
internal static class CoverBuilders
{
    /// <exception cref="NotSupportedException">The sites do not fit the method.</exception>
    public static CoverBuilder For(Findings findings, BoundedBlock block, ComputeMethod sites, SearchResources resources, Deadline deadline)
    {
        using PhaseTimer.Scope phase = resources.Timer.Enter(Phase.Sites);
        return block.IsLattice
            ? new LatticeCoverBuilder(block, () => findings.Depth * block.Scale, sites, resources, deadline)
            : new SubsetCoverBuilder(block.Integers, block.IsIndependent, sites, resources, deadline);
    }
}
