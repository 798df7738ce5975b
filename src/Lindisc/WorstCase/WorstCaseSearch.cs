using System.Diagnostics;
using Lindisc.Covering;
using Lindisc.Proofs;

namespace Lindisc.WorstCase;

/// <summary>Computes lindisc(A): searches each block that could still be harder than the deepest hole known.</summary>
internal sealed class WorstCaseSearch
{
    // A search for a first hole ends once it has run this many times as long as its last improvement took, and at least this long.
    private const int QuietFactor = 8;
    private static readonly TimeSpan LeastQuiet = TimeSpan.FromMilliseconds(20);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ComputeOptions options;
    private TimeSpan saveAt;
    private long nodes;

    public WorstCaseSearch(Matrix matrix, ComputeOptions options, Deadline deadline)
    {
        this.options = options;
        ProofStore? store = options.Certificate is null ? null : new ProofStore(options.Scratch ?? new MemoryStream());
        Findings = new Findings(matrix, store, deadline);
        saveAt = options.Save is null ? TimeSpan.MaxValue : options.SaveInterval;
        if (options.Method == ComputeMethod.Row && Findings.Blocks.Exists(block => block.Block.Rows.Length > 1))
        {
            throw new NotSupportedException($"the row method takes one row, and this matrix has {matrix.RowCount}");
        }

        if (options.Resume is not null)
        {
            Findings.Restore(options.Resume);
        }

        if (Findings.Open?.Radius > Goal)
        {
            throw new InvalidDataException($"the checkpoint was saved while deciding whether the value is at most {Findings.Open.Radius}");
        }

        // Going on at a larger radius would leave a cover that no longer serves the question it was begun for.
        if (Findings.Open is not null && options.AtMost > Rational.Max(Findings.Open.Radius, Findings.Depth))
        {
            throw new InvalidDataException($"the checkpoint is for a sharper question than whether the value is at most {options.AtMost}");
        }
    }

    public Findings Findings { get; }

    /// <summary>The radius at which every block has to be covered.</summary>
    public Rational Goal => Rational.Max(Findings.Depth, options.AtMost ?? 0);

    public bool HasWork => Findings.Blocks.Exists(NeedsWork);

    public SearchProgress Progress(double? done) => new(Findings.Lower, Findings.Upper, done, clock.Elapsed);

    /// <summary>
    /// Searches until all is decided or the deadline. With <paramref name="untilQuiet"/>, also until holes stop getting deeper.
    /// </summary>
    public void Search(Deadline deadline, bool untilQuiet = false)
    {
        try
        {
            foreach (BlockBracket block in Findings.Blocks.OrderBy(block => block.Block.Rows[0] != Findings.Open?.Block).ToList())
            {
                if (NeedsWork(block) && !deadline.Expired)
                {
                    Search(block, deadline, untilQuiet);
                }
            }
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            // The bracket so far stands.
        }
    }

    /// <summary>Records a block's cover at the present goal: as open, as finished, or not at all if the block no longer matters.</summary>
    public void Keep(int name, IReadOnlyList<Piece> pieces)
    {
        BlockBracket block = Findings.BlockAt(name);
        if (pieces.All(piece => piece.Box is null))
        {
            block.Cover(Goal, pieces.SelectMany(piece => piece.Proof));
        }

        Findings.Open = block.Upper > Goal ? new CoverState(name, Goal, pieces) : null;
    }

    public ComputeResult Finish()
    {
        options.Save?.Invoke(Findings.Save());
        if (options.Certificate is not null && options.Certificate != Stream.Null)
        {
            CertificateWriter.Write(Findings, options.Method, options.Certificate);
        }

        BlockBracket? largest = Findings.Blocks.Where(block => block.Block.Rows.Length > 1).MaxBy(block => block.Block.Columns.Length);
        ComputeMethod? sites = largest is { IsSearchable: true } ? largest.Sites(options.Method) : null;
        string method = largest is null ? "row" : sites switch { null => "bounds", ComputeMethod.Grid => "grid", _ => "cover" };
        return new ComputeResult(Findings.Lower, Findings.Upper, method, clock.Elapsed, Findings.DeepHole())
        {
            Sites = sites switch { null => null, ComputeMethod.Grid => "grid", ComputeMethod.Listed => "listed", _ => "on-demand" },
            HoleDepth = Findings.Depth,
            AtMost = Findings.Lower > options.AtMost ? false : Findings.Upper <= options.AtMost ? true : null,
            Nodes = nodes,
        };
    }

    private bool NeedsWork(BlockBracket block) => block.Upper > Goal && !(Findings.Lower > options.AtMost) && block.IsSearchable;

    private void Search(BlockBracket block, Deadline deadline, bool untilQuiet)
    {
        BlockProblem problem = new(block, options.Method, options.Threads, Findings.Store, deadline);
        (int name, Rational scale, TimeSpan start) = (block.Block.Rows[0], problem.Matrix.Scale, clock.Elapsed);
        TimeSpan quietAt = untilQuiet ? start + LeastQuiet : TimeSpan.MaxValue;
        CoverState? resumed = Findings.Open?.Block == name ? Findings.Open : null;
        foreach (Hole seed in resumed is null ? problem.FirstHoles(Goal * scale, deadline).TakeWhile(_ => NeedsWork(block)) : [])
        {
            Accept(seed);
        }

        CoverSearch search = problem.StartSearch((resumed?.Radius ?? Goal) * scale);
        search.Frontier = resumed is null ? search.Frontier : new Frontier(resumed.Pieces.Select(piece => piece.Copy()));
        UpperLadder ladder = new(problem, block, deadline, enabled: options.AtMost is null);
        while (NeedsWork(block) && !deadline.Expired && !search.IsComplete)
        {
            search.Raise(Goal * scale);
            TimeSpan pause = new[] { ladder.Wait, saveAt - clock.Elapsed, quietAt - clock.Elapsed }.Min();
            Accept(ladder.Wait <= TimeSpan.Zero ? ladder.Climb(Findings.Lower) : search.Advance(deadline.Within(pause), deadline, Report));
            if (clock.Elapsed >= saveAt)
            {
                KeepState();
                options.Save!(Findings.Save());
                saveAt = clock.Elapsed + options.SaveInterval;
            }

            if (clock.Elapsed >= quietAt && !search.IsComplete)
            {
                deadline.Stop();
            }
        }

        KeepState();
        nodes += search.Nodes;

        void KeepState() => Keep(name, [.. search.Frontier.Pieces.Select(piece => piece.Copy())]);

        void Accept(Hole? hole)
        {
            if (hole is not null)
            {
                Findings.Offer(new Witness(name, hole.Depth / scale, hole.Weights));
                quietAt = untilQuiet ? start + LeastQuiet + ((clock.Elapsed - start) * QuietFactor) : quietAt;
                Report(null);
            }
        }
    }

    private void Report(double? done) => options.Progress?.Invoke(Progress(done));
}
