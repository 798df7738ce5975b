using System.Diagnostics;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;

namespace Lindisc.Bounds.Factorisations;

/// <summary>
/// A = unit·LR + E with integers L and R, and the bound that follows in exact arithmetic. Let γ be the unit times the largest norms of a
/// row of L and of a column of R. The Gram–Schmidt walk on R (Harshaw, Sävje, Spielman and Zhang, 2024) rounds any w so that each row's
/// error in unit·LR is subgaussian at γ/2. So lindisc(A) ≤ γ·√(ln(2m)/2) + ‖E‖∞.
/// </summary>
/// <remarks>E counts in full, since the walk may take a weight to its farther end.</remarks>
internal sealed class Factorisation
{
    /// <summary>Two vectors with norms of about 2³⁰ have a product that fits a long, as has every partial sum.</summary>
    private const int MostNormBits = 30;

    /// <summary>The remainder then adds less than one part in 2¹⁸ to the bound, unless there are thousands of columns.</summary>
    private const int PrecisionBits = 18;

    private readonly int[][] leftRows;
    private readonly int[][] rightColumns;
    private readonly Rational unit;

    /// <summary>The unit of the scaled matrix is 2 to this power.</summary>
    private readonly int exponent;

    /// <summary>Rounds floating factors, and checks them against the matrix.</summary>
    /// <param name="matrix">A.</param>
    /// <param name="factors">Factors of A over <paramref name="size"/>. In a square matrix the rows are the shorter side.</param>
    /// <param name="size">A positive number.</param>
    /// <param name="scale">The scale of the certificate's block. Times the size, it is a power of two.</param>
    public Factorisation(Matrix matrix, FloatingFactors factors, Rational size, Rational scale)
    {
        // The rounding errors add up along a row of the remainder.
        int normBits = Math.Min(MostNormBits, PrecisionBits + Integers.Bits(matrix.ColumnCount));
        int shortShift = normBits - 1 - Math.ILogB(factors.ShortNorm);
        int longShift = normBits - 1 - Math.ILogB(factors.LongNorm);

        // A matrix of low rank has terms that round to nothing.
        int[] terms = [.. Enumerable.Range(0, factors.Short.Length)
            .Where(k => Survives(factors.Short[k], shortShift) && Survives(factors.Long[k], longShift))];
        int[][] shortSide = Round(factors.Short, terms, shortShift);
        int[][] longSide = Round(factors.Long, terms, longShift);
        bool isWide = matrix.RowCount <= matrix.ColumnCount;
        leftRows = isWide ? shortSide : longSide;
        rightColumns = isWide ? longSide : shortSide;
        unit = size * Rational.FromDouble(Math.ScaleB(1, -shortShift - longShift));
        Rational power = unit * scale;
        Debug.Assert(power.Numerator.IsPowerOfTwo && power.Denominator.IsPowerOfTwo, "The rule states only an exponent.");
        exponent = Integers.Bits(power.Numerator) - Integers.Bits(power.Denominator);

        Rational squaredGamma = unit * unit * LargestSquare(leftRows) * LargestSquare(rightColumns);
        Rational walk = Roots.Above(squaredGamma * PolynomialBounds.LogarithmAbove(2L * matrix.RowCount) / 2, 2);
        Rational remainder = Enumerable.Range(0, matrix.RowCount).Max(i => RemainderNorm(matrix.Rows[i], leftRows[i]));
        Bound = Roots.RoundUp(walk + remainder);
    }

    /// <summary>An upper bound on lindisc, for A and for any set of its columns.</summary>
    public Rational Bound { get; }

    public void Write(ProofWriter proof)
    {
        proof.Step("factorisation"u8).Number(leftRows[0].Length).Number(exponent);
        foreach (int[] column in rightColumns)
        {
            proof.Step("r"u8).Numbers<int>(column);
        }

        foreach (int[] row in leftRows)
        {
            proof.Step("l"u8).Numbers<int>(row);
        }
    }

    private static bool Survives(double[] term, int shift) => Math.ScaleB(Math.Max(term.Max(), -term.Min()), shift) > 0.5;

    /// <summary>For each place on a side, its entries in some terms, times 2^shift.</summary>
    private static int[][] Round(double[][] side, int[] terms, int shift)
    {
        double factor = Math.ScaleB(1, shift);
        int[][] vectors = new int[side[0].Length][];
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] = new int[terms.Length];
            for (int k = 0; k < terms.Length; k++)
            {
                vectors[i][k] = (int)Math.Round(side[terms[k]][i] * factor);
            }
        }

        return vectors;
    }

    /// <summary>It throws on overflow. So once it has passed both factors, no product of their vectors overflows.</summary>
    private static long LargestSquare(int[][] vectors)
    {
        long largest = 0;
        foreach (int[] vector in vectors)
        {
            long square = 0;
            foreach (long entry in vector)
            {
                square = checked(square + (entry * entry));
            }

            largest = Math.Max(largest, square);
        }

        return largest;
    }

    private static long Dot(int[] a, int[] b)
    {
        long sum = 0;
        for (int k = 0; k < a.Length; k++)
        {
            sum += (long)a[k] * b[k];
        }

        return sum;
    }

    /// <summary>The ℓ₁ norm of a row of E.</summary>
    private Rational RemainderNorm(MatrixRow row, int[] left)
    {
        // Over the row's denominator, a product counts this much.
        Rational step = unit * row.Values.Denominator;
        long[] products = Array.ConvertAll(rightColumns, right => Dot(left, right));
        BigInteger sum = 0;
        foreach (int k in row.NonZeroPositions())
        {
            sum += BigInteger.Abs((row.Values.Numerator(k) * step.Denominator) - (products[row.Column(k)] * step.Numerator));
            products[row.Column(k)] = 0;
        }

        Int128 atZeros = 0;
        foreach (long product in products)
        {
            atZeros += Math.Abs(product);
        }

        return new Rational(sum + (atZeros * step.Numerator), step.Denominator * row.Values.Denominator);
    }
}
