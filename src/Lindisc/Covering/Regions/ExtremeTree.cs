using Lindisc.Numbers;

namespace Lindisc.Covering.Regions;

/// <summary>A k-d tree of integer points that finds, exactly, the points where a linear function is greatest.</summary>
/// <remarks>Coordinates have at most 60 bits and directions 48, so sums fit 128 bits. Node k has children 2k and 2k + 1.</remarks>
internal sealed class ExtremeTree
{
    private const int LeafSize = 16;

    private readonly int m;
    private readonly long[] points, boxes;
    private readonly int[] order;

    public ExtremeTree(long[] points, int dimension)
    {
        (this.points, m) = (points, dimension);
        order = [.. Enumerable.Range(0, points.Length / m)];
        boxes = new long[2 * BitOperations.RoundUpToPowerOf2((uint)(order.Length / LeafSize) + 1) * 2 * m];
        Build(1, 0, order.Length, new long[order.Length]);
    }

    public (int Index, Int128 Value) Greatest(ReadOnlySpan<long> direction)
    {
        (int, Int128) best = (0, Dot(direction, 0));
        Visit(1, 0, order.Length, direction, ref best, null);
        return best;
    }

    /// <summary>The points at which the function is above a value.</summary>
    public List<int> Above(ReadOnlySpan<long> direction, Int128 value)
    {
        (int, Int128) threshold = (0, value);
        List<int> found = [];
        Visit(1, 0, order.Length, direction, ref threshold, found);
        return found;
    }

    private void Build(int node, int start, int end, long[] keys)
    {
        Span<long> least = boxes.AsSpan(node * 2 * m, m), greatest = boxes.AsSpan(((node * 2) + 1) * m, m);
        int widest = 0;
        for (int i = 0; i < m; i++)
        {
            (long low, long high) = (long.MaxValue, long.MinValue);
            foreach (int index in order.AsSpan(start..end))
            {
                (low, high) = (Math.Min(low, points[(index * m) + i]), Math.Max(high, points[(index * m) + i]));
            }

            (least[i], greatest[i]) = (low, high);
            widest = high - low > greatest[widest] - least[widest] ? i : widest;
        }

        if (end - start > LeafSize)
        {
            int middle = (start + end) / 2;
            for (int k = start; k < end; k++)
            {
                keys[k] = points[(order[k] * m) + widest];
            }

            Selection.Partition(keys.AsSpan(start..end), order.AsSpan(start..end), middle - start);
            Build(2 * node, start, middle, keys);
            Build((2 * node) + 1, middle, end, keys);
        }
    }

    private void Visit(int node, int start, int end, ReadOnlySpan<long> direction, ref (int Index, Int128 Value) best, List<int>? found)
    {
        if (end - start <= LeafSize)
        {
            foreach (int index in order.AsSpan(start..end))
            {
                if (Dot(direction, index) is var value && value > best.Value)
                {
                    found?.Add(index);
                    best = found is null ? (index, value) : best;
                }
            }

            return;
        }

        (Int128 low, Int128 high) = (Bound(2 * node, direction), Bound((2 * node) + 1, direction));
        int middle = (start + end) / 2;
        foreach (bool takeHigh in (ReadOnlySpan<bool>)[high > low, high <= low])
        {
            if ((takeHigh ? high : low) > best.Value)
            {
                Visit((2 * node) + (takeHigh ? 1 : 0), takeHigh ? middle : start, takeHigh ? end : middle, direction, ref best, found);
            }
        }
    }

    private Int128 Bound(int node, ReadOnlySpan<long> direction)
    {
        Int128 sum = 0;
        for (int i = 0; i < direction.Length; i++)
        {
            sum += Math.BigMul(direction[i], boxes[(((node * 2) + (direction[i] > 0 ? 1 : 0)) * m) + i]);
        }

        return sum;
    }

    private Int128 Dot(ReadOnlySpan<long> direction, int index)
    {
        Int128 sum = 0;
        for (int i = 0; i < direction.Length; i++)
        {
            sum += Math.BigMul(direction[i], points[(index * m) + i]);
        }

        return sum;
    }
}
