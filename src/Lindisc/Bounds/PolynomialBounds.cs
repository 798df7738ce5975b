using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Bounds;

/// <summary>The bounds that take polynomial time. docs/algorithms.md gives the argument for each.</summary>
internal sealed class PolynomialBounds
{
    public const string RowRule = "single-row";
    public const string DeterminantRule = "determinant";
    public const string RankRule = "rank";
    public const string HoeffdingRule = "hoeffding";

    /// <summary>Past this many columns the norm bound would be a fraction with hundreds of digits, and it is never the best.</summary>
    private const int MostNormBoundColumns = 1000;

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

    /// <summary>The determinant bound (Lovász, Spencer and Vesztergombi, 1986), or zero where there is none.</summary>
    public Rational Determinant { get; }

    private Rational LargestNorm => rows.Max(row => row.Norm);

    /// <summary>A w that is <see cref="RowValue"/> deep in the hardest row alone.</summary>
    public RationalVector RowHole() => rows[HardestRow].DeepHole(matrix.Rows[HardestRow], matrix.ColumnCount);

    public IEnumerable<NamedBound> Lower()
    {
        if (matrix.ColumnCount <= MostNormBoundColumns)
        {
            // Li and Nikolov (2020).
            Rational value = LargestNorm / (BigInteger.One << (matrix.ColumnCount + 1));
            yield return new("norm-approximation", isUpper: false, value, "the largest row norm over 2^(n+1)");
        }

        yield return new(RowRule, isUpper: false, RowValue, "the exact value of the hardest single row");
        if (Determinant.Sign > 0)
        {
            yield return new(DeterminantRule, isUpper: false, Determinant, "half the n-th root of the determinant of n rows");
        }
    }

    public IEnumerable<NamedBound> Upper()
    {
        yield return new("half-norm", isUpper: true, LargestNorm / 2, "half the largest row norm");

        // Beck and Fiala (1981).
        yield return new("beck-fiala", isUpper: true, ColumnNorms.Largest(matrix), "the largest column norm");

        Rational largestSum = rows.Max(row => row.LargestSum);
        yield return new(RankRule, isUpper: true, largestSum / 2, "half the largest sum of rank-many entries of a row");

        // Hoeffding (1963), for both signs of every row at once.
        Rational square = rows.Max(row => row.LargestSquares) * LogarithmAbove(2L * matrix.RowCount) / 2;
        yield return new(HoeffdingRule, isUpper: true, Roots.Above(square, 2), "Hoeffding's bound for random rounding");
    }

    /// <summary>A fraction just above ln x. The bit length of a power of x bounds log₂ x to within one over the exponent.</summary>
    public static Rational LogarithmAbove(long x)
    {
        const int Exponent = 64;
        Rational aboveLn2 = new(693_148, 1_000_000);
        Rational aboveLog2 = new(Integers.Bits(BigInteger.Pow(x, Exponent)), Exponent);
        return aboveLn2 * aboveLog2;
    }
}
