using Lindisc.Matrices;

namespace Lindisc.WorstCase;

/// <summary>One block of the matrix, and the best upper bound proven for it.</summary>
internal sealed class BlockBracket
{
    public BlockBracket(Block block, Deadline deadline)
    {
        Block = block;
        Bounds = new PolynomialBounds(block.Matrix, deadline);
        Upper = block.Rows.Length == 1 ? Bounds.RowValue : Bounds.Upper().Min(bound => bound.Value);
    }

    public Block Block { get; }

    public PolynomialBounds Bounds { get; }

    public Rational Upper { get; set; }
}
