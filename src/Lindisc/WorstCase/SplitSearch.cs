using Lindisc.Covering;
using Lindisc.Proofs;
using Lindisc.WorstCase;
using Lindisc.WorstCase.Parts;

namespace Lindisc;

/// <summary>Options of <see cref="SplitSearch.SolvePart"/>.</summary>
public sealed record PartOptions : SearchOptions
{
    /// <inheritdoc cref="ComputeOptions.Scratch"/>
    public Stream? Scratch { get; init; }

    /// <summary>
    /// Called now and then with a checkpoint that holds only the deepest hole. It returns such checkpoints from other parts.
    /// </summary>
    public Func<Checkpoint, IEnumerable<Checkpoint>>? ExchangeHoles { get; init; }
}

/// <summary>
/// One search for lindisc(A), spread over other processes: cut it into parts, solve each anywhere, merge the results, and cut again until
/// no part is left. A result that is lost, late or repeated never gives a wrong value.
/// </summary>
public sealed class SplitSearch
{
    private readonly ComputeOptions options;
    private readonly WorstCaseSearch search;

    /// <summary>
    /// Starts a search, or resumes one. Its time limit is how long it may look for a first hole before each block is cut.
    /// </summary>
    /// <exception cref="InvalidDataException">The checkpoint does not fit.</exception>
    public SplitSearch(Matrix matrix, ComputeOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        this.options = options ?? new ComputeOptions();
        search = new WorstCaseSearch(matrix, this.options, Deadline.Never);
    }

    /// <summary>The bracket so far.</summary>
    public SearchProgress Progress =>
        search.Progress(1 - Findings.Open?.Pieces.Where(piece => piece.Box is not null).Sum(piece => piece.Share));

    /// <summary>Whether results that are still out can no longer change the answer.</summary>
    public bool IsFinished => !search.HasWork;

    private Findings Findings => search.Findings;

    /// <summary>Works on a part until it is covered, or stopped, and writes its result either way. Returns whether it is covered.</summary>
    /// <exception cref="InvalidDataException">The part is damaged, or for another matrix.</exception>
    public static bool SolvePart(
        Matrix matrix, Stream part, Stream result, PartOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new PartOptions();
        return PartSolver.Solve(matrix, SearchPart.Read(part), result, options, new Deadline(options.TimeLimit, cancellationToken));
    }

    /// <summary>
    /// Cuts all that is open into at most so many parts, each the bytes of a file. There are none if it is finished or cancelled.
    /// </summary>
    public IReadOnlyList<byte[]> Cut(int parts, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(parts, 1);
        Deadline deadline = new(null, cancellationToken);
        for (TimeSpan allowed = options.TimeLimit ?? TimeSpan.FromSeconds(10); search.HasWork
            && !deadline.Expired; allowed += allowed + TimeSpan.FromSeconds(0.1))
        {
            if (Findings.Open is null)
            {
                search.Search(deadline.Within(allowed), untilQuiet: true);
            }
            else if (CutOpenCover(parts, deadline) is { Length: > 0 } dealt && search.HasWork && Findings.Open is not null)
            {
                return Array.ConvertAll(dealt, Pack);
            }
        }

        return [];
    }

    /// <summary>Takes in the result of a part, from a stream that can seek. Returns the number of its boxes that were still open.</summary>
    /// <exception cref="InvalidDataException">The result is damaged or does not belong to this search. Nothing is taken from
    /// it.</exception>
    public int Merge(Stream result)
    {
        SearchPart part = SearchPart.Read(result);
        ProofStore steps = new(result, result.Position);
        (CoverState returned, Rational depth) = (part.State.Open!, Rational.Max(search.Goal, part.State.HoleDepth));
        if (part.State.Matrix != Findings.Fingerprint || part.State.HasProof != Findings.Store is not null || returned.Radius > depth)
        {
            throw new InvalidDataException("the result belongs to another search");
        }

        if (part.State.Mark is StoreMark mark && !steps.Reopen(mark))
        {
            throw new InvalidDataException("the result's proof is damaged or cut off");
        }

        Findings.Offer(part.State.Witness);
        Dictionary<string, Assignment> waiting = part.Assignments.Where(_ => returned.Block == Findings.Open?.Block)
            .ToDictionary(one => one.Origin.Key);
        int before = waiting.Count;
        if (Findings.Open is CoverState open)
        {
            search.Keep(open.Block, [.. open.Pieces.SelectMany(piece =>
                piece.Box is not null && waiting.Remove(piece.Box.Key, out Assignment? done) ? done.Pieces.Select(Import) : [piece])]);
        }

        return before - waiting.Count;

        Piece Import(Piece piece)
        {
            List<Extent> copied = [];
            steps.Read(piece.Proof, bytes => Extent.Append(copied, Findings.Store!.Append(bytes)));
            return piece.Box is null ? new Piece(copied) : piece;
        }
    }

    /// <summary>
    /// The state from which <see cref="ComputeOptions.Resume"/> goes on, here or in <see cref="LinearDiscrepancy.Compute"/>.
    /// </summary>
    public Checkpoint Save() => Findings.Save();

    /// <summary>Returns what is proven, and writes its certificate if the options ask for one.</summary>
    public ComputeResult Finish() => search.Finish();

    private List<Piece>[] CutOpenCover(int parts, Deadline deadline)
    {
        int name = Findings.Open!.Block;
        BlockBracket block = Findings.BlockAt(name);
        Rational scale = block.Integers.Scale;
        Frontier frontier = new(Findings.Open.Pieces.Select(piece => piece.Copy()));
        try
        {
            CoverSearch cover = new BlockProblem(block, options.Method, 1, Findings.Store, deadline)
                .ContinueSearch(search.Goal * scale, frontier);
            Cutter cutter = new(block.Integers, frontier.Open, deadline);
            while (search.HasWork && cutter.Refine(cover, parts, deadline) is Hole hole)
            {
                Findings.Offer(new Witness(name, hole.Depth / scale, hole.Weights));
                cover.Raise(search.Goal * scale);
            }

            deadline.ThrowIfExpired();
            search.Keep(name, [.. frontier.Pieces]);
            return cutter.Deal(parts);
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            return [];
        }
    }

    private byte[] Pack(List<Piece> boxes)
    {
        StoreMark? mark = Findings.Store is null ? null : new StoreMark(0, Checksum.Empty);
        Checkpoint state = new(Findings.Fingerprint, mark, Findings.Witness, [], Findings.Open);
        using MemoryStream bytes = new();
        new SearchPart(state, options.Method, options.AtMost is not null, [.. boxes.Select(piece => new Assignment(piece.Box!, [piece]))])
            .Write(bytes);
        return bytes.ToArray();
    }
}
