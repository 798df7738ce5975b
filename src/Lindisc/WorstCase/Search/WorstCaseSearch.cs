using Lindisc.Covering;
using Lindisc.Lattices;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Context;
using Lindisc.WorstCase.Upper;

namespace Lindisc.WorstCase.Search;

/// <summary>Computes lindisc(A) or a covering radius: searches each block that could still be harder than the deepest hole known.</summary>
internal sealed class WorstCaseSearch(SearchState state) : IResumableSearch
{
    /// <summary>The search of the current block. Only one is kept, since its list of sites may be large.</summary>
    private MainSearch? current;

    /// <summary>The methods of each block that was undecided when the search began.</summary>
    private List<UpperMethods>? undecided;

    public SearchState State => state;

    /// <summary>A whole search in the ℓ∞ norm.</summary>
    public static ComputeResult Compute(Matrix matrix, Quantity quantity, ComputeOptions options, CancellationToken cancellationToken)
    {
        Deadline deadline = new(options.TimeLimit, cancellationToken);
        WorstCaseSearch search = new(new SearchState(matrix, quantity, options, deadline));
        search.Search(deadline);
        return search.Finish();
    }

    /// <summary>Searches until all is decided, or the deadline.</summary>
    public void Search(Deadline deadline) => SearchUntil(deadline, deadline);

    /// <summary>The same, but only until holes stop getting deeper.</summary>
    public void SearchUntilStalled(Deadline deadline)
    {
        state.Stall = new StallTimer();
        Search(deadline);
        current?.Context.DropSites();
        current = null;
    }

    /// <inheritdoc/>
    public void SearchUntil(Deadline pause, Deadline deadline)
    {
        undecided ??= state.Findings.Blocks.FindAll(state.IsUndecided)
            .ConvertAll(block => new UpperMethods(new BlockContext(state, block), StartPart));

        // Only one cover can be open, so the block that has it goes first.
        List<UpperMethods> order =
            [.. undecided.OrderByDescending(methods => methods.Context.Block.FirstRow == state.Findings.Open?.FirstRow)];
        try
        {
            // Every block gets its first bracket before any is searched, the loosest first.
            foreach (UpperMethods methods in undecided.OrderByDescending(methods => methods.Context.Block.Upper))
            {
                deadline.ThrowIfExpired();
                methods.Open(deadline);
            }

            state.Report(null);
            foreach (UpperMethods methods in order)
            {
                if (state.NeedsWork(methods.Context.Block) && !pause.Expired)
                {
                    SearchOf(methods).Run(pause, deadline);
                }

                if (!state.NeedsWork(methods.Context.Block))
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

    /// <summary>Saves the last checkpoint, writes the certificate, and returns what is proven.</summary>
    public ComputeResult Finish()
    {
        state.SaveCheckpoint();
        if (state.Options.Certificate is not null && state.Options.Certificate != Stream.Null)
        {
            using PhaseTimer.Scope phase = state.Timer.Enter(Phase.Certificate);
            CertificateWriter.Write(state.Findings, state.Options.Method, state.Options.Certificate);
        }

        BoundedBlock? largest = state.Findings.Blocks.Where(block => block.RowCount > 1).MaxBy(block => block.ColumnCount);
        ComputeMethod? sites = null;
        if (largest is { IsSearchable: true })
        {
            using PhaseTimer.Scope phase = state.Timer.Enter(Phase.Sites);
            sites = largest.SearchedSites ?? largest.ChooseSites(state.Options.Method);
        }

        string method = largest is null ? "row" : MethodName(sites);
        ComputeStatistics statistics = state.Tally.ToStatistics(state.Timer, state.Meter.Spent);
        Findings findings = state.Findings;
        return new ComputeResult(findings.Lower, findings.Upper, method, state.Elapsed, findings.DeepHole(), statistics)
        {
            Quantity = findings.Quantity,
            Basis = findings.Basis?.ForResult,
            NearDependence = NearDependence.Find(findings.Matrix, findings.Basis?.ForResult),
            Sites = sites is not null && findings.Basis is not null ? "lattice" : SitesName(sites),
            HoleDepth = findings.Depth,
            AtMost = state.Decision,
            Nodes = state.Tally.Cover.Nodes,
        };
    }

    private static WorstCaseSearch StartPart(SearchState part) => new(part);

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

    private MainSearch SearchOf(UpperMethods methods)
    {
        if (current?.Context != methods.Context)
        {
            current?.Context.DropSites();
            current = new MainSearch(state, methods, Loosest);
        }

        return current;
    }

    private UpperMethods? Loosest() => undecided!
        .Where(methods => state.NeedsWork(methods.Context.Block) && !methods.IsDone)
        .MaxBy(methods => methods.Context.Block.Upper);
}
