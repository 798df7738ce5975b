using System.Runtime.InteropServices;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Covering.Sites;

/// <summary>
/// The paper's dynamic programme: one bit for each lattice point of the zonotope's bounding box, set where it is a subset
/// sum. Each row counts in steps of its own common factor. Adding a column is one shifted OR of the whole array.
/// </summary>
internal sealed class SumGrid
{
    private readonly ulong[] words;

    public SumGrid(IntegerMatrix matrix, Deadline deadline)
    {
        int m = matrix.RowCount;
        Origin = Array.ConvertAll(matrix.Least, least => (long)least);
        Steps = [.. Enumerable.Range(0, m).Select(i => (long)matrix.RowFactor(i))];
        Sizes = [.. Enumerable.Range(0, m).Select(i => (((long)matrix.Greatest[i] - Origin[i]) / Steps[i]) + 1)];
        Strides = new long[m];
        long cells = 1;
        for (int i = m - 1; i >= 0; cells *= Sizes[i--])
        {
            Strides[i] = cells;
        }

        // Every partial sum lies in the box, so nothing wraps around. A column that points backwards starts out taken.
        long[] shifts = [.. Enumerable.Range(0, matrix.ColumnCount)
            .Select(j => Enumerable.Range(0, m).Sum(i => (long)matrix[i, j] / Steps[i] * Strides[i]))];
        long first = Enumerable.Range(0, m)
            .Sum(i => -Origin[i] / Steps[i] * Strides[i]) + shifts.Sum(shift => Math.Min(shift, 0)), last = first;
        words = new ulong[(cells >> 6) + 2];
        words[(first >> 6) + 1] = 1UL << (int)(first & 63);
        foreach (long shift in shifts.CountBy(Math.Abs).SelectMany(equal => Bundles(equal.Value).Select(size => size * equal.Key)).Order())
        {
            deadline.ThrowIfExpired();
            last += shift;
            OrShifted(words, (int)((first + shift) >> 6) + 1, (int)(last >> 6) + 1, shift);
        }
    }

    public long[] Origin { get; }

    public long[] Steps { get; }

    /// <summary>The number of lattice values in each row.</summary>
    public long[] Sizes { get; }

    /// <summary>The distance in bits between neighbours in each row. The last is 1.</summary>
    public long[] Strides { get; }

    public static BigInteger Cells(IntegerMatrix matrix) => Enumerable.Range(0, matrix.RowCount)
        .Aggregate(BigInteger.One, (cells, i) => cells * (((matrix.Greatest[i] - matrix.Least[i]) / matrix.RowFactor(i)) + 1));

    /// <summary>ORs into the words from first to last the bits that lie a shift below them. Going down, no source is overwritten.</summary>
    public static void OrShifted(ulong[] words, int first, int last, long shift)
    {
        (int whole, int bits) = ((int)(shift >> 6), (int)(shift & 63));
        ref ulong start = ref MemoryMarshal.GetArrayDataReference(words);
        for (; last - Vector<ulong>.Count + 1 >= first; last -= Vector<ulong>.Count)
        {
            nuint at = (nuint)(last - Vector<ulong>.Count + 1), from = at - (nuint)whole;
            Vector<ulong> moved =
                (Vector.LoadUnsafe(ref start, from) << bits) | (Vector.LoadUnsafe(ref start, from - 1) >>> 1 >>> (63 - bits));
            (Vector.LoadUnsafe(ref start, at) | moved).StoreUnsafe(ref start, at);
        }

        for (; last >= first; last--)
        {
            words[last] |= (words[last - whole] << bits) | (words[last - whole - 1] >> 1 >> (63 - bits));
        }
    }

    /// <summary>The first cell from one to another, both included, that is a site (or is not), else −1.</summary>
    public long Next(long from, long to, bool isSite)
    {
        // Word 0 is a margin of zeros for the shifts.
        for (ulong flip = isSite ? 0 : ulong.MaxValue; from <= to; from = (from | 63) + 1)
        {
            ulong word = (words[(from >> 6) + 1] ^ flip) >> (int)(from & 63);
            if (word != 0)
            {
                from += BitOperations.TrailingZeroCount(word);
                return from <= to ? from : -1;
            }
        }

        return -1;
    }

    /// <summary>Whether every lattice point in a range of indices is a site.</summary>
    public bool IsFull(ReadOnlySpan<long> least, ReadOnlySpan<long> greatest, int row = 0, long cell = 0)
    {
        if (row == least.Length - 1)
        {
            return Next(cell + least[row], cell + greatest[row], isSite: false) < 0;
        }

        for (long k = least[row]; k <= greatest[row]; k++)
        {
            if (!IsFull(least, greatest, row + 1, cell + (k * Strides[row])))
            {
                return false;
            }
        }

        return true;
    }

    public long IndexAtOrBelow(int row, BigInteger coordinate) =>
        long.CreateSaturating(Integers.FloorDivide(coordinate - Origin[row], Steps[row]));

    /// <summary>Bundles of 1, 2, 4, … and the rest make up every number of equal columns from none to all.</summary>
    private static IEnumerable<int> Bundles(int count)
    {
        for (int size = 1; count > 0; count -= size, size *= 2)
        {
            yield return Math.Min(size, count);
        }
    }
}
