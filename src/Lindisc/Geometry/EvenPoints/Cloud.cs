namespace Lindisc.Geometry.EvenPoints;

/// <summary>Points with whole coordinates from 0 up, stored by axis. Boxes see only the order along each axis, so ranks serve.</summary>
internal sealed class Cloud(int[][] axes)
{
    public int[][] Axes => axes;

    public int Count => axes[0].Length;

    public int Dimension => axes.Length;

    /// <summary>Replaces each coordinate by the number of points that are strictly lower on its axis.</summary>
    public static Cloud RanksOf(Matrix points, int threads)
    {
        int[][] ranks = new int[points.ColumnCount][];
        Parallelism.For(ranks.Length, threads, axis => ranks[axis] = Ranks([.. points.Rows.Select(row => row[axis])]));
        return new(ranks);
    }

    public Cloud Select(int[] points) => new(Array.ConvertAll(axes, axis => Array.ConvertAll(points, point => axis[point])));

    /// <summary>Each coordinate's place in (0, 1) by rank. Ties share the middle of their places.</summary>
    public double[][] Quantiles() => Array.ConvertAll(axes, axis =>
    {
        int[] sorted = [.. axis], order = [.. Enumerable.Range(0, Count)];
        Array.Sort(sorted, order);
        double[] places = new double[Count];
        foreach ((int start, int end) in Runs(sorted, (a, b) => a < b))
        {
            Array.ForEach(order[start..end], point => places[point] = (start + end) / (2.0 * Count));
        }

        return places;
    });

    // The doubles are off by a few units in the last place, so they order all but near ties, which are then sorted exactly.
    private static int[] Ranks(Rational[] values)
    {
        double[] rounded = Array.ConvertAll(values, value => Math.Clamp(value.ToDouble(), -1e300, 1e300));
        int[] order = [.. Enumerable.Range(0, values.Length)], ranks = new int[values.Length];
        Array.Sort(rounded, order);
        Comparison<int> exactly = (a, b) => values[a].CompareTo(values[b]);
        foreach ((int start, int end) in Runs(rounded, (a, b) => b - a > (1e-13 * Math.Abs(a)) + 1e-300))
        {
            order.AsSpan(start..end).Sort(exactly);
            for (int k = start; k < end; k++)
            {
                ranks[order[k]] = k > start && values[order[k]] == values[order[k - 1]] ? ranks[order[k - 1]] : k;
            }
        }

        return ranks;
    }

    private static IEnumerable<(int Start, int End)> Runs<T>(T[] sorted, Func<T, T, bool> apart)
    {
        for (int start = 0, end = 1; end <= sorted.Length; end++)
        {
            if (end == sorted.Length || apart(sorted[end - 1], sorted[end]))
            {
                yield return (start, end);
                start = end;
            }
        }
    }
}
