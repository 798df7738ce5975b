using System.Diagnostics;
using Lindisc.Numbers;

namespace Lindisc.Matrices;

/// <summary>A small dense matrix of integers with no common factor, as the exact searches want it.</summary>
internal sealed class IntegerMatrix
{
    private readonly BigInteger[][] rows;

    public IntegerMatrix(BigInteger[][] rows, Rational scale)
    {
        Debug.Assert(scale.Sign > 0, "Scaling keeps the order of numbers.");
        this.rows = rows;
        Scale = scale;
        Least = Array.ConvertAll(rows, row => SumOfSign(row, sign: -1));
        Greatest = Array.ConvertAll(rows, row => SumOfSign(row, sign: 1));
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

    /// <summary>The columns, the longest first. They are sorted when first asked for.</summary>
    public int[] ColumnsByNorm => field ??= [.. Enumerable.Range(0, ColumnCount).OrderByDescending(SquaredNorm)];

    /// <summary>
    /// The rows in floating point, in units of 2^<see cref="SumBits"/>. They are made when first asked for, and never written.
    /// </summary>
    public double[][] Approximate => field ??= Array.ConvertAll(rows, ApproximateRow);

    public BigInteger this[int row, int column] => rows[row][column];

    public static IntegerMatrix From(Matrix matrix)
    {
        Rational scale = ScaleOf(matrix);
        return new(Scaled(matrix, scale), scale);
    }

    /// <summary>The rows, times a factor that makes every entry an integer.</summary>
    public static BigInteger[][] Scaled(Matrix matrix, Rational scale)
    {
        // Rows mostly share a few denominators, so each is divided into the scale once.
        IEnumerable<BigInteger> denominators = matrix.Rows.Select(row => row.Values.Denominator).Distinct();
        Dictionary<BigInteger, Rational> factors = denominators.ToDictionary(d => d, d => scale / d);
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
        BigInteger divisor = Integers.GreatestCommonDivisor(matrix.Rows.Select(RowDivisor));
        return new Rational(denominator, BigInteger.Max(1, divisor));

        BigInteger RowDivisor(MatrixRow row)
        {
            BigInteger own = Integers.GreatestCommonDivisor(row.NonZeroPositions().Select(row.Values.Numerator));
            return own * (denominator / row.Values.Denominator);
        }
    }

    public BigInteger[] CopyRow(int row) => [.. rows[row]];

    /// <summary>The greatest common divisor of a row.</summary>
    public BigInteger RowFactor(int row) => Integers.GreatestCommonDivisor(rows[row]);

    public BigInteger[] Column(int column) => Array.ConvertAll(rows, row => row[column]);

    /// <summary>The product with a vector.</summary>
    public Rational[] Times(RationalVector vector)
    {
        BigInteger[] numerators = vector.Numerators<BigInteger>();
        return Array.ConvertAll(rows, row => new Rational(Integers.Dot(row, numerators), vector.Denominator));
    }

    private static BigInteger SumOfSign(BigInteger[] row, int sign)
    {
        BigInteger sum = BigInteger.Zero;
        foreach (BigInteger entry in row)
        {
            if (entry.Sign == sign)
            {
                sum += entry;
            }
        }

        return sum;
    }

    private double[] ApproximateRow(BigInteger[] row)
    {
        BigInteger unit = BigInteger.One << SumBits;
        return Array.ConvertAll(row, entry => Doubles.Quotient(entry, unit));
    }

    private BigInteger SquaredNorm(int column)
    {
        BigInteger[] entries = Column(column);
        return Integers.Dot(entries, entries);
    }
}
