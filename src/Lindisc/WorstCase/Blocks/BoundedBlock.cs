using Lindisc.Bounds;
using Lindisc.Covering;
using Lindisc.Lattices;
using Lindisc.Matrices;
using Lindisc.Proofs;
using Lindisc.WorstCase.Checkpoints;

namespace Lindisc.WorstCase.Blocks;

/// <summary>One block of the matrix, the best upper bound proven for it, and how that is proven.</summary>
internal sealed class BoundedBlock
{
    public const string CoverRule = "cover";

    /// <summary>
    /// Stands for any rule that version 2 of the certificate added, such as <c>split</c>. The first line of <see cref="Proof"/> names it.
    /// </summary>
    public const string StoredRule = "stored";

    private Lattice? lattice;

    /// <param name="block">The block.</param>
    /// <param name="isLattice">
    /// Whether x may be any whole vector. That raises no error, so every upper bound on lindisc still holds.
    /// </param>
    /// <param name="deadline">Ends the longer of the polynomial bounds.</param>
    public BoundedBlock(Block block, bool isLattice, Deadline deadline)
    {
        Block = block;
        IsLattice = isLattice;
        Bounds = new PolynomialBounds(block.Matrix, deadline);
        RowHole = isLattice ? RowHole.InLattice(block.Matrix) : new RowHole(Bounds.HardestRow, Bounds.RowValue, Bounds.RowHole);
        if (RowCount == 1)
        {
            Rule = PolynomialBounds.RowRule;
            Upper = Bounds.RowValue;
        }
        else
        {
            NamedBound best = Bounds.Upper().MinBy(bound => bound.Value)!;
            Rule = best.Name;
            Upper = best.Value;
        }
    }

    public Block Block { get; }

    /// <summary>The block's first row in the whole matrix, by which checkpoints and parts name it.</summary>
    public int FirstRow => Block.Rows[0];

    public int RowCount => Block.Rows.Length;

    public int ColumnCount => Block.Columns.Length;

    public PolynomialBounds Bounds { get; }

    public bool IsLattice { get; }

    /// <summary>Whether the columns are known to be independent.</summary>
    public bool IsIndependent => Bounds.Basis.Rows.Length == ColumnCount;

    public RowHole RowHole { get; }

    /// <summary>Whether the block is small enough for the cover search. That of a lattice is then a reduced basis.</summary>
    public bool IsSearchable => (long)RowCount * ColumnCount <= Limits.SearchEntries && (!IsLattice || ColumnCount <= Limits.LatticeRank);

    public IntegerMatrix Integers => field ??= IntegerMatrix.From(Block.Matrix);

    /// <summary>The cover search works on <see cref="Integers"/>, so its radii and depths are this many times the true ones.</summary>
    public Rational Scale => Integers.Scale;

    public Rational Upper { get; private set; }

    /// <summary>The name of a polynomial bound, <see cref="CoverRule"/> or <see cref="StoredRule"/>.</summary>
    public string Rule { get; private set; }

    /// <summary>The cover's tree or the stored rule, if a proof is being kept.</summary>
    public List<Extent> Proof { get; private set; } = [];

    /// <summary>Where the main search has taken its sites from. Null if it has not run.</summary>
    public ComputeMethod? SearchedSites { get; set; }

    /// <summary>The source of sites that suits a scaled radius, or without one a radius near the value.</summary>
    public ComputeMethod ChooseSites(ComputeMethod asked, Rational? radius = null)
    {
        if (IsLattice)
        {
            return asked == ComputeMethod.OnDemand ? asked : ComputeMethod.Listed;
        }

        return SiteChoice.For(Integers, Bounds.Basis.Rank, asked, radius);
    }

    /// <summary>The lattice of <see cref="Integers"/>. It is worked out when first asked for.</summary>
    public Lattice GetLattice(Deadline deadline) => lattice ??= new Lattice(Integers, deadline);

    /// <summary>A hole of the cover search, at its true depth.</summary>
    public Witness ToWitness(Hole hole) => new(FirstRow, hole.Depth / Scale, hole.Weights);

    /// <summary>Records a bound by a rule of version 2, if it is an improvement. It is unscaled.</summary>
    public void RecordRule(Rational bound, IEnumerable<Extent> steps) => Record(StoredRule, bound, steps);

    /// <summary>Records a finished cover, if its unscaled radius improves the bound.</summary>
    public void RecordCover(Rational radius, IEnumerable<Piece> pieces) =>
        Record(CoverRule, radius, pieces.SelectMany(piece => piece.Proof));

    private void Record(string rule, Rational bound, IEnumerable<Extent> steps)
    {
        if (bound >= Upper)
        {
            return;
        }

        Rule = rule;
        Upper = bound;
        Proof = [];
        foreach (Extent extent in steps)
        {
            Extent.Append(Proof, extent);
        }
    }
}
