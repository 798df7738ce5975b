using Lindisc.Covering;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;

namespace Lindisc.WorstCase;

/// <summary>A w over one block's columns, and a depth that it is proven to have. A block goes by its first row.</summary>
internal sealed record Witness(int Block, Rational Depth, RationalVector Weights);

/// <summary>A cover of one block, finished or not. Whatever lies in no open piece is covered at the radius, which is unscaled.</summary>
internal sealed record CoverState(int Block, Rational Radius, IReadOnlyList<Piece> Pieces);

/// <summary>
/// All that is proven about a matrix so far: its blocks with their upper bounds, the deepest hole, and the cover in hand.
/// </summary>
internal sealed class Findings
{
    private Fingerprint? fingerprint;

    public Findings(Matrix matrix, ProofStore? store, Deadline deadline)
    {
        (Matrix, Store) = (matrix, store);
        (List<int> kept, Dropped) = RedundantRows.Find(matrix);
        Blocks = [.. Block.Split(matrix, kept).Select(block => new BlockBracket(block, deadline))];
        if (Blocks.MaxBy(block => block.Bounds.RowValue) is BlockBracket hardest)
        {
            Witness = new Witness(hardest.Block.Rows[0], hardest.Bounds.RowValue, hardest.Bounds.RowHole());
            Determinant = Blocks.Max(block => block.Bounds.Determinant);
        }
    }

    public Matrix Matrix { get; }

    public Fingerprint Fingerprint => fingerprint ??= Fingerprint.Of(Matrix);

    /// <summary>Where proofs are kept, if they are.</summary>
    public ProofStore? Store { get; }

    public List<(int Row, int Longer)> Dropped { get; }

    public List<BlockBracket> Blocks { get; }

    /// <summary>The deepest hole. Null only for the zero matrix.</summary>
    public Witness? Witness { get; private set; }

    public CoverState? Open { get; set; }

    public Rational Determinant { get; }

    public Rational Depth => Witness?.Depth ?? 0;

    public Rational Lower => Rational.Max(Depth, Determinant);

    public Rational Upper => Blocks.Count == 0 ? 0 : Blocks.Max(block => block.Upper);

    public BlockBracket BlockAt(int firstRow) =>
        Blocks.Find(block => block.Block.Rows[0] == firstRow)
            ?? throw new InvalidDataException("the checkpoint names a block that the matrix lacks");

    public RationalVector DeepHole() => Witness is null
        ? RationalVector.Over(new long[Matrix.ColumnCount], 1)
        : BlockAt(Witness.Block).Block.Embed(Witness.Weights, Matrix.ColumnCount);

    public void Offer(Witness? witness) => Witness = witness?.Depth > Depth ? witness : Witness;

    public Checkpoint Save() => new(
        Fingerprint,
        Store?.Mark,
        Witness is not null && Witness.Depth > BlockAt(Witness.Block).Bounds.RowValue ? Witness : null,
        [.. Blocks.Where(block => block.Rule == BlockBracket.CoverRule)
            .Select(block => new CoverState(block.Block.Rows[0], block.Upper, [new Piece(block.Proof)]))],
        Open);

    /// <exception cref="InvalidDataException">The checkpoint does not fit.</exception>
    public void Restore(Checkpoint saved)
    {
        string? misfit = saved.Matrix != Fingerprint ? "is for another matrix"
            : saved.Mark is null && Store is not null ? "was saved without a certificate, so none can be made from it"
            : saved.Mark is not null && Store is null ? "was saved with a certificate, so ask for one again"
            : saved.Mark is not null && !Store!.Reopen(saved.Mark) ? "has lost its proof so far, which is missing or damaged"
            : saved.Witness is Witness hole && hole.Weights.Count != BlockAt(hole.Block).Block.Columns.Length
            ? "has a hole of the wrong length"
            : saved.Open is CoverState open
            && !open.Pieces.All(piece => (piece.Box?.Lower.Length ?? BlockAt(open.Block).Block.Rows.Length) == BlockAt(open.Block)
                .Block.Rows.Length) ? "has a box of the wrong size"
            : null;
        if (misfit is not null)
        {
            throw new InvalidDataException($"the checkpoint {misfit}");
        }

        Offer(saved.Witness);
        Open = saved.Open;
        foreach (CoverState cover in saved.Finished)
        {
            BlockAt(cover.Block).Cover(cover.Radius, cover.Pieces.SelectMany(piece => piece.Proof));
        }
    }
}
