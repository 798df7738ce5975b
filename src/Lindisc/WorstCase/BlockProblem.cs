using Lindisc.Covering;
using Lindisc.Matrices;
using Lindisc.Proofs;
using Lindisc.WorstCase.Symmetry;

namespace Lindisc.WorstCase;

/// <summary>What all the searches of one run share.</summary>
/// <param name="Threads">The most threads to use.</param>
/// <param name="Store">Where proofs are kept, if they are.</param>
/// <param name="Timer">Times the phases.</param>
/// <param name="Meter">Counts the work.</param>
internal sealed record SearchMeans(int Threads, ProofStore? Store, PhaseTimer Timer, WorkMeter Meter);

/// <summary>A block as a cover problem: its zonotope and its sites, scaled to integers. All radii here are scaled too.</summary>
internal abstract class BlockProblem(IntegerMatrix matrix, ComputeMethod sites, SearchMeans means)
{
    /// <summary>
    /// With sites on demand, showing that a box is empty can take exponential time, and a first hole is only a head start. So a
    /// seed is given up after this much.
    /// </summary>
    private const long WorkPerSeed = 250 * WorkMeter.Millisecond;

    private SymmetryGroup? symmetries;

    /// <summary>Where the sites come from.</summary>
    public ComputeMethod Sites => sites;

    /// <summary>A hole that takes no search, and may be deeper than that of a single row.</summary>
    public virtual Hole? FirstHole => null;

    protected abstract CoverProblem Cover { get; }

    /// <summary>Whether an exact search for a site may take exponential time.</summary>
    protected abstract bool SearchesOnDemand { get; }

    /// <exception cref="NotSupportedException">The sites do not fit the method.</exception>
    public static BlockProblem Of(Findings findings, BlockBracket block, ComputeMethod sites, SearchMeans means, Deadline deadline)
    {
        using PhaseTimer.Scope phase = means.Timer.Enter(Phase.Sites);
        return block.IsLattice
            ? new LatticeProblem(block, () => findings.Depth * block.Scale, sites, means, deadline)
            : new SubsetProblem(block.Integers, block.IsIndependent, sites, means, deadline);
    }

    /// <summary>The points from which to seek a first hole.</summary>
    public abstract IEnumerable<Rational[]> ChooseSeeds();

    /// <summary>A hole near the seed that is deeper than the radius, or null if none was found.</summary>
    public Hole? PolishSeed(Rational[] seed, Rational radius, Deadline deadline)
    {
        Cover.Sites.Prepare(deadline);
        Deadline allowance = SearchesOnDemand ? means.Meter.Allow(WorkPerSeed, deadline) : deadline;
        return HolePolisher.TryDeepen(Cover, seed, radius, allowance);
    }

    /// <summary>A search of the whole zonotope: from the start, or from the pieces that an earlier one has left.</summary>
    public CoverSearch SearchWhole(Rational radius, Frontier? resumed = null, ICoverSaver? saver = null) =>
        new(Cover, radius, resumed ?? FirstPieces(radius), FirstPieces, means.Threads, means.Store) { Saver = saver, Timer = means.Timer };

    /// <summary>A search of just these pieces, which never starts afresh.</summary>
    public CoverSearch SearchPieces(Rational radius, Frontier pieces) =>
        new(Cover, radius, pieces, null, means.Threads, means.Store) { Timer = means.Timer };

    /// <summary>A search of one box, whose proof is a tree for the rule <c>region</c>.</summary>
    public CoverSearch SearchRegion(Rational radius, Box box)
    {
        CoverProblem sparse = Cover with { HasSparseDirections = true };
        return new CoverSearch(sparse, radius, Start(radius), Start, means.Threads, means.Store) { Timer = means.Timer };

        Frontier Start(Rational anyRadius) => new([new Piece(box, share: 1)]);
    }

    /// <summary>The top of the tree: one slab from each orbit.</summary>
    public Frontier FirstPieces(Rational radius)
    {
        using PhaseTimer.Scope phase = means.Timer.Enter(Phase.Symmetry);
        ProofWriter? proof = means.Store is null ? null : new ProofWriter(means.Store);
        Frontier pieces = new OrbitCuts(matrix, radius, proof).Cut(FindSymmetries());
        means.Meter.Charge(pieces.Open.Count * WorkEstimates.FirstPiece(matrix));
        return pieces;
    }

    protected SymmetryGroup FindSymmetries()
    {
        using PhaseTimer.Scope phase = means.Timer.Enter(Phase.Symmetry);
        symmetries ??= SymmetryGroup.Of(matrix);
        return symmetries;
    }
}
