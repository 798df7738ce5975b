using System.Diagnostics;
using Lindisc.Matrices;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>
/// The sums of independent, narrow columns. No two are equal, so the bits of a sum's index are its x, and it is a sum of the first half of
/// the columns plus one of the second. Only those are stored, which makes the table quick to set up, and keeps it in the cache.
/// </summary>
internal sealed class IndependentSums : SiteTable
{
    private readonly int columnCount;
    private readonly int firstCount;
    private readonly long[] firstSums;
    private readonly long[] secondSums;

    public IndependentSums(IntegerMatrix matrix)
        : base(matrix.RowCount, matrix.SumBits)
    {
        Debug.Assert(!IsWide, "Every sum fits a long.");
        columnCount = matrix.ColumnCount;
        firstCount = columnCount / 2;
        firstSums = SumsOf(matrix, from: 0, firstCount);
        secondSums = SumsOf(matrix, firstCount, columnCount - firstCount);
    }

    public override int Count => 1 << columnCount;

    public override int Slack => 0;

    public override void CopyLeading(int index, Span<long> destination)
    {
        ReadOnlySpan<long> first = firstSums.AsSpan((index & ((1 << firstCount) - 1)) * Dimension, destination.Length);
        ReadOnlySpan<long> second = secondSums.AsSpan((index >> firstCount) * Dimension, destination.Length);
        for (int i = 0; i < destination.Length; i++)
        {
            destination[i] = first[i] + second[i];
        }
    }

    public override void Load(int index, Site site) => CopyLeading(index, site.Narrow);

    public override void WriteLeaf(int index, ProofWriter proof)
    {
        Span<byte> digits = proof.Step("x"u8).Word(columnCount);
        for (int j = 0; j < digits.Length; j++)
        {
            digits[j] = (byte)('0' + ((index >> j) & 1));
        }
    }

    /// <summary>Sum after sum, of a run of columns.</summary>
    private static long[] SumsOf(IntegerMatrix matrix, int from, int count)
    {
        int m = matrix.RowCount;
        long[] sums = new long[m << count];
        for (int j = 0; j < count; j++)
        {
            long[] column = Array.ConvertAll(matrix.Column(from + j), entry => (long)entry);
            int before = m << j;
            for (int k = 0; k < before; k++)
            {
                sums[before + k] = sums[k] + column[k % m];
            }
        }

        return sums;
    }
}
