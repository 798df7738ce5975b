using Lindisc.Bounds.Unimodular;
using Lindisc.Covering;
using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;
using Lindisc.Lattices;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.WorstCase.Blocks;

namespace Lindisc.WorstCase.Covers;

/// <summary>
/// The cover problem of the covering radius. The zonotope of a basis is a cell of the lattice, whose translates fill the span, and the
/// sites are all points of the lattice. A signed permutation of the basis maps both onto themselves, so it is still a symmetry.
/// </summary>
internal sealed class LatticeCoverBuilder : CoverBuilder
{
    /// <summary>
    /// A round lattice has about 3ⁿ sites near its cell. One with more than this many times 4ⁿ is dense in some direction, where nearly
    /// any site will do, and listing them would take longer than the search.
    /// </summary>
    private const int ListedPerPowerOfFour = 64;

    private readonly BoundedBlock block;
    private readonly Lattice lattice;

    /// <param name="block">The block, whose columns are a reduced basis.</param>
    /// <param name="depth">Gives the scaled depth of the deepest hole so far.</param>
    /// <param name="sites">Whether sites may be listed, or are all found on demand.</param>
    /// <param name="resources">What the searches share.</param>
    /// <param name="deadline">Breaks off the work on the dual basis.</param>
    public LatticeCoverBuilder(BoundedBlock block, Func<Rational> depth, ComputeMethod sites, SearchResources resources, Deadline deadline)
        : base(block.Integers, sites, resources)
    {
        this.block = block;
        lattice = block.GetLattice(deadline);
        IntegerMatrix basis = lattice.Basis;
        Zonotope cell = new(basis);
        double worthListing = sites == ComputeMethod.OnDemand ? 0 : Math.ScaleB(ListedPerPowerOfFour, 2 * lattice.Rank);
        int mostListed = (int)Math.Min(worthListing, Math.Min(Limits.ListedSites, Limits.ListedCoordinates / lattice.Dimension));
        Cover = new CoverProblem(cell, new LatticeSites(lattice, cell, depth, mostListed, resources.Meter))
        {
            Meter = resources.Meter,
            Prices = WorkEstimates.Prices(basis, sites, listed: (int)Math.Min(mostListed, Math.Pow(3, lattice.Rank))),
            HasSparseDirections = true,
            CutsNearestFace = TallShape.IsVeryTall(basis),
        };
    }

    /// <summary>Half of a column lies midway between two planes that hold all the sites.</summary>
    public override Hole FirstHole
    {
        get
        {
            int column = Enumerable.Range(0, lattice.Rank).MinBy(lattice.Slope);
            long[] halves = new long[lattice.Rank];
            halves[column] = 1;
            RationalVector weights = RationalVector.Over(halves, 2);
            return new Hole(1 / (2 * lattice.Slope(column)), lattice.Basis.Times(weights), weights);
        }
    }

    protected override CoverProblem Cover { get; }

    protected override bool SearchesOnDemand => true;

    public override IEnumerable<Rational[]> ChooseSeeds()
    {
        // Only a totally unimodular basis has a bound below 1. The hole of a circuit need not stay deep among all whole x.
        if (block.Upper * block.Scale < 1
            && SignMatrix.Of(block.Block.Matrix, Deadline.Never) is SignMatrix signs
            && CircuitHole.Find(signs, Cover.Meter, Deadline.Never) is CircuitHole hole)
        {
            yield return lattice.Basis.Times(hole.Weights);
        }

        yield return Seeds.Centre(lattice.Basis);
    }
}
