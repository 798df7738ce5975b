using Lindisc.Covering;
using Lindisc.Proofs;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Checkpoints;
using Lindisc.WorstCase.Context;
using Lindisc.WorstCase.Covers;
using Lindisc.WorstCase.Parts;
using Lindisc.WorstCase.Search;

namespace Lindisc;

/// <summary>
/// One search for lindisc(A) or a covering radius, spread over other processes: cut it into parts, solve each anywhere, merge the results,
/// and cut again until no part is left. A result that is lost, late or repeated never gives a wrong value.
/// </summary>
public sealed class SplitSearch
{
    /// <summary>The search for a first hole, if the options set no time: short beside a wait in a cluster's queue.</summary>
    private static readonly TimeSpan DefaultLocalTime = TimeSpan.FromSeconds(10);

    /// <summary>Added whenever the local time is doubled, so that a time of zero grows too.</summary>
    private static readonly TimeSpan LocalTimeStep = TimeSpan.FromSeconds(0.1);

    private readonly ComputeOptions options;
    private readonly WorstCaseSearch search;

    /// <summary>Whether a hole has come that is deeper than the radius for which the open boxes were cut.</summary>
    private bool hasDeeperHole;

    /// <summary>
    /// Starts a search for lindisc(A), or resumes one. Its time limit is how long it may look for a first hole before each block is cut.
    /// </summary>
    /// <exception cref="NotSupportedException">The norm is Euclidean.</exception>
    /// <exception cref="InvalidDataException">The checkpoint does not fit.</exception>
    public SplitSearch(Matrix matrix, ComputeOptions? options = null)
        : this(matrix, Quantity.LinearDiscrepancy, options)
    {
    }

    internal SplitSearch(Matrix matrix, Quantity quantity, ComputeOptions? options)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        this.options = options ?? new ComputeOptions();
        if (this.options.Norm == BallNorm.Euclidean)
        {
            throw new NotSupportedException("a search in the Euclidean norm cannot be cut into parts");
        }

