namespace Lindisc.Geometry.EvenPoints;

/// <summary>
/// The exact error over all boxes. An overfull box shrinks until its faces touch points, and an underfull one grows until they
/// nearly do. So cut each axis into the points' coordinates and the gaps between them, give each cell its count less its share,
/// and find the block of cells with the largest sum in magnitude: by every range on all axes but the last, and one scan on that.
/// </summary>
internal static class AllBoxes<T>
    where T : struct, IBinaryInteger<T>
{
    private const int MostCells = 1 << 23;

    /// <summary>Null if it takes more than the work allowed.</summary>
    public static Rational? Error(Cloud points, Target target, double work, Deadline deadline)
    {
        deadline.ThrowIfExpired();
        int[][] cuts = Array.ConvertAll(points.Axes, axis => axis.Distinct().Order().ToArray());
        int[] sizes = Array.ConvertAll(cuts, axis => (2 * axis.Length) + 1);
        double cells = sizes.Aggregate(1.0, (product, size) => product * size);
        if (cells > MostCells || sizes.SkipLast(1).Aggregate(cells, (product, size) => product * (size + 1) / 2) > work)
        {
            return null;
        }

        T[] table;
        if (target.Points is null)
        {
            table = [-T.CreateChecked(points.Count)];
            foreach (int[] axis in cuts)
            {
                int[] widths = [.. axis.Prepend(0).Zip(axis.Append(target.Side)).SelectMany(gap => new[] { 0, gap.Second - gap.First })];
                table = [.. table.SelectMany(area => widths.Skip(1).Select(width => area * T.CreateChecked(width)))];
            }
        }
        else
        {
            table = new T[(int)cells];
            Drop(target.Points, -T.CreateChecked(points.Count), cuts, table);
        }

        BigInteger total = target.Total(points.Dimension);
        Drop(points, T.CreateChecked(total), cuts, table);
        return new Rational(BigInteger.CreateChecked(LargestBlock(table, sizes, deadline)), total);
    }

    private static void Drop(Cloud cloud, T weight, int[][] cuts, T[] table)
    {
        for (int point = 0; point < cloud.Count; point++)
        {
            int cell = 0;
            for (int axis = 0; axis < cuts.Length; axis++)
            {
                int found = Array.BinarySearch(cuts[axis], cloud.Axes[axis][point]);
                cell = (cell * ((2 * cuts[axis].Length) + 1)) + (found >= 0 ? (2 * found) + 1 : 2 * ~found);
            }

            table[cell] += weight;
        }
    }

    private static T LargestBlock(T[] table, ReadOnlySpan<int> sizes, Deadline deadline)
    {
        T most = T.Zero;
        if (sizes.Length == 1)
        {
            T sum = T.Zero, least = T.Zero;
            foreach (T mass in table)
            {
                sum += mass;
                (least, most) = (T.Min(least, sum), T.Max(most, sum));
            }

            return most - least;
        }

        T[] merged = new T[table.Length / sizes[0]];
        for (int first = 0; first < sizes[0]; first++)
        {
            deadline.ThrowIfExpired();
            Array.Clear(merged);
            for (int last = first; last < sizes[0]; last++)
            {
                Masses.Add<T>(table.AsSpan(last * merged.Length, merged.Length), merged);
                most = T.Max(most, LargestBlock(merged, sizes[1..], deadline));
            }
        }

        return most;
    }
}
