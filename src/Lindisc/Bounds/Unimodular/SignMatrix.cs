using Lindisc.Matrices;

namespace Lindisc.Bounds.Unimodular;

/// <summary>A sparse matrix with entries 0, 1 and −1.</summary>
/// <param name="Supports">For each row, the ascending columns where it is not zero.</param>
/// <param name="Signs">For each row, its entries there.</param>
/// <param name="ColumnCount">The number of columns.</param>
/// <param name="Unit">The magnitude that an entry of 1 stands for.</param>
internal sealed record SignMatrix(int[][] Supports, sbyte[][] Signs, int ColumnCount, Rational Unit)
{
    public int RowCount => Supports.Length;

    /// <summary>The number of entries that are not zero.</summary>
    public long EntryCount { get; } = Supports.Sum(support => (long)support.Length);

    /// <summary>The signs of a block, or null if its entries that are not zero differ in magnitude.</summary>
    public static SignMatrix? Of(Matrix block, Deadline deadline)
    {
        Rational unit = Rational.Abs(block.NonZeroEntries(0).First().Value);
        int[][] supports = new int[block.RowCount][];
        sbyte[][] signs = new sbyte[block.RowCount][];
        for (int i = 0; i < block.RowCount; i++)
        {
            deadline.ThrowIfExpired();
            MatrixRow row = block.Rows[i];
            int[] stored = [.. row.NonZeroPositions()];
            BigInteger magnitude = BigInteger.Abs(row.Values.Numerator(stored[0]));
            bool hasOneMagnitude = Array.TrueForAll(stored, k => BigInteger.Abs(row.Values.Numerator(k)) == magnitude);
            if (!hasOneMagnitude || new Rational(magnitude, row.Values.Denominator) != unit)
            {
                return null;
            }

            supports[i] = Array.ConvertAll(stored, row.Column);
            signs[i] = Array.ConvertAll(stored, k => (sbyte)row.Values.Numerator(k).Sign);
        }

        return new SignMatrix(supports, signs, block.ColumnCount, unit);
    }

    public SignMatrix Transpose()
    {
        int[] lengths = new int[ColumnCount];
        foreach (int[] support in Supports)
        {
            foreach (int j in support)
            {
                lengths[j]++;
            }
        }

        int[][] supports = Array.ConvertAll(lengths, length => new int[length]);
        sbyte[][] signs = Array.ConvertAll(lengths, length => new sbyte[length]);
        int[] filled = new int[ColumnCount];
        for (int i = 0; i < RowCount; i++)
        {
            for (int k = 0; k < Supports[i].Length; k++)
            {
                int j = Supports[i][k];
                supports[j][filled[j]] = i;
                signs[j][filled[j]] = Signs[i][k];
                filled[j]++;
            }
        }

        return new SignMatrix(supports, signs, RowCount, Unit);
    }
}
