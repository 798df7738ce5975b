using Lindisc.Covering.Sites;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.WorstCase.Covers;

/// <summary>Points from which to seek a first hole. The deeper it is, the less of the search is done at too small a radius.</summary>
internal static class Seeds
{
    /// <summary>The diagonal is tried at multiples of one over this. Polishing does the rest, so they need not be close.</summary>
    private const int DiagonalSteps = 16;

    /// <summary>Only this many of the longest columns give edges, since a hole on an edge is at most half the column deep.</summary>
    private const int EdgeColumns = 8;

    /// <summary>Many edges are parallel to a column, with different sites near them, so more than one is drawn.</summary>
    private const int EdgesPerColumn = 2;

    public static Rational[] Centre(IntegerMatrix matrix) =>
        [.. matrix.Least.Zip(matrix.Greatest, (least, greatest) => new Rational(least + greatest, 2))];

    /// <summary>
    /// A symmetric matrix often has its deep hole on the cube's diagonal whose image is longest. These go from the centre to one end,
    /// of which the other is the mirror image.
    /// </summary>
    public static IEnumerable<Rational[]> Diagonal(IntegerMatrix matrix)
    {
        bool[] isReversed = AlignColumns(matrix);
        for (int step = DiagonalSteps / 2; step > 0; step--)
        {
            long[] steps = Array.ConvertAll(isReversed, reversed => reversed ? DiagonalSteps - step : (long)step);
            yield return matrix.Times(RationalVector.Over(steps, DiagonalSteps));
        }
    }

    /// <summary>
    /// Midpoints of long edges of the zonotope. With many columns the sites are dense inside and sparse there, and it is easy
    /// to prove so, since nearly every column is forced.
    /// </summary>
    public static IEnumerable<Rational[]> EdgeMidpoints(IntegerMatrix matrix)
    {
        Random random = new(1);
        BigInteger unit = BigInteger.One << matrix.SumBits;
        double[][] columns = new double[matrix.ColumnCount][];
        for (int j = 0; j < columns.Length; j++)
        {
            columns[j] = Array.ConvertAll(matrix.Column(j), entry => Doubles.Quotient(entry, unit));
        }

        foreach (int along in matrix.ColumnsByNorm.Take(EdgeColumns))
        {
            for (int k = 0; k < EdgesPerColumn; k++)
            {
                // The edge that is farthest out in a direction across the column takes every other column that points that way.
                double[] outward = ColumnShadows.Normal([columns[along]], matrix.RowCount, random);
                long[] halves = Array.ConvertAll(columns, column => Vectors.Dot(column, outward) > 0 ? 2L : 0L);
                halves[along] = 1;
                yield return matrix.Times(RationalVector.Over(halves, 2));
            }
        }
    }

    /// <summary>
    /// The columns to reverse so that none points away from the sum of those before it. A set system has none, and so its diagonal is
    /// found again whatever signs its rows and columns are given.
    /// </summary>
    private static bool[] AlignColumns(IntegerMatrix matrix)
    {
        bool[] isReversed = new bool[matrix.ColumnCount];
        BigInteger[] sum = new BigInteger[matrix.RowCount];
        for (int j = 0; j < isReversed.Length; j++)
        {
            BigInteger[] column = matrix.Column(j);
            isReversed[j] = Integers.Dot(column, sum).Sign < 0;
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += isReversed[j] ? -column[i] : column[i];
            }
        }

        return isReversed;
    }
}
