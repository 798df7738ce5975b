using Lindisc.Matrices;
using Lindisc.Proofs;

namespace Lindisc.WorstCase;

/// <summary>One block of the matrix, the best upper bound proven for it, and how that is proven.</summary>
internal sealed class BlockBracket
{
    public const string CoverRule = "cover";

    public BlockBracket(Block block, Deadline deadline)
    {
        Block = block;
        Bounds = new PolynomialBounds(block.Matrix, deadline);
        NamedBound? best = block.Rows.Length == 1 ? null : Bounds.Upper().MinBy(bound => bound.Value);
        (Rule, Upper) = (best?.Name ?? PolynomialBounds.RowRule, best?.Value ?? Bounds.RowValue);
    }

    public Block Block { get; }

    public PolynomialBounds Bounds { get; }

    /// <summary>Whether the block is small enough for the cover search.</summary>
    public bool IsSearchable => (long)Block.Rows.Length * Block.Columns.Length <= Limits.SearchEntries;

    public IntegerMatrix Integers => field ??= IntegerMatrix.From(Block.Matrix);

    public Rational Upper { get; private set; }

    /// <summary>The name of a polynomial bound, or <see cref="CoverRule"/>.</summary>
    public string Rule { get; private set; }

    /// <summary>The cover's tree, if a proof is being kept.</summary>
    public List<Extent> Proof { get; private set; } = [];

    /// <summary>Where the search takes this block's sites from.</summary>
    public ComputeMethod Sites(ComputeMethod asked) => SiteChoice.For(Integers, Bounds.Basis.Rank, asked);

    /// <summary>Records a finished cover.</summary>
    public void Cover(Rational radius, IEnumerable<Extent> proof)
    {
        if (radius < Upper)
        {
            (Rule, Upper, Proof) = (CoverRule, radius, []);
            foreach (Extent extent in proof)
            {
                Extent.Append(Proof, extent);
            }
        }
    }
}
