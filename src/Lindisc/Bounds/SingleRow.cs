using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Bounds;

/// <summary>What one row says by itself, from a single sort of its magnitudes.</summary>
/// <param name="Value">The row's own linear discrepancy: half the widest gap between its subset sums.</param>
/// <param name="GapEnd">The numerator of the magnitude at which that gap ends. It starts at the sum of all smaller ones.</param>
/// <param name="Norm">The sum of all magnitudes.</param>
/// <param name="LargestSum">The sum of the few largest magnitudes.</param>
/// <param name="LargestSquares">The sum of their squares.</param>
internal sealed record SingleRow(Rational Value, BigInteger GapEnd, Rational Norm, Rational LargestSum, Rational LargestSquares)
{
    /// <param name="row">The row.</param>
    /// <param name="largest">How many magnitudes count as the largest.</param>
    public static SingleRow Of(MatrixRow row, int largest) => row.Values.SumBits switch
    {
        < 64 => Of<long>(row.Values, largest),
        < 128 => Of<Int128>(row.Values, largest),
        _ => Of<BigInteger>(row.Values, largest),
    };

    /// <summary>A w for which the row's total is the middle of the widest gap.</summary>
    public RationalVector DeepHole(MatrixRow row, int columnCount)
    {
        // Counted from the least subset sum, where the negative entries are taken and the others are not. The middle of the gap
        // lies half of each smaller magnitude above that, and half of one at which the gap ends.
        long[] halves = new long[columnCount];
        bool endTaken = false;
        foreach (int k in row.NonZeroPositions())
        {
            BigInteger entry = row.Values.Numerator(k);
            BigInteger size = BigInteger.Abs(entry);
            if (size < GapEnd)
            {
                halves[row.Column(k)] = 1;
            }
            else if (size == GapEnd && !endTaken)
            {
                halves[row.Column(k)] = 1;
                endTaken = true;
            }
            else if (entry.Sign < 0)
            {
                halves[row.Column(k)] = 2;
            }
        }

        return RationalVector.Over(halves, 2);
    }

    private static SingleRow Of<T>(RationalVector values, int largest)
        where T : IBinaryInteger<T>
    {
        T[] sizes = values.Numerators<T>();
        for (int k = 0; k < sizes.Length; k++)
        {
            sizes[k] = T.Abs(sizes[k]);
        }

        Array.Sort(sizes);

        // Algorithm 1 of Li and Nikolov (2020): each next smaller entry shortens the widest gap, or is itself the widest.
        T gap = T.Zero;
        T gapEnd = T.Zero;
        T norm = T.Zero;
        for (int k = sizes.Length - 1; k >= 0; k--)
        {
            T size = sizes[k];
            norm += size;
            gap -= size;
            if (size >= gap && !T.IsZero(size))
            {
                gap = size;
                gapEnd = size;
            }
        }

        BigInteger sum = 0;
        BigInteger squares = 0;
        foreach (BigInteger size in sizes.TakeLast(largest).Select(BigInteger.CreateTruncating))
        {
            sum += size;
            squares += size * size;
        }

        BigInteger denominator = values.Denominator;
        return new(
            new Rational(BigInteger.CreateTruncating(gap), 2 * denominator),
            BigInteger.CreateTruncating(gapEnd),
            new Rational(BigInteger.CreateTruncating(norm), denominator),
            new Rational(sum, denominator),
            new Rational(squares, denominator * denominator));
    }
}
