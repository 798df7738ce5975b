using Lindisc.Numbers;

namespace Lindisc.Matrices;

/// <summary>A small dense matrix of integers with no common factor, as the exact searches want it.</summary>
internal sealed class IntegerMatrix
{
    private readonly BigInteger[][] rows;

    public IntegerMatrix(BigInteger[][] rows, Rational scale)
    {
        this.rows = rows;
        Scale = scale;
        Least = Array.ConvertAll(rows, row => Sum(row, sign: -1));
        Greatest = Array.ConvertAll(rows, row => Sum(row, sign: 1));
        SumBits = Enumerable.Range(0, RowCount).Max(i => Integers.Bits(Greatest[i] - Least[i]));
    }

    public int RowCount => rows.Length;

    public int ColumnCount => rows[0].Length;

    /// <summary>The positive factor that turned the user's numbers into these.</summary>
    public Rational Scale { get; }

    /// <summary>Each row's least subset sum.</summary>
    public BigInteger[] Least { get; }

    /// <summary>Each row's greatest subset sum.</summary>
    public BigInteger[] Greatest { get; }

    /// <summary>Every row's ℓ₁ norm is below 2^SumBits.</summary>
    public int SumBits { get; }

    public BigInteger this[int row, int column] => rows[row][column];

    public static IntegerMatrix From(Matrix matrix)
    {
        Rational scale = ScaleOf(matrix);
        return new(Scaled(matrix, scale), scale);
    }

    /// <summary>The rows, times a factor that makes every entry an integer.</summary>
    public static BigInteger[][] Scaled(Matrix matrix, Rational scale)
    {
        Dictionary<BigInteger, Rational> factors = matrix.Rows.Select(row => row.Values.Denominator).Distinct()
            .ToDictionary(d => d, d => scale / d);
        return Array.ConvertAll(matrix.Rows, row =>
        {
            Rational factor = factors[row.Values.Denominator];
            BigInteger[] entries = new BigInteger[matrix.ColumnCount];
            for (int k = 0; k < row.Values.Count; k++)
            {
                entries[row.Column(k)] = row.Values.Numerator(k) * factor.Numerator / factor.Denominator;
            }

            return entries;
        });
    }

    /// <summary>The least positive factor that makes every entry an integer.</summary>
    public static Rational ScaleOf(Matrix matrix)
    {
        BigInteger denominator = matrix.CommonDenominator();
        BigInteger divisor = Integers.GreatestCommonDivisor(matrix.Rows.Select(row =>
            Integers.GreatestCommonDivisor(row.NonZero().Select(row.Values.Numerator)) * (denominator / row.Values.Denominator)));
        return new Rational(denominator, BigInteger.Max(1, divisor));
    }

    public BigInteger[] CopyRow(int row) => [.. rows[row]];

    /// <summary>The greatest common divisor of a row.</summary>
    public BigInteger RowFactor(int row) => Integers.GreatestCommonDivisor(rows[row]);

    public BigInteger[] Column(int column) => Array.ConvertAll(rows, row => row[column]);

    /// <summary>The columns, the longest first.</summary>
    public int[] ColumnsByNorm => field ??=
        [.. Enumerable.Range(0, ColumnCount)
            .OrderByDescending(j => rows.Aggregate(BigInteger.Zero, (sum, row) => sum + (row[j] * row[j])))];

    /// <summary>The product with a vector.</summary>
    public Rational[] Times(RationalVector vector)
    {
        BigInteger[] numerators = vector.Numerators<BigInteger>();
        return Array.ConvertAll(rows, row => new Rational(Integers.Dot(row, numerators), vector.Denominator));
    }

    private static BigInteger Sum(BigInteger[] row, int sign)
    {
        BigInteger sum = BigInteger.Zero;
        foreach (BigInteger entry in row)
        {
            sum += entry.Sign == sign ? entry : BigInteger.Zero;
        }

        return sum;
    }
}