        search = new WorstCaseSearch(new SearchState(matrix, quantity, this.options, Deadline.Never));
    }

    /// <summary>The bracket so far.</summary>
    public SearchProgress Progress
    {
        get
        {
            double? openShare = Findings.Open?.Pieces.Where(piece => piece.Box is not null).Sum(piece => piece.Share);
            return State.Progress(1 - openShare);
        }
    }

    /// <summary>Whether results that are still out can no longer change the answer.</summary>
    public bool IsFinished => !State.HasWork;

    /// <summary>
    /// The share of the open work within which a deeper hole is early. Boxes that were cut for a smaller radius fit its cubes badly, so
    /// after an early hole the next <see cref="Cut"/> starts afresh, and parts that are still running may as well be stopped.
    /// </summary>
    public double EarlyShare => Progress.Done is double done and < CoverSearch.RestartBelow
        ? (CoverSearch.RestartBelow - done) / (1 - done)
        : 0;

    private SearchState State => search.State;

    private Findings Findings => State.Findings;

    /// <summary>Works on a part until it is covered, or stopped, and writes its result either way. Returns whether it is covered.</summary>
    /// <exception cref="InvalidDataException">The part is damaged, or for another matrix.</exception>
    public static bool SolvePart(
        Matrix matrix, Stream part, Stream result, PartOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new PartOptions();
        SearchPart boxes = SearchPart.Read(part);
        Deadline deadline = new(options.TimeLimit, cancellationToken);
        return PartSolver.Solve(matrix, boxes, result, options, deadline);
    }

    /// <summary>
    /// Cuts all that is open into at most so many parts, each the bytes of a file. There are none if it is finished or cancelled.
    /// </summary>
    public IReadOnlyList<byte[]> Cut(int parts, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(parts, 1);
        Deadline deadline = new(null, cancellationToken);
        TimeSpan localTime = options.TimeLimit ?? DefaultLocalTime;
        if (hasDeeperHole && EarlyShare > 0)
        {
            Findings.Open = null;
        }

        hasDeeperHole = false;
        while (State.HasWork && !deadline.Expired)
        {
            if (Findings.Open is null)
            {
                search.SearchUntilStalled(deadline.Within(localTime));
            }
            else
            {
                // Cutting is searching, so it may finish the cover, or meet a hole that makes it needless.
                List<Piece>[] dealt = CutOpenCover(Findings.Open, parts, deadline);
                if (dealt.Length > 0 && State.HasWork && Findings.Open is not null)
                {
                    return Array.ConvertAll(dealt, Pack);
                }
            }

            // The time may have been too short even to list the sites and open a cover.
            localTime = (2 * localTime) + LocalTimeStep;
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
        if (!BelongsHere(part.State))
        {
            throw new InvalidDataException("the result belongs to another search");
        }

        if (part.State.Mark is StoreMark mark && !steps.Reopen(mark))
        {
            throw new InvalidDataException("the result's proof is damaged or cut off");
        }

        MergeHole(part.State);
        if (Findings.Open is not CoverState open)
        {
            return 0;
        }

        Dictionary<string, Assignment> unmerged = [];
        if (part.State.Open!.FirstRow == open.FirstRow)
        {
            unmerged = part.Assignments.ToDictionary(assignment => assignment.Origin.Key);
        }

        List<Piece> pieces = [];
        int merged = 0;
        foreach (Piece piece in open.Pieces)
        {
            if (piece.Box is not null && unmerged.Remove(piece.Box.Key, out Assignment? assignment))
            {
                foreach (Piece returned in assignment.Pieces)
                {
                    pieces.Add(returned.Box is null ? ImportSteps(returned, steps) : returned);
                }

                merged++;
            }
            else
            {
                pieces.Add(piece);
            }
        }

        State.Keep(Findings.BlockAt(open.FirstRow), pieces);
        return merged;
    }

    /// <summary>
    /// Takes in just the hole of a checkpoint, such as one from <see cref="PartOptions.ExchangeHoles"/>, if it is of this search.
    /// </summary>
    public void MergeHole(Checkpoint hole)
    {
        ArgumentNullException.ThrowIfNull(hole);
        if (hole.Subject == Findings.Subject)
        {
            hasDeeperHole |= hole.HoleDepth > State.Goal;
            Findings.Offer(hole.Witness);
        }
    }

    /// <summary>
    /// The state from which <see cref="ComputeOptions.Resume"/> goes on, here or in <see cref="LinearDiscrepancy.Compute"/>.
    /// </summary>
    public Checkpoint Save() => Findings.Save();

    /// <summary>Returns what is proven, and writes its certificate if the options ask for one.</summary>
    public ComputeResult Finish() => search.Finish();

    /// <summary>Whether a result is for this subject, keeps a proof if this search does, and covers at a radius that will do.</summary>
    private bool BelongsHere(Checkpoint result)
    {
        bool keepsProof = Findings.Store is not null;
        Rational goalAfterMerge = Rational.Max(State.Goal, result.HoleDepth);
        return result.Subject == Findings.Subject && result.HasProof == keepsProof && result.Open!.Radius <= goalAfterMerge;
    }

    /// <summary>Copies a piece's steps from a result into this search's store, and returns the piece that stands for them there.</summary>
    private Piece ImportSteps(Piece piece, ProofStore source)
    {
        List<Extent> copied = [];
        source.Read(piece.Proof, bytes => Extent.Append(copied, Findings.Store!.Append(bytes)));
        return new Piece(copied);
    }

    /// <summary>The boxes of each part. If it is cancelled there are none, and the cover stays as it was.</summary>
    private List<Piece>[] CutOpenCover(CoverState open, int parts, Deadline deadline)
    {
        BoundedBlock block = Findings.BlockAt(open.FirstRow);
        Frontier frontier = open.ToFrontier();
        try
        {
            SearchResources resources = new(Threads: 1, Findings.Store, State.Timer, State.Meter);
            CoverBuilder builder = CoverBuilders.For(Findings, block, block.ChooseSites(options.Method), resources, deadline);
            CoverSearch cover = builder.SearchPieces(State.Goal * block.Scale, frontier);
            Cutter cutter = new(block.Integers, frontier.Open, deadline);
            while (State.HasWork)
            {
                Hole? hole = cutter.Refine(cover, parts, deadline);
                if (hole is null)
                {
                    break;
                }

                Findings.Offer(block.ToWitness(hole));
                cover.Raise(State.Goal * block.Scale);
            }

            deadline.ThrowIfExpired();

            // These are the pieces themselves, not copies, so the state gets the shares that dealing gives them.
            State.Keep(block, [.. frontier.Pieces]);
            return cutter.Deal(parts);
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            return [];
        }
    }

    private byte[] Pack(List<Piece> boxes)
    {
        StoreMark? mark = Findings.Store is null ? null : StoreMark.Empty;
        Checkpoint state = new(Findings.Subject, mark, Findings.Witness, [], Findings.Open);
        List<Assignment> assignments = boxes.ConvertAll(piece => new Assignment(piece.Box!, [piece]));
        SearchPart part = new(state, options.Method, State.IsDecision, assignments);
        using MemoryStream bytes = new();
        part.Write(bytes);
        return bytes.ToArray();
    }
}
