namespace Lindisc.Verifier;

/// <summary>
/// The subset sums of a block, by dynamic programming: a bit for each point of the bounding box whose coordinates are
/// multiples of their rows' common factors. Points are numbered with the last row running fastest.
/// </summary>
internal sealed class Grid
{
    private const long MostCells = 1L << 35;

    private readonly Block block;
    private readonly long[] strides;
    private readonly ulong[] bits;

    public Grid(Block block, ProofReader proof)
    {
        this.block = block;
        Steps = [.. block.Entries.Select(
            row => (Whole)row.Aggregate(BigInteger.Zero, (a, entry) => BigInteger.GreatestCommonDivisor(a, entry.Value.Big)))];
        strides = new long[block.M];
        long[] shifts = new long[block.N];
        long cells = 1, first = 0;
        for (int i = block.M - 1; i >= 0; i--)
        {
            BigInteger size = ((block.Greatest[i] - block.Least[i]).Big / Steps[i].Big) + 1;
            proof.Require(cells * size <= MostCells, "the grid is too large");
            (strides[i], cells) = (cells, cells * (long)size);
            first += (long)(-block.Least[i].Big / Steps[i].Big) * strides[i];
            Array.ForEach(block.Entries[i], entry => shifts[entry.Column] += (long)(entry.Value.Big / Steps[i].Big) * strides[i]);
        }

        // Start from the sum of the columns with negative shifts. Then every column, taken or put back, shifts upward.
        first += shifts.Where(shift => shift < 0).Sum();
        bits = new ulong[(cells / 64) + 2];
        bits[first / 64] = 1UL << (int)(first % 64);
        long last = first;

        // Of c equal columns, any number from 0 to c is a sum of some of the bundles 1, 2, 4, … and what is left.
        foreach (long shift in shifts.CountBy(Math.Abs).SelectMany(equal => Enumerable.Range(0, int.Log2(equal.Value) + 1)
            .Select(k => equal.Key * Math.Min(1L << k, equal.Value - (1L << k) + 1))).Order())
        {
            (long whole, int part) = (shift / 64, (int)(shift % 64));
            for (long k = last / 64; k >= first / 64; k--)
            {
                ulong word = bits[k];
                bits[k + whole + 1] |= word >> 1 >> (63 - part);
                bits[k + whole] |= word << part;
            }

            last += shift;
        }
    }

    public Whole[] Steps { get; }

    /// <summary>Whether both corners are points of the grid, in order, and every point of the grid between them is a sum.</summary>
    public bool IsFull(Whole[] least, Whole[] greatest) => Enumerable.Range(0, block.M).All(i =>
            block.Least[i] <= least[i] && least[i] <= greatest[i] && greatest[i] <= block.Greatest[i]
            && (least[i].Big % Steps[i].Big).IsZero && (greatest[i].Big % Steps[i].Big).IsZero)
        && AllAre(ulong.MaxValue, least, greatest, 0, 0);

    public bool IsEmpty(Whole[] least, Whole[] greatest) => AllAre(0, least, greatest, 0, 0);

    /// <summary>Whether all bits within a closed box equal those of a pattern.</summary>
    private bool AllAre(ulong pattern, Whole[] least, Whole[] greatest, int row, long cell)
    {
        BigInteger low = BigInteger.Max(least[row].Big, block.Least[row].Big),
            high = BigInteger.Min(greatest[row].Big, block.Greatest[row].Big);
        if (low > high)
        {
            return true;
        }

        long from = (long)((low - block.Least[row].Big + Steps[row].Big - 1) / Steps[row].Big),
            to = (long)((high - block.Least[row].Big) / Steps[row].Big);
        while (from <= to)
        {
            long at = cell + (from * strides[row]);
            int count = row < block.M - 1 ? 1 : (int)Math.Min(to - from + 1, 64 - (at % 64));
            if (row < block.M - 1
                ? !AllAre(pattern, least, greatest, row + 1, at)
                : (bits[at / 64] ^ pattern) >> (int)(at % 64) << (64 - count) != 0)
            {
                return false;
            }

            from += count;
        }

        return true;
    }
}
