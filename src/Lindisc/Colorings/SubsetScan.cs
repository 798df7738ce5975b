using System.Runtime.CompilerServices;
using Lindisc.Numbers;
using Lindisc.Rounding.Engines;

namespace Lindisc.Colorings;

/// <summary>A set of a pool's columns, and its exact disc in the pool's integers.</summary>
internal sealed record HardSubset(long Mask, BigInteger Disc);

/// <summary>
/// Goes through a range of subsets. Nearly all of them have a colouring within the record so far, and finding one is quick when the
/// search starts from the last subset's colouring. Only a subset that has none gets its disc computed. One scan serves one thread.
/// </summary>
internal abstract class SubsetScan
{
    /// <summary>A scan in the narrowest lanes that hold twice a row's norm.</summary>
    public static SubsetScan Over(ColumnPool pool, Deadline deadline) => Integers.Bits(pool.LargestNorm) switch
    {
        < 7 => new Lanes<sbyte>(pool, deadline),
        < 15 => new Lanes<short>(pool, deadline),
        < 31 => new Lanes<int>(pool, deadline),
        < 63 => new Lanes<long>(pool, deadline),
        < 127 => new Lanes<Int128>(pool, deadline),
        _ => new Lanes<BigInteger>(pool, deadline),
    };

    /// <summary>The first of the hardest subsets, if one beat the record. It stands when the deadline cuts a scan short.</summary>
    public HardSubset? Hardest { get; private set; }

    /// <summary>Scans masks from one up to, but without, another. The record must be below the pool's largest norm.</summary>
    public abstract void Scan(long from, long to, BigInteger record);

    private sealed class Lanes<T>(ColumnPool pool, Deadline deadline) : SubsetScan
        where T : struct, IBinaryInteger<T>
    {
        private readonly RoomTree<T> tree = new(
            pool.Entries[0].Length, [.. pool.Entries.Select(column => column.Select((entry, i) => (i, T.CreateChecked(entry))))]);

        private readonly T[][] sizes =
            Array.ConvertAll(pool.Entries, column => Array.ConvertAll(column, entry => T.Abs(T.CreateChecked(entry))));

        private readonly int[] order = pool.ColoringOrder(), members = new int[pool.Columns.Length];
        private readonly bool[] coloring = new bool[pool.Columns.Length];
        private readonly int nodesBetweenClocks = 1 + ((1 << 20) / pool.Entries[0].Length / (1 + (Integers.Bits(pool.LargestNorm) / 8)));

        // The rows' ℓ₁ norms over the current subset.
        private readonly T[] norms = new T[pool.Entries[0].Length];
        private long current;
        private int nodes;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Scan(long from, long to, BigInteger record)
        {
            T level = T.CreateChecked(record);
            for (long mask = Math.Max(1, from); mask < to; mask++)
            {
                MoveTo(mask);
                Start(level);
                if (!Next())
                {
                    Hardest = new HardSubset(mask, Disc());
                    level = T.CreateChecked(Hardest.Disc);
                }
            }
        }

        private BigInteger Disc()
        {
            BigInteger least = pool.LargestNorm + 1;
            for (Start(T.CreateChecked(least - 1)); Next(); tree.Shrink())
            {
                // A row's two rooms start equal, so they now differ by its signed sum.
                least = 0;
                for (int i = 0; i < norms.Length; i++)
                {
                    least = BigInteger.Max(least, BigInteger.CreateChecked(T.Abs(tree.Leaf[2 * i] - tree.Leaf[(2 * i) + 1])));
                }

                Allow(T.CreateChecked(least - 1));
            }

            return least;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void MoveTo(long mask)
        {
            for (long changed = mask ^ current; changed != 0; changed &= changed - 1)
            {
                int k = BitOperations.TrailingZeroCount(changed);
                (T[] column, bool joins) = (sizes[k], ((mask >> k) & 1) == 1);
                for (int i = 0; i < norms.Length; i++)
                {
                    norms[i] += joins ? column[i] : -column[i];
                }
            }

            current = mask;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Start(T level)
        {
            int count = 0;
            foreach (int k in order)
            {
                members[count] = k;
                count += (int)((current >> k) & 1);
            }

            Allow(level);
            tree.Start(members.AsSpan(0, count), coloring, isSymmetric: true);
        }

        /// <summary>A signed sum is at most the level when its positive terms come to at most (norm + level) / 2.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Allow(T level)
        {
            Span<T> rooms = tree.Root;
            for (int i = 0; i < norms.Length; i++)
            {
                rooms[2 * i] = rooms[(2 * i) + 1] = (norms[i] + level) >> 1;
            }
        }

        private bool Next()
        {
            while (!tree.Next(coloring, ref nodes))
            {
                if (tree.IsExhausted)
                {
                    return false;
                }

                deadline.ThrowIfExpired();
                nodes = nodesBetweenClocks;
            }

            return true;
        }
    }
}
