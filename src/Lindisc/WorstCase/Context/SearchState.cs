using System.Diagnostics;
using Lindisc.Covering;
using Lindisc.Proofs;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Checkpoints;

namespace Lindisc.WorstCase.Context;

/// <summary>
/// What all methods in one search read and update: the question, the findings so far, the work done, and when to save and report.
/// </summary>
internal sealed class SearchState
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan savedAt;

    public SearchState(Matrix matrix, Quantity quantity, ComputeOptions options, Deadline deadline)
    {
        if (options.Method == ComputeMethod.Grid && quantity == Quantity.CoveringRadius)
        {
            throw new NotSupportedException("the grid holds subset sums, not the points of a lattice; use the method auto");
        }

        Options = options;
        Meter = new WorkMeter();
        ProofStore? store = options.Certificate is null ? null : new ProofStore(options.Scratch ?? new MemoryStream());
        Findings = new Findings(matrix, quantity, options.Resume, store, Timer, deadline);
        if (options.Method == ComputeMethod.Row && Findings.Blocks.Exists(block => block.RowCount > 1))
        {
            throw new NotSupportedException($"the row method takes one row, and this matrix has {matrix.RowCount}");
        }

        if (Findings.Open is CoverState open)
        {
            RequireSameThreshold(open);
        }
    }

    /// <summary>The state of a search for lindisc of some columns of one of another search's blocks.</summary>
    public SearchState(Matrix part, SearchState outer, Deadline deadline)
    {
        Options = new ComputeOptions { Threads = outer.Options.Threads, TimeLimit = outer.Options.TimeLimit };
        Meter = outer.Meter;
        IsPart = true;
        Findings = new Findings(part, Quantity.LinearDiscrepancy, saved: null, outer.Findings.Store, Timer, deadline);
    }

    public ComputeOptions Options { get; }

    public Findings Findings { get; }

    public WorkMeter Meter { get; }

    /// <summary>Whether the matrix is some columns of a larger one, and is searched for its upper bound alone.</summary>
    public bool IsPart { get; }

    /// <summary>If set, the search ends once holes no longer get deeper.</summary>
    public StallTimer? Stall { get; set; }

    public PhaseTimer Timer { get; } = new();

    public SearchTally Tally { get; } = new();

    /// <summary>The radius at which every block has to be covered.</summary>
    public Rational Goal => Rational.Max(Findings.Depth, Options.AtMost ?? 0);

    /// <summary>Whether the question is only if the value is at most a threshold.</summary>
    public bool IsDecision => Options.AtMost is not null;

    public TimeSpan Elapsed => clock.Elapsed;

    public bool HasWork => Findings.Blocks.Exists(NeedsWork);

    public bool IsCheckpointDue => Options.Save is not null && clock.Elapsed - savedAt >= Options.SaveInterval;

    /// <summary>Whether the value is at most the threshold. Null if there is none, or the bracket does not tell yet.</summary>
    public bool? Decision
    {
        get
        {
            if (Options.AtMost is not Rational threshold)
            {
                return null;
            }

            if (Findings.Lower > threshold)
            {
                return false;
            }

            return Findings.Upper <= threshold ? true : null;
        }
    }

    /// <summary>Whether a search of the block is both needed and possible.</summary>
    public bool NeedsWork(BoundedBlock block) => IsUndecided(block) && block.IsSearchable;

    /// <summary>Whether a lower upper bound for the block could still change the answer.</summary>
    public bool IsUndecided(BoundedBlock block)
    {
        bool isRefuted = Options.AtMost is Rational threshold && Findings.Lower > threshold;
        return block.Upper > Goal && !isRefuted;
    }

    public SearchProgress Progress(double? done) => new(Findings.Lower, Findings.Upper, done, clock.Elapsed);

    public void Report(double? done) => Options.Progress?.Invoke(Progress(done));

    /// <summary>Keeps a hole if it is the deepest yet.</summary>
    public void Offer(Witness witness)
    {
        Findings.Offer(witness);
        Stall?.NoteDeeperHole();
        Report(null);
    }

    /// <summary>Records a block's cover at the present goal: as open, as finished, or not at all if the block no longer matters.</summary>
    public void Keep(BoundedBlock block, IReadOnlyList<Piece> pieces)
    {
        if (pieces.All(piece => piece.Box is null))
        {
            block.RecordCover(Goal, pieces);
        }

        Findings.Open = block.Upper > Goal ? new CoverState(block.FirstRow, Goal, pieces) : null;
    }

    public void SaveCheckpoint()
    {
        if (Options.Save is not null)
        {
            using PhaseTimer.Scope phase = Timer.Enter(Phase.Checkpoints);
            Options.Save(Findings.Save());
            savedAt = clock.Elapsed;
        }
    }

    private void RequireSameThreshold(CoverState open)
    {
        if (open.Radius > Goal)
        {
            throw new InvalidDataException($"the checkpoint was saved while deciding whether the value is at most {open.Radius}");
        }

        // Going on at a larger radius would leave a cover that no longer serves the question it was begun for.
        if (Options.AtMost is Rational threshold && threshold > Rational.Max(open.Radius, Findings.Depth))
        {
            throw new InvalidDataException($"the checkpoint is for a sharper question than whether the value is at most {threshold}");
        }
    }
}
