using Lindisc.Covering;
using Lindisc.Proofs;

namespace Lindisc.WorstCase;

/// <summary>What every method that works on one block may know and use, and where it hands in what it proves.</summary>
internal sealed class BlockTask(WorstCaseSearch parent, BlockBracket block)
{
    private readonly Dictionary<ComputeMethod, BlockProblem> problems = [];

    public BlockBracket Block => block;

    public WorkMeter Meter => parent.Meter;

    public PhaseTimer Timer => parent.Timer;

    public SearchTally Tally => parent.Tally;

    /// <summary>Where proofs are kept, if they are.</summary>
    public ProofStore? Store => parent.Findings.Store;

    public int Threads => parent.Options.Threads;

    public SearchMeans Means => new(Threads, Store, Timer, Meter);

    /// <summary>The work that the time limit allows, if there is one.</summary>
    public long? Limit => parent.Options.TimeLimit is TimeSpan limit ? WorkMeter.WorkIn(limit, Threads) : null;

    /// <summary>Whether the matrix is some columns of a larger one, and is searched for its upper bound alone.</summary>
    public bool IsPart => parent.IsPart;

    public bool IsDecision => parent.IsDecision;

    /// <summary>The lower bound of the whole matrix, unscaled.</summary>
    public Rational Lower => parent.Findings.Lower;

    /// <summary>An upper bound of this, unscaled, is all that is wanted of the block.</summary>
    public Rational Goal => parent.Goal;

    /// <summary>Whether a lower upper bound for the block could still change the answer.</summary>
    public bool NeedsWork => parent.IsUndecided(block);

    /// <summary>The block as a cover problem, with the sites that suit a radius near its value. They are listed on first use.</summary>
    public BlockProblem Problem(Deadline deadline) => ProblemWith(block.ChooseSites(parent.Options.Method), deadline);

    /// <summary>The same with the sites that suit a given scaled radius.</summary>
    public BlockProblem ProblemAt(Rational radius, Deadline deadline) =>
        ProblemWith(block.ChooseSites(parent.Options.Method, radius), deadline);

    /// <summary>Hands in a hole. It is kept if it is the deepest yet.</summary>
    public void Offer(Witness witness) => parent.Offer(witness);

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

    /// <summary>Frees the lists of sites, which only the block in hand may keep.</summary>
    public void DropSites() => problems.Clear();

    public void Report() => parent.Report(null);

    /// <summary>Starts the search of some of the block's columns, on the same meter and the same store of proofs.</summary>
    public WorstCaseSearch StartPart(Matrix part, Deadline deadline) => new(part, parent, deadline);

    private BlockProblem ProblemWith(ComputeMethod sites, Deadline deadline)
    {
        if (!problems.TryGetValue(sites, out BlockProblem? problem))
        {
            problem = BlockProblem.Of(parent.Findings, block, sites, Means, deadline);
            problems[sites] = problem;
        }

        return problem;
    }
}
