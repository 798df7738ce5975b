using System.Runtime.CompilerServices;
using Lindisc.Numbers;

namespace Lindisc.Rounding.Engines;

/// <summary>A k-d tree that lists the points in a box. It only compares, so on whole numbers it is exact.</summary>
internal sealed class BoxTree
{
    private const int LeafSize = 8;

    private readonly int width;
    private readonly double[] points, cuts;
    private readonly int[] order, rows;

    /// <param name="source">The points, each padded to the width.</param>
    /// <param name="count">Their number.</param>
    /// <param name="weights">How much a unit counts in each coordinate. Its length, a whole number of vectors, is the width.</param>
    public BoxTree(double[] source, int count, double[] weights)
    {
        (width, order) = (weights.Length, [.. Enumerable.Range(0, count)]);
        int nodes = (int)BitOperations.RoundUpToPowerOf2((uint)(count / LeafSize) + 1);
        (cuts, rows, points) = (new double[2 * nodes], new int[nodes], new double[count * width]);
        Build(1, 0, count, source, weights, new double[count]);
        for (int k = 0; k < count; k++)
        {
            source.AsSpan(order[k] * width, width).CopyTo(points.AsSpan(k * width));
        }
    }

    /// <summary>Adds the numbers of the points in a closed box to a list, and returns how many nodes and points it looked at.</summary>
    public int Find(double[] least, double[] most, List<int> found, int limit) => Find(1, 0, order.Length, least, most, found, limit);

    private void Build(int node, int start, int end, double[] source, double[] weights, double[] keys)
    {
        if (end - start <= LeafSize)
        {
            return;
        }

        // The widest coordinate, judged from a few points.
        double widest = -1;
        for (int i = 0, step = 1 + ((end - start) / 16); i < width; i++)
        {
            (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
            for (int k = start; k < end; k += step)
            {
                (low, high) =
                    (double.MinNative(low, source[(order[k] * width) + i]), double.MaxNative(high, source[(order[k] * width) + i]));
            }

            (widest, rows[node]) = (high - low) * weights[i] > widest ? ((high - low) * weights[i], i) : (widest, rows[node]);
        }

        for (int k = start; k < end; k++)
        {
            keys[k] = source[(order[k] * width) + rows[node]];
        }

        int middle = (start + end) / 2;
        Selection.Partition(keys.AsSpan(start..end), order.AsSpan(start..end), middle - start);
        (cuts[2 * node], cuts[(2 * node) + 1]) = (double.NegativeInfinity, keys[middle]);
        foreach (double key in keys.AsSpan(start..middle))
        {
            cuts[2 * node] = double.MaxNative(cuts[2 * node], key);
        }

        Build(2 * node, start, middle, source, weights, keys);
        Build((2 * node) + 1, middle, end, source, weights, keys);
    }

    private int Find(int node, int start, int end, double[] least, double[] most, List<int> found, int limit)
    {
        int looked = 0;
        for (; end - start > LeafSize; looked++)
        {
            int middle = (start + end) / 2;
            bool low = least[rows[node]] <= cuts[2 * node], high = most[rows[node]] >= cuts[(2 * node) + 1];
            looked += low && high ? Find(2 * node, start, middle, least, most, found, limit) : 0;
            if (!(low || high) || found.Count >= limit)
            {
                return looked;
            }

            (node, start, end) = high ? ((2 * node) + 1, middle, end) : (2 * node, start, middle);
        }

        for (int k = start; k < end; k++)
        {
            if (Holds(least, most, (nuint)(k * width)))
            {
                found.Add(order[k]);
            }
        }

        return looked + end - start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Holds(double[] least, double[] most, nuint at)
    {
        Vector<long> outside = default;
        for (nuint i = 0; i < (nuint)width && (i % 8 != 0 || outside == default); i += (nuint)Vector<double>.Count)
        {
            Vector<double> point = Vectors.At(points, at + i);
            outside |= Vector.LessThan(point, Vectors.At(least, i)) | Vector.GreaterThan(point, Vectors.At(most, i));
        }

        return outside == default;
    }
}
