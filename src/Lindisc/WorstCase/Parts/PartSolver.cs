using Lindisc.Covering;
using Lindisc.Proofs;

namespace Lindisc.WorstCase.Parts;

/// <summary>Covers the boxes of one part for a while, and writes what it has closed and what is left.</summary>
internal static class PartSolver
{
    private static readonly TimeSpan ExchangeInterval = TimeSpan.FromSeconds(2);

    public static bool Solve(Matrix matrix, SearchPart part, Stream result, PartOptions options, Deadline deadline)
    {
        Findings findings = new(matrix, part.State.HasProof ? new ProofStore(options.Scratch ?? new MemoryStream()) : null, deadline);
        findings.Restore(part.State);
        (int name, Rational radius, _) = findings.Open!;
        BlockBracket block = findings.BlockAt(name);
        Rational scale = block.Integers.Scale;
        Piece[] heads = [.. part.Assignments.Select(assignment => assignment.Pieces is [Piece { Box: not null } whole]
            ? whole.Copy()
            : throw new InvalidDataException("this is the result of a part; merge it"))];
        Frontier frontier = new(heads);
        try
        {
            BlockProblem problem = new(block, part.Method, options.Threads, findings.Store, deadline);
            CoverSearch search = problem.ContinueSearch(radius * scale, frontier);
            for (Exchange(); !search.IsComplete && !deadline.Expired && !Decided(); Exchange())
            {
                radius = Rational.Max(radius, findings.Depth);
                search.Raise(radius * scale);
                Hole? hole = search.Advance(deadline.Within(options.ExchangeHoles is null ? null : ExchangeInterval), deadline, null);
                findings.Offer(hole is null ? null : new Witness(name, hole.Depth / scale, hole.Weights));
            }
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            // The boxes go back as they came.
        }

        findings.Open = new CoverState(name, radius, []);
        Assignment[] done =
            [.. part.Assignments.Select(
                (assignment, k) => assignment with { Pieces = [.. Run(heads[k], heads.ElementAtOrDefault(k + 1))] })];
        (part with { State = findings.Save(), Assignments = [.. done] }).Write(result);
        findings.Store?.Read([new Extent(0, findings.Store.Mark.Length)], result.Write);
        return frontier.Open.Count == 0;

        bool Decided() => findings.Depth >= block.Upper || (part.IsDecision && findings.Depth > radius);

        void Exchange()
        {
            foreach (Checkpoint other in options.ExchangeHoles?.Invoke(
                new Checkpoint(findings.Fingerprint, null, findings.Witness, [], null)) ?? [])
            {
                findings.Offer(other.Matrix == findings.Fingerprint ? other.Witness : null);
            }
        }
    }

    /// <summary>The pieces from one up to another.</summary>
    private static IEnumerable<Piece> Run(Piece first, Piece? end)
    {
        for (Piece? piece = first; piece is not null && piece != end; piece = piece.Next)
        {
            yield return piece;
        }
    }
}
