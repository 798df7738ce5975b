using Lindisc.Covering;
using Lindisc.Proofs;

namespace Lindisc.WorstCase;

/// <summary>Computes lindisc(A): searches each block that could still be harder than the deepest hole known.</summary>
internal sealed class WorstCaseSearch
{
    private readonly ComputeOptions options;
    private readonly Deadline deadline;
    private readonly Findings findings;
    private TimeSpan saveAt;
    private long nodes;

    public WorstCaseSearch(Matrix matrix, ComputeOptions options, Deadline deadline)
    {
        (this.options, this.deadline) = (options, deadline);
        findings = new Findings(matrix, options.Certificate is null ? null : new ProofStore(options.Scratch ?? new MemoryStream()), deadline);
        saveAt = options.Save is null ? TimeSpan.MaxValue : options.SaveInterval;
        if (options.Method == ComputeMethod.Row && findings.Blocks.Exists(block => block.Block.Rows.Length > 1))
        {
            throw new NotSupportedException($"the row method takes one row, and this matrix has {matrix.RowCount}");
        }

        if (options.Resume is not null)
        {
            findings.Restore(options.Resume);
        }

        if (findings.Open?.Radius > Goal)
        {
            throw new InvalidDataException($"the checkpoint was saved while deciding whether the value is at most {findings.Open.Radius}");
        }
    }

    /// <summary>The radius at which every block has to be covered.</summary>
    private Rational Goal => Rational.Max(findings.Depth, options.AtMost ?? 0);

    public ComputeResult Run()
    {
        try
        {
            foreach (BlockBracket block in findings.Blocks.OrderBy(block => block.Block.Rows[0] != findings.Open?.Block).ToList())
            {
                Search(block);
            }
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            // The bracket so far stands.
        }

        options.Save?.Invoke(findings.Save());
        if (options.Certificate is not null)
        {
            CertificateWriter.Write(findings, options.Method, options.Certificate);
        }

        BlockBracket? largest = findings.Blocks.Where(block => block.Block.Rows.Length > 1).MaxBy(block => block.Block.Columns.Length);
        ComputeMethod? sites = largest is { IsSearchable: true } ? largest.Sites(options.Method) : null;
        string method = largest is null ? "row" : sites switch { null => "bounds", ComputeMethod.Grid => "grid", _ => "cover" };
        return new ComputeResult(findings.Lower, findings.Upper, method, deadline.Elapsed, findings.DeepHole())
        {
            Sites = sites switch { null => null, ComputeMethod.Grid => "grid", ComputeMethod.Listed => "listed", _ => "on-demand" },
            HoleDepth = findings.Depth,
            AtMost = findings.Lower > options.AtMost ? false : findings.Upper <= options.AtMost ? true : null,
            Nodes = nodes,
        };
    }

    private bool NeedsWork(BlockBracket block) => block.Upper > Goal && !(findings.Lower > options.AtMost) && !deadline.Expired;

    private void Search(BlockBracket block)
    {
        if (!NeedsWork(block) || !block.IsSearchable)
        {
            return;
        }

        BlockProblem problem = new(block, options, findings.Store, deadline);
        int name = block.Block.Rows[0];
        Rational scale = problem.Matrix.Scale;
        CoverState? resumed = findings.Open?.Block == name ? findings.Open : null;
        foreach (Hole seed in resumed is null ? problem.FirstHoles(Goal * scale, deadline).TakeWhile(_ => NeedsWork(block)) : [])
        {
            Accept(seed);
        }

        CoverSearch search = problem.StartSearch((resumed?.Radius ?? Goal) * scale);
        search.Frontier = resumed is null ? search.Frontier : new Frontier(resumed.Pieces.Select(piece => piece.Copy()));
        UpperLadder ladder = new(problem, block, deadline, enabled: options.AtMost is null);
        while (NeedsWork(block))
        {
            search.Raise(Goal * scale);
            TimeSpan pauseAt = ladder.Due < saveAt ? ladder.Due : saveAt;
            Accept(ladder.IsDue ? ladder.Climb(findings.Lower) : search.Advance(deadline.Within(pauseAt - deadline.Elapsed), deadline, Report));
            if (search.IsComplete)
            {
                block.Cover(search.Radius / scale, search.Frontier.Pieces.SelectMany(piece => piece.Proof));
            }
            else if (deadline.Elapsed >= saveAt)
            {
                findings.Open = State();
                options.Save!(findings.Save());
                saveAt = deadline.Elapsed + options.SaveInterval;
            }
        }

        findings.Open = block.Upper > Goal ? State() : null;
        nodes += search.Nodes;

        CoverState State() => new(name, search.Radius / scale, [.. search.Frontier.Pieces.Select(piece => piece.Copy())]);

        void Accept(Hole? hole)
        {
            if (hole is not null)
            {
                findings.Offer(new Witness(name, hole.Depth / scale, hole.Weights));
                Report(null);
            }
        }
    }

    private void Report(double? done) => options.Progress?.Invoke(new SearchProgress(findings.Lower, findings.Upper, done, deadline.Elapsed));
}
