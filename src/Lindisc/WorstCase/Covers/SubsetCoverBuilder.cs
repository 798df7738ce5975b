using Lindisc.Covering;
using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;
using Lindisc.Matrices;
using Lindisc.WorstCase.Blocks;

namespace Lindisc.WorstCase.Covers;

/// <summary>The cover problem of lindisc: the sites are the subset sums of the columns.</summary>
internal sealed class SubsetCoverBuilder : CoverBuilder
{
    private readonly IntegerMatrix matrix;

    /// <summary>Whether the columns are known to be independent.</summary>
    private readonly bool isIndependent;

    /// <exception cref="NotSupportedException">The sites do not fit the method.</exception>
    public SubsetCoverBuilder(IntegerMatrix matrix, bool isIndependent, ComputeMethod sites, SearchResources resources, Deadline deadline)
        : base(matrix, sites, resources)
    {
        using PhaseTimer.Scope phase = resources.Timer.Enter(Phase.Sites);
        this.matrix = matrix;
        this.isIndependent = isIndependent;
        Cover = CreateCoverProblem(resources.Meter, deadline);
    }

    protected override CoverProblem Cover { get; }

    protected override bool SearchesOnDemand => Sites == ComputeMethod.OnDemand;

    public override IEnumerable<Rational[]> ChooseSeeds()
    {
        if (Sites == ComputeMethod.OnDemand)
        {
            return Seeds.EdgeMidpoints(matrix);
        }

        return FindSymmetries().IsMirrorOnly ? [Seeds.Centre(matrix)] : Seeds.Diagonal(matrix);
    }

    private CoverProblem CreateCoverProblem(WorkMeter meter, Deadline deadline)
    {
        Zonotope region = new(matrix);
        SiteSource source;
        int listed = 0;
        if (Sites == ComputeMethod.Grid)
        {
            source = new GridSites(FillGrid(deadline), region);
        }
        else if (Sites == ComputeMethod.Listed)
        {
            SiteTable table = ListSums(deadline);
            listed = table.Count;
            meter.Charge(WorkEstimates.Listing(matrix, listed));
            source = ListedSites.Of(table, region);
        }
        else
        {
            long nodePrice = WorkEstimates.ColumnSearchNode(matrix);
            source = new OnDemandSites(matrix, () => meter.Charge(nodePrice));
        }

        return new CoverProblem(region, source)
        {
            Meter = meter,
            Prices = WorkEstimates.Prices(matrix, Sites, listed),
            IsTall = TallShape.IsTall(matrix),
            CutsNearestFace = TallShape.IsVeryTall(matrix),
        };
    }

    private SumGrid FillGrid(Deadline deadline)
    {
        if (SiteChoice.GridRefusal(matrix) is string cause)
        {
            throw new NotSupportedException(cause);
        }

        return new SumGrid(matrix, deadline);
    }

    private SiteTable ListSums(Deadline deadline)
    {
        int most = SiteChoice.MostListed(matrix);
        if (isIndependent && matrix.SumBits <= Site.NarrowBits && Math.ScaleB(1, matrix.ColumnCount) <= most)
        {
            return new IndependentSums(matrix);
        }

        return SubsetSums.List(matrix, most, deadline)
            ?? throw new NotSupportedException($"the subset sums are past the limit of {most:N0} for a list; use the method auto");
    }
}
