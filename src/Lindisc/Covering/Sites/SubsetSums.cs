using System.Diagnostics;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>All distinct sums of columns. Each is an earlier sum plus one column, which is how its x is recalled.</summary>
internal sealed class SubsetSums : SiteTable
{
    /// <summary>
    /// Up to this many columns there are few sums, so room for all subsets is taken at once. So it is once this many have given no
    /// repeat, since the arrays that growing leaves behind would double the memory.
    /// </summary>
    private const int FewColumns = 16;

    /// <summary>One sum takes less time than reading the clock.</summary>
    private const int SumsBetweenDeadlineChecks = 4096;

    /// <summary>The index of the sum of no columns, from which all others descend.</summary>
    private const int EmptySum = 0;

    private readonly IntegerMatrix matrix;
    private long[] leading = [];
    private Derivation[] derivations = [];
    private int count = 1;

    private SubsetSums(IntegerMatrix matrix)
        : base(matrix.RowCount, matrix.SumBits) => this.matrix = matrix;

    public override int Count => count;

    /// <summary>Each column's leading bits are rounded down on their own, which loses less than 1 for each.</summary>
    public override int Slack => IsWide ? matrix.ColumnCount : 0;

    /// <summary>Lists the sums, or returns null if there are more than the limit.</summary>
    public static SubsetSums? List(IntegerMatrix matrix, int limit, Deadline deadline)
    {
        SubsetSums sums = new(matrix);
        SumSet seen = new(sums);
        for (int j = 0; j < matrix.ColumnCount; j++)
        {
            if (!sums.TryAddColumn(j, seen, limit, deadline))
            {
                return null;
            }
        }

        return sums;
    }

    public override void CopyLeading(int index, Span<long> destination) =>
        leading.AsSpan(index * Dimension, destination.Length).CopyTo(destination);

    public override void Load(int index, Site site)
    {
        if (site.Wide is null)
        {
            CopyLeading(index, site.Narrow);
        }
        else
        {
            ComputeExactly(index, site.Wide);
        }
    }

    public override void WriteLeaf(int index, ProofWriter proof)
    {
        Span<byte> digits = proof.Step("x"u8).Word(matrix.ColumnCount);
        digits.Fill((byte)'0');
        for (int at = index; at != EmptySum; at = derivations[at].Parent)
        {
            digits[derivations[at].Column] = (byte)'1';
        }
    }

    /// <summary>Adds a column to every sum so far. False if that makes more sums than the limit.</summary>
    private bool TryAddColumn(int j, SumSet seen, int limit, Deadline deadline)
    {
        ReserveForColumn(seen, limit);
        int m = Dimension;
        int before = count;
        BigInteger[] exact = matrix.Column(j);
        long[] column = Array.ConvertAll(exact, entry => (long)(entry >> Shift));
        ulong columnHash = exact.Aggregate(0UL, (hash, entry) => Residues.Extend(hash, Residues.Of(entry)));
        for (int parent = 0; parent < before && count <= limit; parent++)
        {
            if (parent % SumsBetweenDeadlineChecks == 0)
            {
                deadline.ThrowIfExpired();
            }

            // The sum is written after the last one, and counted only if it is new.
            Span<long> source = leading.AsSpan(parent * m, m);
            Span<long> target = leading.AsSpan(count * m, m);
            for (int i = 0; i < target.Length; i++)
            {
                target[i] = source[i] + column[i];
            }

            derivations[count] = new Derivation(parent, j);
            if (seen.TryAdd(count, parent, columnHash))
            {
                count++;
            }
        }

        return count <= limit;
    }

    /// <summary>Makes room for twice the sums, as far as the limit, and for the one that would pass it.</summary>
    private void ReserveForColumn(SumSet seen, int limit)
    {
        int needed = Math.Min(2 * count, limit) + 1;
        if (needed <= derivations.Length)
        {
            return;
        }

        double subsets = Math.ScaleB(1, matrix.ColumnCount);
        bool expectsAll = matrix.ColumnCount <= FewColumns || (count == 1 << FewColumns && subsets <= limit);
        int wanted = expectsAll ? (int)subsets + 1 : Math.Max(needed, 2 * derivations.Length);
        int room = Math.Min(wanted, limit + 1);
        Debug.Assert(room >= needed, "There are no more sums than subsets.");
        Array.Resize(ref derivations, room);
        Array.Resize(ref leading, room * Dimension);
        seen.Reserve(room);
    }

    private void ComputeExactly(int index, BigInteger[] sum)
    {
        Array.Clear(sum);
        for (int at = index; at != EmptySum; at = derivations[at].Parent)
        {
            Debug.Assert(derivations[at].Parent < at, "A sum comes after its parent.");
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += matrix[i, derivations[at].Column];
            }
        }
    }

    private bool AreEqual(int a, int b)
    {
        if (!IsWide)
        {
            return leading.AsSpan(a * Dimension, Dimension).SequenceEqual(leading.AsSpan(b * Dimension, Dimension));
        }

        BigInteger[] first = new BigInteger[Dimension];
        BigInteger[] second = new BigInteger[Dimension];
        ComputeExactly(a, first);
        ComputeExactly(b, second);
        return first.SequenceEqual(second);
    }

    /// <summary>A sum is its parent plus a column.</summary>
    private readonly record struct Derivation(int Parent, int Column);

    /// <summary>A hash set of the sums, with linear probing. The hash is linear, so a sum's is its parent's plus its column's.</summary>
    private sealed class SumSet(SubsetSums sums)
    {
        /// <summary>2⁶⁴ over the golden ratio, which spreads evenly spaced hashes over the slots (Knuth, 1973).</summary>
        private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

        private const int Vacant = 0;

        private ulong[] hashes = [];

        /// <summary>Each slot holds the index of a sum plus 1, so that a new array is vacant.</summary>
        private int[] slots = [];

        public void Reserve(int room)
        {
            Array.Resize(ref hashes, room);

            // At most two thirds of the slots fill, which keeps the probes short.
            slots = new int[BitOperations.RoundUpToPowerOf2((uint)(room * 3L / 2))];
            for (int index = 0; index < sums.count; index++)
            {
                bool isNew = TryInsert(index);
                Debug.Assert(isNew, "The listed sums are distinct.");
            }
        }

        /// <summary>False if an equal sum is there already.</summary>
        public bool TryAdd(int index, int parent, ulong columnHash)
        {
            hashes[index] = Residues.Add(hashes[parent], columnHash);
            return TryInsert(index);
        }

        private bool TryInsert(int index)
        {
            Debug.Assert(index < slots.Length, "Some slot is vacant, so the probing ends.");
            ulong hash = hashes[index];
            int mask = slots.Length - 1;
            int slot = (int)((hash * GoldenRatio) >> 33) & mask;
            while (slots[slot] != Vacant)
            {
                int other = slots[slot] - 1;
                if (hashes[other] == hash && sums.AreEqual(other, index))
                {
                    return false;
                }

                slot = (slot + 1) & mask;
            }

            slots[slot] = index + 1;
            return true;
        }
    }
}
