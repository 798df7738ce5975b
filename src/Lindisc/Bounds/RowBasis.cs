using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Bounds;

/// <summary>The rank of a matrix and, at full column rank, n rows that span a large volume.</summary>
/// <param name="Rank">The rank, or an upper bound on it where elimination would take too long.</param>
/// <param name="Rows">The n rows, or none.</param>
/// <param name="Determinant">The magnitude of their determinant.</param>
internal sealed record RowBasis(int Rank, int[] Rows, Rational Determinant)
{
    public static RowBasis Of(Matrix matrix, Deadline deadline)
    {
        int mostRank = Math.Min(matrix.RowCount, matrix.ColumnCount);
        if (mostRank == 1 || !CanEliminate(matrix, mostRank))
        {
            return RankOnly(mostRank);
        }

        try
        {
            return Eliminate(IntegerMatrix.From(matrix), deadline);
        }
        catch (OperationCanceledException)
        {
            return RankOnly(mostRank);
        }
    }

    private static RowBasis RankOnly(int rank) => new(rank, [], 0);

    private static bool CanEliminate(Matrix matrix, int mostRank)
    {
        long entries = (long)matrix.RowCount * matrix.ColumnCount;
        double rowBits = matrix.Rows.Max(row => row.Values.SumBits + Integers.Bits(row.Values.Denominator)) + 1.0;
        double minorBits = mostRank * rowBits;
        return entries <= Limits.SearchEntries && (double)entries * mostRank * minorBits * minorBits <= Limits.EliminationWork;
    }

    private static RowBasis Eliminate(IntegerMatrix matrix, Deadline deadline)
    {
        int n = matrix.ColumnCount;
        if (matrix.RowCount >= n)
        {
            int[] rows = RowsOfLargeVolume(matrix);
            (int rank, BigInteger minor) = Elimination.Run(Array.ConvertAll(rows, matrix.CopyRow), deadline);
            if (rank == n)
            {
                Rational scale = new(BigInteger.Pow(matrix.Scale.Numerator, n), BigInteger.Pow(matrix.Scale.Denominator, n));
                return new RowBasis(n, rows, minor / scale);
            }
        }

        // Floating point chose those rows, so their rank need not be that of the matrix.
        BigInteger[][] allRows = [.. Enumerable.Range(0, matrix.RowCount).Select(matrix.CopyRow)];
        return RankOnly(Elimination.Run(allRows, deadline).Rank);
    }

    /// <summary>
    /// Gram–Schmidt with the pivoting of Businger and Golub (1965): each step takes the row that is farthest from the span of those taken.
    /// </summary>
    private static int[] RowsOfLargeVolume(IntegerMatrix matrix)
    {
        BigInteger unit = BigInteger.One << matrix.SumBits;
        Dictionary<int, double[]> left = Enumerable.Range(0, matrix.RowCount)
            .ToDictionary(i => i, i => Array.ConvertAll(matrix.CopyRow(i), entry => Doubles.Quotient(entry, unit)));
        List<int> taken = [];
        while (taken.Count < matrix.ColumnCount)
        {
            (int index, double[] pivot) = left.MaxBy(row => Vectors.Dot(row.Value, row.Value));
            taken.Add(index);
            left.Remove(index);
            foreach (double[] row in left.Values)
            {
                Vectors.RemoveComponent(row, pivot);
            }
        }

        return [.. taken.Order()];
    }
}
