using Lindisc.Covering.Sites;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.WorstCase;

/// <summary>Points from which to look for a first hole. The deeper it is, the less of the search is done at too small a radius.</summary>
internal static class Seeds
{
    private const int DiagonalSteps = 16, EdgeColumns = 8, EdgesPerColumn = 2;

    public static Rational[] Centre(IntegerMatrix matrix) => OnDiagonal(matrix, DiagonalSteps / 2);

    /// <summary>A symmetric matrix often has its deep hole on the cube's diagonal.</summary>
    public static IEnumerable<Rational[]> Diagonal(IntegerMatrix matrix) =>
        Enumerable.Range(1, DiagonalSteps / 2).Reverse().Select(step => OnDiagonal(matrix, step));

    /// <summary>
    /// Midpoints of long edges of the zonotope. With many columns the sites are dense inside and sparse there, and it is easy
    /// to prove so, since nearly every column is forced.
    /// </summary>
    public static IEnumerable<Rational[]> EdgeMidpoints(IntegerMatrix matrix)
    {
        Random random = new(1);
        BigInteger unit = BigInteger.One << matrix.SumBits;
        double[][] columns =
            [.. Enumerable.Range(0, matrix.ColumnCount).Select(j => Array.ConvertAll(matrix.Column(j), v => Doubles.Quotient(v, unit)))];
        foreach (int edge in matrix.ColumnsByNorm.Take(EdgeColumns).SelectMany(j => Enumerable.Repeat(j, EdgesPerColumn)))
        {
            double[] outward = ColumnShadows.Normal([columns[edge]], matrix.RowCount, random);
            long[] halves = [.. columns.Select((column, j) => j == edge ? 1L : Vectors.Dot(column, outward) > 0 ? 2 : 0)];
            yield return matrix.Times(RationalVector.Over(halves, 2));
        }
    }

    private static Rational[] OnDiagonal(IntegerMatrix matrix, int step) =>
        [.. matrix.Least.Zip(matrix.Greatest, (least, greatest) => new Rational((least + greatest) * step, DiagonalSteps))];
}
