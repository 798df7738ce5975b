namespace Lindisc.Geometry.EvenPoints;

/// <summary>
/// Brackets the error of all anchored boxes. Each axis is cut into bins that begin at coordinates of the points. A box whose far
/// corner lies in a cell holds at least what the box to the cell's low corner does, and at most what that to its high corner does.
/// Those two boxes give the lower bound, and the count of one against the share of the other gives the upper. When every
/// coordinate begins a bin, the two counts agree and the bounds meet. Only one slab of cells across the first axis is kept.
/// </summary>
internal sealed class AnchoredGrid<T>
    where T : struct, IBinaryInteger<T>
{
    private const int SlabCells = 1 << 21;

    private readonly Cloud points;
    private readonly Target target;
    private readonly int[][] starts;
    private readonly int slabSize;

    public AnchoredGrid(Cloud points, Target target, double cells)
    {
        (this.points, this.target) = (points, target);
        int[][] cuts = Array.ConvertAll(points.Axes, axis => axis.Append(0).Distinct().Order().ToArray());
        int[] bins = Bins(Array.ConvertAll(cuts, axis => axis.Length), cells);
        starts = [.. cuts.Zip(bins, (axis, n) => Enumerable.Range(0, n).Select(k => axis[(long)k * axis.Length / n]).ToArray())];
        slabSize = bins.Skip(1).Aggregate(1, (a, b) => a * b);
    }

    public ErrorBracket Sweep(Deadline deadline)
    {
        BigInteger total = target.Total(points.Dimension);
        T unit = T.CreateChecked(total), lower = T.Zero, upper = T.Zero;
        IEnumerable<(T[], T[])> counts = Counts(points, unit, high: false).Zip(Counts(points, unit, high: true));
        foreach (((T[] countLow, T[] countHigh), T[] shareLow, T[] shareHigh) in counts.Zip(Shares(high: false), Shares(high: true)))
        {
            deadline.ThrowIfExpired();
            Compare(countLow, countHigh, shareLow, shareHigh, ref lower, ref upper);
        }

        return new(
            new(BigInteger.CreateChecked(lower), total),
            Rational.Min(new(BigInteger.CreateChecked(upper), total), target.Worst(points.Count)));
    }

    private static void Compare(T[] countLow, T[] countHigh, T[] shareLow, T[] shareHigh, ref T lower, ref T upper)
    {
        for (int k = 0; k < countLow.Length; k++)
        {
            T most = T.Max(countHigh[k] - shareLow[k], shareHigh[k] - countLow[k]);
            if (most > lower)
            {
                upper = T.Max(upper, most);
                lower = T.Max(lower, T.Max(T.Abs(countLow[k] - shareLow[k]), T.Abs(countHigh[k] - shareHigh[k])));
            }
        }
    }

    // Refines the axes in turn for as long as the cells are affordable.
    private static int[] Bins(int[] wanted, double cells)
    {
        int[] bins = Array.ConvertAll(wanted, _ => 1);
        double slab = 1;
        for (bool grown = true; grown;)
        {
            grown = false;
            for (int axis = 0; axis < bins.Length; axis++)
            {
                double wider = axis == 0 ? slab : slab / bins[axis] * (bins[axis] + 1);
                if (bins[axis] < wanted[axis] && wider <= SlabCells && wider * (bins[0] + (axis == 0 ? 1 : 0)) <= cells)
                {
                    (bins[axis], slab, grown) = (bins[axis] + 1, wider, true);
                }
            }
        }

        return bins;
    }

    private IEnumerable<T[]> Shares(bool high) =>
        target.Points is null ? Volumes(high) : Counts(target.Points, T.CreateChecked(points.Count), high);

    private IEnumerable<T[]> Volumes(bool high)
    {
        T[] section = [T.CreateChecked(points.Count)], slab = new T[slabSize];

        // The last axes have the fewest bins, so taking them first keeps the section small for longest.
        foreach (int[] axis in starts.Skip(1).Reverse())
        {
            T[] lengths = Lengths(axis);
            section = [.. lengths.SelectMany(length => section.Select(area => area * length))];
        }

        foreach (T length in Lengths(starts[0]))
        {
            Scale(section, length, slab);
            yield return slab;
        }

        T[] Lengths(int[] axis) => [.. (high ? axis.Skip(1).Append(target.Side) : axis).Select(T.CreateChecked)];

        static void Scale(T[] section, T length, T[] slab)
        {
            for (int k = 0; k < slab.Length; k++)
            {
                slab[k] = section[k] * length;
            }
        }
    }

    private IEnumerable<T[]> Counts(Cloud cloud, T weight, bool high)
    {
        // The points of one slab are chained through `next`, numbered from 1.
        int[] first = new int[starts[0].Length], next = new int[cloud.Count], cells = new int[cloud.Count];
        for (int point = 0; point < cloud.Count; point++)
        {
            int across = Bin(0, cloud.Axes[0][point], high);
            for (int axis = 1; axis < starts.Length && across >= 0; axis++)
            {
                int bin = Bin(axis, cloud.Axes[axis][point], high);
                (cells[point], across) = ((cells[point] * starts[axis].Length) + bin, bin < 0 ? -1 : across);
            }

            if (across >= 0)
            {
                (next[point], first[across]) = (first[across], point + 1);
            }
        }

        T[] slab = new T[slabSize], added = new T[slabSize];
        foreach (int head in first)
        {
            if (head > 0)
            {
                Array.Clear(added);
                for (int link = head; link > 0; link = next[link - 1])
                {
                    added[cells[link - 1]] += weight;
                }

                Accumulate(added);
                Masses.Add<T>(added, slab);
            }

            yield return slab;
        }
    }

    // The first bin whose low or high end takes in the value, or −1.
    private int Bin(int axis, int value, bool high)
    {
        int found = Array.BinarySearch(starts[axis], value);
        return found >= 0 ? found : high ? ~found - 1 : ~found < starts[axis].Length ? ~found : -1;
    }

    private void Accumulate(T[] slab)
    {
        for (int axis = starts.Length - 1, stride = 1; axis > 0; stride *= starts[axis--].Length)
        {
            for (int block = stride * starts[axis].Length, start = 0; block > stride && start < slab.Length; start += block)
            {
                for (int k = start + stride; k < start + block; k++)
                {
                    slab[k] += slab[k - stride];
                }
            }
        }
    }
}
