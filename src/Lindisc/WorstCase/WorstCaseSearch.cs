using System.Diagnostics;
using Lindisc.Covering;
using Lindisc.Proofs;
using Lindisc.WorstCase.Upper;

namespace Lindisc.WorstCase;

/// <summary>Computes lindisc(A) or a covering radius: searches each block that could still be harder than the deepest hole known.</summary>
internal sealed class WorstCaseSearch
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan savedAt;

    /// <summary>The search of the block in hand. Only one is kept, since its list of sites may be large.</summary>
    private BlockSearch? current;

    /// <summary>The methods of each block that was undecided when the search began.</summary>
    private List<UpperMethods>? undecided;

    public WorstCaseSearch(Matrix matrix, Quantity quantity, ComputeOptions options, Deadline deadline)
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

    /// <summary>The search for lindisc of some columns of one of another search's blocks.</summary>
    public WorstCaseSearch(Matrix part, WorstCaseSearch outer, Deadline deadline)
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
    public StallTimer? Stall { get; private set; }

    public PhaseTimer Timer { get; } = new();

    public SearchTally Tally { get; } = new();

    /// <summary>The radius at which every block has to be covered.</summary>
    public Rational Goal => Rational.Max(Findings.Depth, Options.AtMost ?? 0);

    /// <summary>Whether the question is only if the value is at most a threshold.</summary>
    public bool IsDecision => Options.AtMost is not null;

    public bool HasWork => Findings.Blocks.Exists(NeedsWork);

    public bool IsCheckpointDue => Options.Save is not null && clock.Elapsed - savedAt >= Options.SaveInterval;

    /// <summary>Whether the value is at most the threshold. Null if there is none, or the bracket does not tell yet.</summary>
    private bool? Decision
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

    /// <summary>A whole search in the ℓ∞ norm.</summary>
    public static ComputeResult Compute(Matrix matrix, Quantity quantity, ComputeOptions options, CancellationToken cancellationToken)
    {
        Deadline deadline = new(options.TimeLimit, cancellationToken);
        WorstCaseSearch search = new(matrix, quantity, options, deadline);
        search.Search(deadline);
        return search.Finish();
    }

    /// <summary>Whether a search of the block is both needed and possible.</summary>
    public bool NeedsWork(BlockBracket block) => IsUndecided(block) && block.IsSearchable;

    /// <summary>Whether a lower upper bound for the block could still change the answer.</summary>
    public bool IsUndecided(BlockBracket block)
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

    /// <summary>Searches until all is decided, or the deadline.</summary>
    public void Search(Deadline deadline) => SearchUntil(deadline, deadline);

    /// <summary>The same, but only until holes stop getting deeper.</summary>
    public void SearchUntilStalled(Deadline deadline)
    {
        Stall = new StallTimer();
        Search(deadline);
        current?.Task.DropSites();
        current = null;
    }

    /// <summary>Searches until all is decided, or it is told to end. A later call goes on from there.</summary>
    /// <param name="pause">Ends the search between two steps.</param>
    /// <param name="deadline">Also breaks off a long step.</param>
    public void SearchUntil(Deadline pause, Deadline deadline)
    {
        undecided ??= Findings.Blocks.FindAll(IsUndecided).ConvertAll(block => new UpperMethods(new BlockTask(this, block)));

        // Only one cover can be open, so the block that has it goes first.
        List<UpperMethods> order = [.. undecided.OrderByDescending(methods => methods.Task.Block.FirstRow == Findings.Open?.FirstRow)];
        try
        {
            // Every block gets its first bracket before any is searched, the loosest first.
            foreach (UpperMethods methods in undecided.OrderByDescending(methods => methods.Task.Block.Upper))
            {
                deadline.ThrowIfExpired();
                methods.Open(deadline);
            }

            Report(null);
            foreach (UpperMethods methods in order)
            {
                if (NeedsWork(methods.Task.Block) && !pause.Expired)
                {
                    SearchOf(methods).Run(pause, deadline);
                }

                if (!NeedsWork(methods.Task.Block))
                {
                    methods.Close();
                }
            }
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            // The bracket so far stands.
        }
    }

    /// <summary>Records a block's cover at the present goal: as open, as finished, or not at all if the block no longer matters.</summary>
    public void Keep(BlockBracket block, IReadOnlyList<Piece> pieces)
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

    /// <summary>Saves the last checkpoint, writes the certificate, and returns what is proven.</summary>
    public ComputeResult Finish()
    {
        SaveCheckpoint();
        if (Options.Certificate is not null && Options.Certificate != Stream.Null)
        {
            using PhaseTimer.Scope phase = Timer.Enter(Phase.Certificate);
            CertificateWriter.Write(Findings, Options.Method, Options.Certificate);
        }

        BlockBracket? largest = Findings.Blocks.Where(block => block.RowCount > 1).MaxBy(block => block.ColumnCount);
        ComputeMethod? sites = null;
        if (largest is { IsSearchable: true })
        {
            using PhaseTimer.Scope phase = Timer.Enter(Phase.Sites);
            sites = largest.SearchedSites ?? largest.ChooseSites(Options.Method);
        }

        string method = largest is null ? "row" : MethodName(sites);
        ComputeStatistics statistics = Tally.ToStatistics(Timer, Meter.Spent);
        return new ComputeResult(Findings.Lower, Findings.Upper, method, clock.Elapsed, Findings.DeepHole(), statistics)
        {
            Quantity = Findings.Quantity,
            Basis = Findings.Basis?.ForResult,
            Sites = sites is not null && Findings.Basis is not null ? "lattice" : SitesName(sites),
            HoleDepth = Findings.Depth,
            AtMost = Decision,
            Nodes = Tally.Cover.Nodes,
        };
    }

    private static string MethodName(ComputeMethod? sites) => sites switch
    {
        null => "bounds",
        ComputeMethod.Grid => "grid",
        _ => "cover",
    };

    private static string? SitesName(ComputeMethod? sites) => sites switch
    {
        null => null,
        ComputeMethod.Grid => "grid",
        ComputeMethod.Listed => "listed",
        _ => "on-demand",
    };

    private BlockSearch SearchOf(UpperMethods methods)
    {
        if (current?.Task != methods.Task)
        {
            current?.Task.DropSites();
            current = new BlockSearch(this, methods, Loosest);
        }

        return current;
    }

    private UpperMethods? Loosest() => undecided!
        .Where(methods => NeedsWork(methods.Task.Block) && !methods.IsDone)
        .MaxBy(methods => methods.Task.Block.Upper);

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
