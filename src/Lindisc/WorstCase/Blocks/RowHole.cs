using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.WorstCase.Blocks;

/// <summary>The deepest hole that one row of a block has by itself.</summary>
/// <param name="Row">The row, within the block.</param>
/// <param name="Depth">The unscaled depth.</param>
/// <param name="Weights">Makes the hole's w, which may have millions of entries.</param>
internal sealed record RowHole(int Row, Rational Depth, Func<RationalVector> Weights)
{
    /// <summary>
    /// Whole combinations of a row's entries are the multiples of their greatest common divisor, so half of that is a hole.
    /// </summary>
    public static RowHole InLattice(Matrix block)
    {
        Rational[] divisors = Array.ConvertAll(block.Rows, Divisor);
        int row = Enumerable.Range(0, divisors.Length).MaxBy(i => divisors[i]);
        Rational depth = divisors[row] / 2;
        return new RowHole(row, depth, () =>
        {
            (int column, Rational entry) = block.NonZeroEntries(row).First();
            Rational weight = depth / Rational.Abs(entry);
            BigInteger[] numerators = new BigInteger[block.ColumnCount];
            numerators[column] = weight.Numerator;
            return RationalVector.Over(numerators, weight.Denominator);
        });
    }

    private static Rational Divisor(MatrixRow row) =>
        new(Integers.GreatestCommonDivisor(row.NonZeroPositions().Select(row.Values.Numerator)), row.Values.Denominator);
}
