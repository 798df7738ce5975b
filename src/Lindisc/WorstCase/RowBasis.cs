using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.WorstCase;

/// <summary>The rank of a matrix and, at full column rank, n rows that span a large volume.</summary>
/// <param name="Rank">The rank, or an upper bound on it where elimination would take too long.</param>
/// <param name="Rows">The n rows, or none.</param>
/// <param name="Determinant">The magnitude of their determinant.</param>
internal sealed record RowBasis(int Rank, int[] Rows, Rational Determinant)
{
    public static RowBasis Of(Matrix matrix, Deadline deadline)
    {
        int m = matrix.RowCount, n = matrix.ColumnCount, most = Math.Min(m, n);
        RowBasis unknown = new(most, [], 0);
        double minorBits = most * (matrix.Rows.Max(row => row.Values.SumBits + Integers.Bits(row.Values.Denominator)) + 1.0);
        if (most == 1 || (long)m * n > Limits.SearchEntries || (double)m * n * most * minorBits * minorBits > Limits.EliminationWork)
        {
            return unknown;
        }

        try
        {
            IntegerMatrix whole = IntegerMatrix.From(matrix);
            int[] rows = m < n ? [] : LargeVolume(whole);
            if (rows.Length == n && Elimination.Run(Array.ConvertAll(rows, whole.CopyRow), deadline) is var (rank, minor) && rank == n)
            {
                Rational scale = new(BigInteger.Pow(whole.Scale.Numerator, n), BigInteger.Pow(whole.Scale.Denominator, n));
                return new(n, rows, minor / scale);
            }

            return new(Elimination.Run([.. Enumerable.Range(0, m).Select(whole.CopyRow)], deadline).Rank, [], 0);
        }
        catch (OperationCanceledException)
        {
            return unknown;
        }
    }

    /// <summary>Greedy Gram–Schmidt: each step takes the row that is farthest from the span of those taken.</summary>
    private static int[] LargeVolume(IntegerMatrix matrix)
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
