using Lindisc.Bounds.Unimodular;
using Lindisc.Covering;
using Lindisc.Proofs;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Checkpoints;
using Lindisc.WorstCase.Covers;

namespace Lindisc.WorstCase.Context;

/// <summary>What every method that works on one block may know and use, and where it hands in what it proves.</summary>
internal sealed class BlockContext(SearchState state, BoundedBlock block)
{
    private readonly Dictionary<ComputeMethod, CoverBuilder> builders = [];

    public BoundedBlock Block => block;

    public WorkMeter Meter => state.Meter;

    public PhaseTimer Timer => state.Timer;

    public SearchTally Tally => state.Tally;

    /// <summary>Where proofs are kept, if they are.</summary>
    public ProofStore? Store => state.Findings.Store;

    public int Threads => state.Options.Threads;

    public SearchResources Resources => new(Threads, Store, Timer, Meter);

    /// <summary>The work that the time limit allows, if there is one.</summary>
    public long? Limit => state.Options.TimeLimit is TimeSpan limit ? WorkMeter.WorkIn(limit, Threads) : null;

    /// <summary>Whether the matrix is some columns of a larger one, and is searched for its upper bound alone.</summary>
    public bool IsPart => state.IsPart;

    public bool IsDecision => state.IsDecision;

    /// <summary>The lower bound of the whole matrix, unscaled.</summary>
    public Rational Lower => state.Findings.Lower;

    /// <summary>An upper bound of this, unscaled, is all that is wanted of the block.</summary>
    public Rational Goal => state.Goal;

    /// <summary>Whether a lower upper bound for the block could still change the answer.</summary>
    public bool NeedsWork => state.IsUndecided(block);

    /// <summary>The builder of the block's covers, with sites that suit a radius near its value. They are listed on first use.</summary>
    public CoverBuilder Builder(Deadline deadline) => BuilderWith(block.ChooseSites(state.Options.Method), deadline);

    /// <summary>The same with the sites that suit a given scaled radius.</summary>
    public CoverBuilder BuilderAt(Rational radius, Deadline deadline) =>
        BuilderWith(block.ChooseSites(state.Options.Method, radius), deadline);

    /// <summary>Hands in a hole. It is kept if it is the deepest yet.</summary>
    public void Offer(Witness witness) => state.Offer(witness);

    /// <summary>Offers the hole of a long circuit, for a totally unimodular block. A lattice takes it only as a seed.</summary>
    public void OfferCircuitHole(SignMatrix matrix, Deadline deadline)
    {
        if (NeedsWork && !block.IsLattice && CircuitHole.Find(matrix, Meter, deadline) is CircuitHole hole)
        {
            Offer(new Witness(block.FirstRow, hole.Depth, hole.Weights));
        }
    }

    /// <summary>Hands in an unscaled upper bound. If it is the best yet and a proof is kept, the proof is written at once.</summary>
    /// <param name="bound">The bound.</param>
    /// <param name="write">Writes the line of a rule of version 2, and all that follows it. Its list takes steps that are stored already,
    /// once the writer has been ended.</param>
    public void Record(Rational bound, Action<ProofWriter, List<Extent>> write)
    {
        if (bound >= block.Upper)
        {
            return;
        }

        List<Extent> steps = [];
        if (Store is not null)
        {
            ProofWriter proof = new ProofWriter(Store).Begin(steps);
            write(proof, steps);
            proof.End();
        }

        block.RecordRule(bound, steps);
    }

    /// <summary>Frees the lists of sites, which only the current block may keep.</summary>
    public void DropSites() => builders.Clear();

    public void Report() => state.Report(null);

    /// <summary>The state for a search of some of the block's columns, on the same meter and the same store of proofs.</summary>
    public SearchState StateForPart(Matrix part, Deadline deadline) => new(part, state, deadline);

    private CoverBuilder BuilderWith(ComputeMethod sites, Deadline deadline)
    {
        if (!builders.TryGetValue(sites, out CoverBuilder? builder))
        {
            builder = CoverBuilders.For(state.Findings, block, sites, Resources, deadline);
            builders[sites] = builder;
        }

        return builder;
    }
}
