using Lindisc.Covering;
using Lindisc.Proofs;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Checkpoints;
using Lindisc.WorstCase.Covers;

namespace Lindisc.WorstCase.Parts;

/// <summary>Covers the boxes of one part for a while, and writes what it has closed and what is left.</summary>
internal sealed class PartSolver
{
    /// <summary>
    /// An exchange ends the round, and on a cluster reads a shared disk, so it is rare. It goes by the clock, since what the other
    /// parts have found by then does too.
    /// </summary>
    private static readonly TimeSpan ExchangeInterval = TimeSpan.FromSeconds(2);

    private readonly PhaseTimer timer = new();
    private readonly SearchPart part;
    private readonly PartOptions options;
    private readonly Deadline deadline;
    private readonly Findings findings;
    private readonly BoundedBlock block;

    /// <summary>The piece that each assignment starts as. All that becomes of it follows it, up to the next one.</summary>
    private readonly Piece[] heads;
    private readonly Frontier frontier;

    /// <summary>The unscaled radius at which the closed boxes are covered.</summary>
    private Rational radius;

    private PartSolver(Matrix matrix, SearchPart part, PartOptions options, Deadline deadline)
    {
        this.part = part;
        this.options = options;
        this.deadline = deadline;
        ProofStore? store = part.State.HasProof ? new ProofStore(options.Scratch ?? new MemoryStream()) : null;
        findings = new Findings(matrix, part.State.Quantity, part.State, store, timer, deadline);
        block = findings.BlockAt(findings.Open!.FirstRow);
        radius = findings.Open.Radius;
        heads = [.. part.Assignments.Select(CopyUntouchedBox)];
        frontier = new Frontier(heads);
    }

    /// <summary>Whether the deepest hole makes the rest of the cover needless.</summary>
    private bool IsDecided => findings.Depth >= block.Upper || (part.IsDecision && findings.Depth > radius);

    /// <summary>Returns whether the whole part is covered.</summary>
    public static bool Solve(Matrix matrix, SearchPart part, Stream result, PartOptions options, Deadline deadline)
    {
        PartSolver solver = new(matrix, part, options, deadline);
        try
        {
            solver.Cover();
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            // The boxes go back as they came.
        }

        solver.WriteResult(result);
        return solver.frontier.Open.Count == 0;
    }

    private static Piece CopyUntouchedBox(Assignment assignment) => assignment.Pieces is [Piece { Box: not null } whole]
        ? whole.Copy()
        : throw new InvalidDataException("this is the result of a part; merge it");

    private void Cover()
    {
        deadline.ThrowIfExpired();
        SearchResources resources = new(options.Threads, findings.Store, timer, new WorkMeter());
        CoverBuilder builder = CoverBuilders.For(findings, block, block.ChooseSites(part.Method), resources, deadline);
        CoverSearch search = builder.SearchPieces(radius * block.Scale, frontier);
        TimeSpan? longestRound = options.ExchangeHoles is null ? null : ExchangeInterval;
        ExchangeHoles();
        while (!search.IsComplete && !deadline.Expired && !IsDecided)
        {
            radius = Rational.Max(radius, findings.Depth);
            search.Raise(radius * block.Scale);
            if (search.Advance(deadline.Within(longestRound), deadline, null) is Hole hole)
            {
                findings.Offer(block.ToWitness(hole));
            }

            ExchangeHoles();
        }
    }

    private void ExchangeHoles()
    {
        if (options.ExchangeHoles is null)
        {
            return;
        }

        Checkpoint own = new(findings.Subject, null, findings.Witness, [], null);
        foreach (Checkpoint other in options.ExchangeHoles(own) ?? [])
        {
            if (other.Subject == findings.Subject)
            {
                findings.Offer(other.Witness);
            }
        }
    }

    private void WriteResult(Stream stream)
    {
        List<Assignment> assignments = [];
        for (int k = 0; k < heads.Length; k++)
        {
            Piece? nextHead = heads.ElementAtOrDefault(k + 1);
            assignments.Add(part.Assignments[k] with { Pieces = [.. heads[k].UpTo(nextHead)] });
        }

        findings.Open = new CoverState(block.FirstRow, radius, []);
        SearchPart result = part with { State = findings.Save(), Assignments = assignments };
        result.Write(stream);
        findings.Store?.ReadAll(stream.Write);
    }
}
