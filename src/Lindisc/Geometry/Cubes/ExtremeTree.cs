using System.Runtime.CompilerServices;
using Lindisc.Numbers;

namespace Lindisc.Geometry.Cubes;

/// <summary>A point of an <see cref="ExtremeTree"/>, by its number in the input, and the value of a linear function there.</summary>
internal readonly record struct PointValue(int Index, Int128 Value);

/// <summary>
/// A k-d tree of integer points that finds, exactly, the points where a linear function is greatest. It differs from the other trees
/// on a <see cref="KdPartition{T}"/> in keeping each node's bounding box, which a bound on the function needs.
/// </summary>
/// <remarks>
/// Coordinates have at most 60 bits and directions 48, so sums fit 128 bits. The Euclidean ball's <c>PointTree</c> keeps under 30 bits.
/// In the benchmark <c>alternatives</c> it is slightly faster on uniform points, but 84 times slower on a cluster with one far outlier.
/// </remarks>
internal sealed class ExtremeTree
{
    // Bounding a node costs as much as evaluating a point, so small nodes are scanned and not split.
    private const int LeafSize = 16;

    private readonly int dimension;
    private readonly long[] points;
    private readonly int[] order;

    // For each node, its least coordinates and then its greatest.
    private readonly long[] boxes;

    public ExtremeTree(long[] points, int dimension)
    {
        this.points = points;
        this.dimension = dimension;
        int count = points.Length / dimension;
        KdPartition<long> partition = new(points, count, dimension);
        order = partition.Order;
        boxes = new long[KdNode.NumberLimit(count, LeafSize) * 2 * dimension];
        Build(KdNode.Root(count), partition);
    }

    public PointValue Greatest(ReadOnlySpan<long> direction)
    {
        PointValue best = new(0, Dot(direction, 0));
        Improve(KdNode.Root(order.Length), direction, ref best);
        return best;
    }

    /// <summary>The points at which the function is above a value.</summary>
    public List<int> Above(ReadOnlySpan<long> direction, Int128 value)
    {
        List<int> found = [];
        Collect(KdNode.Root(order.Length), direction, value, found);
        return found;
    }

    private void Build(KdNode node, KdPartition<long> partition)
    {
        Span<long> least = boxes.AsSpan(2 * node.Number * dimension, dimension);
        Span<long> greatest = boxes.AsSpan(((2 * node.Number) + 1) * dimension, dimension);
        int widest = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            (least[axis], greatest[axis]) = partition.Extent(node.Start, node.End, axis);
            if (greatest[axis] - least[axis] > greatest[widest] - least[widest])
            {
                widest = axis;
            }
        }

        if (node.Count > LeafSize)
        {
            partition.SplitAtMedian(node.Start, node.End, widest);
            Build(node.Left, partition);
            Build(node.Right, partition);
        }
    }

    /// <summary>Replaces the best point so far by the node's best, if that is better.</summary>
    private void Improve(KdNode node, ReadOnlySpan<long> direction, ref PointValue best)
    {
        if (node.Count <= LeafSize)
        {
            foreach (int index in order.AsSpan(node.Start, node.Count))
            {
                Int128 value = Dot(direction, index);
                if (value > best.Value)
                {
                    best = new PointValue(index, value);
                }
            }

            return;
        }

        (Child first, Child second) = ChildrenByBound(node, direction);
        if (first.Bound > best.Value)
        {
            Improve(first.Node, direction, ref best);
        }

        if (second.Bound > best.Value)
        {
            Improve(second.Node, direction, ref best);
        }
    }

    private void Collect(KdNode node, ReadOnlySpan<long> direction, Int128 threshold, List<int> found)
    {
        if (node.Count <= LeafSize)
        {
            foreach (int index in order.AsSpan(node.Start, node.Count))
            {
                if (Dot(direction, index) > threshold)
                {
                    found.Add(index);
                }
            }

            return;
        }

        (Child first, Child second) = ChildrenByBound(node, direction);
        if (first.Bound > threshold)
        {
            Collect(first.Node, direction, threshold, found);
        }

        if (second.Bound > threshold)
        {
            Collect(second.Node, direction, threshold, found);
        }
    }

    /// <summary>The two children, the one with the greater bound first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Child First, Child Second) ChildrenByBound(KdNode node, ReadOnlySpan<long> direction)
    {
        Child left = new(node.Left, Bound(node.Left.Number, direction));
        Child right = new(node.Right, Bound(node.Right.Number, direction));
        return right.Bound > left.Bound ? (right, left) : (left, right);
    }

    /// <summary>The function's greatest value on a node's box.</summary>
    private Int128 Bound(int node, ReadOnlySpan<long> direction)
    {
        Int128 sum = 0;
        for (int i = 0; i < direction.Length; i++)
        {
            int corner = (2 * node) + (direction[i] > 0 ? 1 : 0);
            sum += Math.BigMul(direction[i], boxes[(corner * dimension) + i]);
        }

        return sum;
    }

    private Int128 Dot(ReadOnlySpan<long> direction, int index)
    {
        Int128 sum = 0;
        for (int i = 0; i < direction.Length; i++)
        {
            sum += Math.BigMul(direction[i], points[(index * dimension) + i]);
        }

        return sum;
    }

    private readonly record struct Child(KdNode Node, Int128 Bound);
}
