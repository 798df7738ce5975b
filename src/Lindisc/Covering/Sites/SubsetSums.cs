using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>All distinct sums of columns. Each is an earlier sum plus one column, which is how its x is recalled.</summary>
internal sealed class SubsetSums : SiteTable
{
    private readonly IntegerMatrix matrix;
    private long[] leading = [];
    private (int Parent, int Column)[] origins = [];
    private int count = 1;

    private SubsetSums(IntegerMatrix matrix)
        : base(matrix.RowCount, matrix.SumBits) => this.matrix = matrix;

    public override int Count => count;

    public override long[] Leading => leading;

    public override int Slack => IsWide ? matrix.ColumnCount : 0;

    /// <summary>Lists the sums, or returns null if there are more than the limit.</summary>
    public static SubsetSums? List(IntegerMatrix matrix, int limit, Deadline deadline)
    {
        SubsetSums sums = new(matrix);
        Index index = new(sums);
        for (int j = 0; j < matrix.ColumnCount; j++)
        {
            if (!sums.AddColumn(j, index, limit, deadline))
            {
                return null;
            }
        }

        return sums;
    }

    public override void Load(int index, Site site)
    {
        if (site.Wide is null)
        {
            leading.AsSpan(index * Dimension, Dimension).CopyTo(site.Narrow);
        }
        else
        {
            Sum(index, site.Wide);
        }
    }

    public override void WriteLeaf(int index, ProofWriter proof)
    {
        Span<byte> digits = proof.Step("x"u8).Word(matrix.ColumnCount);
        digits.Fill((byte)'0');
        for (; index > 0; index = origins[index].Parent)
        {
            digits[origins[index].Column] = (byte)'1';
        }
    }

    private bool AddColumn(int j, Index index, int limit, Deadline deadline)
    {
        int m = Dimension, before = count, room = Math.Min(2 * before, limit) + 1;
        if (room > origins.Length)
        {
            // Few columns mean few repeats, so the final size is taken at once.
            room = matrix.ColumnCount <= 16
                ? Math.Min(1 << matrix.ColumnCount, limit) + 1
                : Math.Min(Math.Max(room, 2 * origins.Length), limit + 1);
            Array.Resize(ref origins, room);
            Array.Resize(ref leading, room * m);
            index.Reserve(room);
        }

        BigInteger[] exact = matrix.Column(j);
        long[] column = Array.ConvertAll(exact, entry => (long)(entry >> Shift));
        ulong hash = exact.Aggregate(0UL, (sum, entry) => Residues.Extend(sum, Residues.Of(entry)));
        for (int parent = 0; parent < before && count <= limit; parent++)
        {
            if (parent % 4096 == 0)
            {
                deadline.ThrowIfExpired();
            }

            Span<long> source = leading.AsSpan(parent * m, m), target = leading.AsSpan(count * m, m);
            for (int i = 0; i < target.Length; i++)
            {
                target[i] = source[i] + column[i];
            }

            origins[count] = (parent, j);
            count += index.TryAdd(count, parent, hash) ? 1 : 0;
        }

        return count <= limit;
    }

    private void Sum(int index, BigInteger[] sum)
    {
        Array.Clear(sum);
        for (; index > 0; index = origins[index].Parent)
        {
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += matrix[i, origins[index].Column];
            }
        }
    }

    private bool Same(int a, int b)
    {
        if (!IsWide)
        {
            return leading.AsSpan(a * Dimension, Dimension).SequenceEqual(leading.AsSpan(b * Dimension, Dimension));
        }

        BigInteger[] first = new BigInteger[Dimension], second = new BigInteger[Dimension];
        Sum(a, first);
        Sum(b, second);
        return first.SequenceEqual(second);
    }

    /// <summary>An open hash table of the sums. The hash is linear, so a sum's is its parent's plus its column's.</summary>
    private sealed class Index(SubsetSums sums)
    {
        private ulong[] hashes = [];
        private int[] slots = [];

        public void Reserve(int room)
        {
            Array.Resize(ref hashes, room);
            slots = new int[BitOperations.RoundUpToPowerOf2((uint)(room * 3L / 2))];
            for (int site = 0; site < sums.count; site++)
            {
                TryAdd(site, site, 0);
            }
        }

        public bool TryAdd(int site, int parent, ulong columnHash)
        {
            ulong hash = hashes[site] = Residues.Add(hashes[parent], columnHash);
            int slot = (int)((hash * 0x9E3779B97F4A7C15) >> 33) & (slots.Length - 1);
            for (; slots[slot] != 0; slot = (slot + 1) & (slots.Length - 1))
            {
                if (hashes[slots[slot] - 1] == hash && sums.Same(slots[slot] - 1, site))
                {
                    return false;
                }
            }

            slots[slot] = site + 1;
            return true;
        }
    }
}
