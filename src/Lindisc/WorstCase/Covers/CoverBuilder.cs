using Lindisc.Covering;
using Lindisc.Covering.Regions;
using Lindisc.Matrices;
using Lindisc.Proofs;
using Lindisc.WorstCase.Symmetry;

namespace Lindisc.WorstCase.Covers;

/// <summary>
/// Builds the cover searches of one block. It holds what they share: the zonotope, the sites and the symmetries. The block is scaled to
/// integers, and so are all radii here.
/// </summary>
internal abstract class CoverBuilder(IntegerMatrix matrix, ComputeMethod sites, SearchResources resources)
{
    /// <summary>
    /// With sites on demand, showing that a box is empty can take exponential time. A first hole only speeds up the search
    /// that follows, so polishing a seed is abandoned after this much work.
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

    /// <summary>The points from which to seek a first hole.</summary>
    public abstract IEnumerable<Rational[]> ChooseSeeds();

    /// <summary>A hole near the seed that is deeper than the radius, or null if none was found.</summary>
    public Hole? PolishSeed(Rational[] seed, Rational radius, Deadline deadline)
    {
        Cover.Sites.Prepare(deadline);
        Deadline allowance = SearchesOnDemand ? resources.Meter.Allow(WorkPerSeed, deadline) : deadline;
        return HolePolisher.TryDeepen(Cover, seed, radius, allowance);
    }

    /// <summary>A search of the whole zonotope: from the start, or from the pieces that an earlier one has left.</summary>
    public CoverSearch SearchWhole(Rational radius, Frontier? resumed = null, ICoverSaver? saver = null) =>
        new(Cover, radius, resumed ?? FirstPieces(radius), FirstPieces, resources.Threads, resources.Store)
        {
            Saver = saver,
            Timer = resources.Timer,
        };

    /// <summary>A search of just these pieces, which never starts afresh.</summary>
    public CoverSearch SearchPieces(Rational radius, Frontier pieces) =>
        new(Cover, radius, pieces, null, resources.Threads, resources.Store) { Timer = resources.Timer };

    /// <summary>A search of one box, whose proof is a tree for the rule <c>region</c>.</summary>
    public CoverSearch SearchRegion(Rational radius, Box box)
    {
        CoverProblem sparse = Cover with { HasSparseDirections = true };
        return new CoverSearch(sparse, radius, Start(radius), Start, resources.Threads, resources.Store) { Timer = resources.Timer };

        Frontier Start(Rational anyRadius) => new([new Piece(box, share: 1)]);
    }

    /// <summary>The first boxes of the search. Of those that a symmetry maps onto each other, only one is left open.</summary>
    public Frontier FirstPieces(Rational radius)
    {
        using PhaseTimer.Scope phase = resources.Timer.Enter(Phase.Symmetry);
        ProofWriter? proof = resources.Store is null ? null : new ProofWriter(resources.Store);
        Frontier pieces = new OrbitCuts(matrix, radius, proof).Cut(FindSymmetries());
        resources.Meter.Charge(pieces.Open.Count * WorkEstimates.FirstPiece(matrix));
        return pieces;
    }

    protected SymmetryGroup FindSymmetries()
    {
        using PhaseTimer.Scope phase = resources.Timer.Enter(Phase.Symmetry);
        symmetries ??= SymmetryGroup.Of(matrix);
        return symmetries;
    }
}
