using Lindisc.Covering;
using Lindisc.Lattices;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;
using Lindisc.WorstCase.Checkpoints;

namespace Lindisc.WorstCase.Blocks;

/// <summary>
/// All that is proven about a matrix so far: its blocks with their upper bounds, the deepest hole, and the unfinished cover.
/// </summary>
internal sealed class Findings
{
    /// <summary>Drops redundant rows, splits the rest into blocks, and brackets each in polynomial time.</summary>
    /// <param name="matrix">The matrix.</param>
    /// <param name="quantity">The quantity. For a covering radius, all else here is about a basis of the lattice.</param>
    /// <param name="saved">A state to go on from.</param>
    /// <param name="store">Where proofs are kept, if they are.</param>
    /// <param name="timer">Times the phases.</param>
    /// <param name="deadline">Ends the reduction, and the longer of the bounds.</param>
    /// <exception cref="InvalidDataException">The state does not fit.</exception>
    public Findings(Matrix matrix, Quantity quantity, Checkpoint? saved, ProofStore? store, PhaseTimer timer, Deadline deadline)
    {
        Matrix = matrix;
        Quantity = quantity;
        Store = store;
        if (saved is not null)
        {
            RequireSameQuestion(saved.Subject);
        }

        List<Block> blocks;
        using (timer.Enter(Phase.Reduction))
        {
            Basis = quantity == Quantity.CoveringRadius ? FindBasis(saved, deadline) : null;
            (List<int> kept, Dropped) = RedundantRows.Find(Searched);
            blocks = [.. Block.Split(Searched, kept)];
        }

        using (timer.Enter(Phase.Bounds))
        {
            Blocks = blocks.ConvertAll(block => new BoundedBlock(block, isLattice: Basis is not null, deadline));
            if (Blocks.MaxBy(block => block.RowHole.Depth) is BoundedBlock hardest)
            {
                Witness = new Witness(hardest.FirstRow, hardest.RowHole.Depth, hardest.RowHole.Weights());
                Determinant = Blocks.Max(block => block.Bounds.Determinant);
            }
        }

        if (saved is not null)
        {
            using PhaseTimer.Scope phase = timer.Enter(Phase.Checkpoints);
            Restore(saved);
        }
    }

    public Matrix Matrix { get; }

    public Quantity Quantity { get; }

    /// <summary>Null for lindisc.</summary>
    public LatticeBasis? Basis { get; }

    public Fingerprint Fingerprint => field ??= Fingerprint.Of(Matrix);

    public Subject Subject => new(Fingerprint, Quantity, Basis is { IsFinished: true } ? Basis.Origins : []);

    /// <summary>Where proofs are kept, if they are.</summary>
    public ProofStore? Store { get; }

    /// <summary>The rows that were dropped, each for a parallel one that is no shorter.</summary>
    public List<(int Row, int Longer)> Dropped { get; }

    public List<BoundedBlock> Blocks { get; }

    /// <summary>The deepest hole. Null only for the zero matrix.</summary>
    public Witness? Witness { get; private set; }

    /// <summary>The unfinished cover, as it was last recorded.</summary>
    public CoverState? Open { get; set; }

    /// <summary>The best determinant bound of any block. It names no hole.</summary>
    public Rational Determinant { get; }

    public Rational Depth => Witness?.Depth ?? 0;

    public Rational Lower => Rational.Max(Depth, Determinant);

    public Rational Upper => Blocks.Count == 0 ? 0 : Blocks.Max(block => block.Upper);

    /// <summary>The matrix that the blocks are cut from.</summary>
    private Matrix Searched => Basis?.Vectors ?? Matrix;

    public BoundedBlock BlockAt(int firstRow) => Blocks.Find(block => block.FirstRow == firstRow)
        ?? throw new InvalidDataException("the checkpoint names a block that the matrix lacks");

    /// <summary>The deepest hole, over all the given columns.</summary>
    public RationalVector DeepHole()
    {
        if (Witness is null)
        {
            return RationalVector.Over(new long[Matrix.ColumnCount], 1);
        }

        RationalVector hole = BlockAt(Witness.FirstRow).Block.Embed(Witness.Weights, Searched.ColumnCount);
        return Basis?.ToGenerators(hole) ?? hole;
    }

    /// <summary>Keeps a hole if it is the deepest yet.</summary>
    public void Offer(Witness? witness)
    {
        if (witness is not null && witness.Depth > Depth)
        {
            Witness = witness;
        }
    }

    public Checkpoint Save()
    {
        // A single row's hole is found again at once, and may have millions of entries.
        bool isWorthSaving = Witness is not null && Witness.Depth > BlockAt(Witness.FirstRow).RowHole.Depth;
        return new Checkpoint(Subject, Store?.Mark, isWorthSaving ? Witness : null, ProvenBy(BoundedBlock.CoverRule), Open)
        {
            Bounded = ProvenBy(BoundedBlock.StoredRule),
        };
    }

    private static InvalidDataException Misfit(string cause) => new($"the checkpoint {cause}");

    private void RequireSameQuestion(Subject saved)
    {
        if (saved.Matrix != Fingerprint)
        {
            throw Misfit("is for another matrix");
        }

        if (saved.Quantity != Quantity)
        {
            throw Misfit(saved.IsLattice ? "is for the covering radius, not for lindisc" : "is for lindisc, not for the covering radius");
        }

        if (saved.Basis.SelectMany(vector => vector.Terms).Any(term => term.Column < 0 || term.Column >= Matrix.ColumnCount))
        {
            throw Misfit("names a column that the matrix lacks");
        }
    }

    /// <summary>A saved basis is kept, so that a checkpoint does not depend on how a release reduces.</summary>
    private LatticeBasis FindBasis(Checkpoint? saved, Deadline deadline) =>
        saved is { Subject.Basis.Count: > 0 } ? new LatticeBasis(Matrix, saved.Subject.Basis) : LatticeBasis.Reduce(Matrix, deadline);

    private void Restore(Checkpoint saved)
    {
        ReopenProof(saved.Mark);
        if (saved.Witness is Witness hole && hole.Weights.Count != BlockAt(hole.FirstRow).ColumnCount)
        {
            throw Misfit("has a hole of the wrong length");
        }

        if (saved.Open is CoverState open)
        {
            int rows = BlockAt(open.FirstRow).RowCount;
            if (open.Pieces.Any(piece => piece.Box is not null && piece.Box.Lower.Length != rows))
            {
                throw Misfit("has a box of the wrong size");
            }
        }

        Offer(saved.Witness);
        Open = saved.Open;
        foreach (CoverState cover in saved.Finished)
        {
            BlockAt(cover.FirstRow).RecordCover(cover.Radius, cover.Pieces);
        }

        foreach (CoverState bound in saved.Bounded)
        {
            BlockAt(bound.FirstRow).RecordRule(bound.Radius, bound.Pieces.SelectMany(piece => piece.Proof));
        }
    }

    private List<CoverState> ProvenBy(string rule) => Blocks
        .FindAll(block => block.Rule == rule)
        .ConvertAll(block => new CoverState(block.FirstRow, block.Upper, [new Piece(block.Proof)]));

    private void ReopenProof(StoreMark? mark)
    {
        if (mark is null)
        {
            if (Store is not null)
            {
                throw Misfit("was saved without a certificate, so none can be made from it");
            }
        }
        else if (Store is null)
        {
            throw Misfit("was saved with a certificate, so ask for one again");
        }
        else if (!Store.Reopen(mark))
        {
            throw Misfit("has lost its proof so far, which is missing or damaged");
        }
    }
}
