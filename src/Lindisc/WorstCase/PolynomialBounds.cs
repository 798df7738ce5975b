using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.WorstCase;

/// <summary>The bounds that take polynomial time. docs/algorithms.md gives the argument for each.</summary>
internal sealed class PolynomialBounds
{
    public const string RowRule = "single-row";

    // Past this many columns the paper's lower bound would be a fraction with hundreds of digits, and it is never the best.
    private const int PaperBoundColumns = 1000;

    private readonly Matrix matrix;
    private readonly SingleRow[] rows;

    public PolynomialBounds(Matrix matrix, Deadline deadline)
    {
        this.matrix = matrix;
        Basis = RowBasis.Of(matrix, deadline);
        rows = Array.ConvertAll(matrix.Rows, row => SingleRow.Of(row, Basis.Rank));
        HardestRow = Enumerable.Range(0, rows.Length).MaxBy(i => rows[i].Value);
        Determinant = Basis.Rows.Length == 0 ? 0 : Roots.Below(Basis.Determinant, matrix.ColumnCount) / 2;
    }

    public RowBasis Basis { get; }

    public int HardestRow { get; }

    public Rational RowValue => rows[HardestRow].Value;

    /// <summary>The determinant bound, or zero where there is none.</summary>
    public Rational Determinant { get; }

    /// <summary>A w that is <see cref="RowValue"/> deep in the hardest row alone.</summary>
    public RationalVector RowHole() => rows[HardestRow].DeepHole(matrix.Rows[HardestRow], matrix.ColumnCount);

    public IEnumerable<NamedBound> Lower()
    {
        if (matrix.ColumnCount <= PaperBoundColumns)
        {
            Rational norm = rows.Max(row => row.Norm);
            yield return new(
                "norm-approximation", false, norm / (BigInteger.One << (matrix.ColumnCount + 1)), "the largest row norm over 2^(n+1)");
        }

        yield return new(RowRule, false, RowValue, "the exact value of the hardest single row");
        if (Determinant.Sign > 0)
        {
            yield return new("determinant", false, Determinant, "half the n-th root of the determinant of n rows");
        }
    }

    public IEnumerable<NamedBound> Upper()
    {
        yield return new("half-norm", true, rows.Max(row => row.Norm) / 2, "half the largest row norm");
        yield return new("beck-fiala", true, ColumnNorms.Largest(matrix), "the largest column norm");
        yield return new("rank", true, rows.Max(row => row.LargestSum) / 2, "half the largest sum of rank-many entries of a row");

        // ln 2m < 0.693148 · log₂ 2m, and the bit length of a 64th power bounds that logarithm to within 1/64.
        Rational logarithm = new(693_148L * Integers.Bits(BigInteger.Pow(2L * matrix.RowCount, 64)), 64_000_000);
        yield return new("hoeffding", true, Roots.Above(rows.Max(row => row.LargestSquares) * logarithm / 2, 2),
            "Hoeffding's bound for random rounding");
    }
}
