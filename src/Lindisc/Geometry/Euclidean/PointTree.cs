namespace Lindisc.Geometry.Euclidean;

/// <summary>A function of points that can be bounded on a box.</summary>
internal interface IScore
{
    /// <summary>The least value on the box. A point is a box with equal corners.</summary>
    long Least(ReadOnlySpan<int> lower, ReadOnlySpan<int> upper);
}

/// <summary>The squared distance from a point.</summary>
internal readonly struct DistanceScore(int[] from) : IScore
{
    public long Least(ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        long sum = 0;
        for (int i = 0; i < from.Length; i++)
        {
            long below = lower[i] - from[i], above = from[i] - upper[i];
            long gap = (below & ~(below >> 63)) + (above & ~(above >> 63));
            sum += gap * gap;
        }

        return sum;
    }
}

/// <summary>The product with a vector.</summary>
internal readonly struct LinearScore(int[] normal) : IScore
{
    public long Least(ReadOnlySpan<int> lower, ReadOnlySpan<int> upper)
    {
        long sum = 0;
        for (int i = 0; i < normal.Length; i++)
        {
            sum += (long)normal[i] * (normal[i] > 0 ? lower[i] : upper[i]);
        }

        return sum;
    }
}

/// <summary>A point of a <see cref="PointTree"/>, by its place there, with its score.</summary>
internal readonly record struct Scored(int Place, long Score);

/// <summary>A k-d tree that finds the points of least score. Node k has the children 2k and 2k + 1, which halve its points.</summary>
internal sealed class PointTree
{
    private const int LeafSize = 8;

    private readonly int dimension;
    private readonly int[] coordinates;
    private readonly int[] lower;
    private readonly int[] upper;

    /// <summary>Takes over the coordinates, which list one point after another, and reorders the points.</summary>
    public PointTree(int[] coordinates, int dimension, Deadline deadline)
    {
        this.coordinates = coordinates;
        this.dimension = dimension;
        Order = [.. Enumerable.Range(0, coordinates.Length / dimension)];
        int nodes = 2 * (int)BitOperations.RoundUpToPowerOf2((uint)(Order.Length + LeafSize - 1) / LeafSize);
        lower = new int[nodes * dimension];
        upper = new int[nodes * dimension];
        Build(1, 0, Order.Length, deadline);
    }

    /// <summary>For each place, the number that its point had in the input.</summary>
    public int[] Order { get; }

    public ReadOnlySpan<int> this[int place] => coordinates.AsSpan(place * dimension, dimension);

    public Scored Lowest<T>(T score)
        where T : struct, IScore
    {
        Span<Scored> found = stackalloc Scored[1];
        Lowest(score, found);
        return found[0];
    }

    /// <summary>Fills the span, which is no longer than the list of points, in rising order of score.</summary>
    public void Lowest<T>(T score, Span<Scored> found)
        where T : struct, IScore
    {
        found.Fill(new(0, long.MaxValue));
        Descend(score, found, 1, 0, Order.Length);
    }

    public List<int> AtMost<T>(T score, long limit)
        where T : struct, IScore
    {
        List<int> places = [];
        Collect(1, 0, Order.Length);
        return places;

        void Collect(int node, int start, int end)
        {
            if (Bound(score, node) > limit)
            {
                return;
            }

            if (end - start > LeafSize)
            {
                Collect(2 * node, start, (start + end) / 2);
                Collect((2 * node) + 1, (start + end) / 2, end);
                return;
            }

            for (int place = start; place < end; place++)
            {
                if (score.Least(this[place], this[place]) <= limit)
                {
                    places.Add(place);
                }
            }
        }
    }

    private long Bound<T>(T score, int node)
        where T : struct, IScore => score.Least(lower.AsSpan(node * dimension, dimension), upper.AsSpan(node * dimension, dimension));

    private void Descend<T>(T score, Span<Scored> found, int node, int start, int end)
        where T : struct, IScore
    {
        if (end - start > LeafSize)
        {
            int middle = (start + end) / 2;
            (long Bound, int Node, int Start, int End) near = (Bound(score, 2 * node), 2 * node, start, middle);
            (long Bound, int Node, int Start, int End) far = (Bound(score, (2 * node) + 1), (2 * node) + 1, middle, end);
            if (far.Bound < near.Bound)
            {
                (near, far) = (far, near);
            }

            if (near.Bound < found[^1].Score)
            {
                Descend(score, found, near.Node, near.Start, near.End);
            }

            if (far.Bound < found[^1].Score)
            {
                Descend(score, found, far.Node, far.Start, far.End);
            }

            return;
        }

        for (int place = start; place < end; place++)
        {
            long value = score.Least(this[place], this[place]);
            if (value < found[^1].Score)
            {
                int k = found.Length - 1;
                for (; k > 0 && found[k - 1].Score > value; k--)
                {
                    found[k] = found[k - 1];
                }

                found[k] = new(place, value);
            }
        }
    }

    private void Build(int node, int start, int end, Deadline deadline)
    {
        (int axis, int widest) = (0, 0);
        for (int i = 0; i < dimension; i++)
        {
            (int least, int most) = (int.MaxValue, int.MinValue);
            for (int place = start; place < end; place++)
            {
                (least, most) = (Math.Min(least, this[place][i]), Math.Max(most, this[place][i]));
            }

            (lower[(node * dimension) + i], upper[(node * dimension) + i]) = (least, most);
            (axis, widest) = most - least > widest ? (i, most - least) : (axis, widest);
        }

        if (end - start > LeafSize)
        {
            deadline.ThrowIfExpired();
            SplitAtMedian(axis, start, end);
            Build(2 * node, start, (start + end) / 2, deadline);
            Build((2 * node) + 1, (start + end) / 2, end, deadline);
        }
    }

    // Hoare's selection. The pivots are scattered so that sorted input is no worse than any other.
    private void SplitAtMedian(int axis, int start, int end)
    {
        int middle = (start + end) / 2;
        for (int first = start, last = end - 1; first < last;)
        {
            int pivot = this[first + (int)((uint)(first + last) * 0x9E3779B1 % (uint)(last - first))][axis], left = first, right = last;
            while (left <= right)
            {
                if (this[left][axis] < pivot)
                {
                    left++;
                }
                else if (this[right][axis] > pivot)
                {
                    right--;
                }
                else
                {
                    Swap(left++, right--);
                }
            }

            (first, last) = (right < middle ? left : first, middle < left ? right : last);
        }
    }

    private void Swap(int one, int other)
    {
        (Order[one], Order[other]) = (Order[other], Order[one]);
        for (int i = one * dimension, j = other * dimension; i < (one + 1) * dimension; i++, j++)
        {
            (coordinates[i], coordinates[j]) = (coordinates[j], coordinates[i]);
        }
    }
}
