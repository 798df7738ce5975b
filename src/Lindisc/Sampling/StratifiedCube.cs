using Lindisc.Numbers;
using Lindisc.Rounding.Walks;

namespace Lindisc.Sampling;

/// <summary>
/// Draws balanced samples whose size in each stratum, and in all, is the floor or the ceiling of its expected size. It flies within
/// each stratum, pools what is left and flies again, and lands only at the end. Few strata are ever open at once, so their number
/// costs nothing.
/// </summary>
/// <remarks>
/// A stratum whose size is not whole gets a phantom unit that makes it so, and one more phantom makes the phantoms' sum whole. These
/// sums form a bipartite system, so a walk can hold them all to its end. The longest columns fly first, which leaves short ones to land.
/// </remarks>
internal sealed class StratifiedCube
{
    private const int LandingUnits = 10, Attempts = 20;

    private readonly BalanceRows rows;
    private readonly double[] start, factors, rowScales, weights;
    private readonly int[] strata;
    private readonly int[][] members;
    private readonly byte[] lengthClass;

    /// <param name="rows">The totals to keep.</param>
    /// <param name="strata">The strata.</param>
    /// <param name="probabilities">Each unit's chance.</param>
    /// <param name="factors">What each unit's entries are multiplied by when it is taken.</param>
    /// <param name="sizes">For each row, the size against which its error counts.</param>
    public StratifiedCube(BalanceRows rows, Categories strata, double[] probabilities, double[] factors, double[] sizes)
    {
        (this.rows, this.factors, members) = (rows, factors, strata.Members());
        double[] phantoms = Array.ConvertAll(members, units => Shortfall(units.Select(unit => probabilities[unit])));
        start = [.. probabilities, .. phantoms, Shortfall(phantoms)];
        this.strata = [.. strata.Codes, .. Enumerable.Range(0, members.Length), -1];
        (rowScales, lengthClass) = (new double[rows.Count], new byte[probabilities.Length]);
        double[] column = new double[rows.Count];
        for (int unit = 0; unit < probabilities.Length; unit++)
        {
            double length = 1e-300;
            rows.Fill(unit, column);
            for (int i = 0; i < column.Length && start[unit] is > 0 and < 1; i++)
            {
                double entry = Math.Abs(column[i] * factors[unit]);
                (rowScales[i], length) =
                    (double.MaxNative(rowScales[i], entry), length + (sizes[i] > 0 ? entry / sizes[i] * (entry / sizes[i]) : 0));
            }

            lengthClass[unit] = (byte)Math.Clamp(64 - Math.ILogB(length), 0, 255);
        }

        weights = [.. rowScales.Zip(sizes, (scale, size) => size > 0 ? Math.Max(scale / size, 1e-100) : 1e-100)];
        rowScales = Array.ConvertAll(rowScales, scale => scale > 0 ? 1 / scale : 0);
        Array.ForEach(members, units => Array.Sort(Array.ConvertAll(units, unit => ((long)lengthClass[unit] << 32) + unit), units));
    }

    private int Units => lengthClass.Length;

    /// <summary>
    /// One draw. With the program, the last few units land by <see cref="LandingProgram"/>; else the walk goes to its end.
    /// </summary>
    public bool[] Draw(RandomSource random, bool byProgram, Deadline deadline)
    {
        // Rounding errors can move a size by one, with a chance of about their own size. Such a draw is made again.
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            double[] w = [.. start];
            Land(Fly(w, random, deadline), w, random, byProgram, deadline);
            if (members.Select((units, h) => units.Sum(unit => w[unit] - start[unit]) + w[Units + h] - start[Units + h])
                .Append(w[Units..].Sum() - start[Units..].Sum()).All(change => Math.Abs(change) < 0.5))
            {
                return Array.ConvertAll(w[..Units], value => value > 0.5);
            }
        }

        throw new InfeasibleException(false, "the sample sizes could not be kept: the numbers differ too much in size for floating point");
    }

    private static double Shortfall(IEnumerable<double> values)
    {
        // Only the fraction is carried, so a long sum loses no precision.
        double fraction = values.Aggregate(0.0, (sum, value) => sum + value - Math.Floor(sum + value));
        return fraction is < 1e-8 or > 1 - 1e-8 ? 0 : 1 - fraction;
    }

    private List<int> Fly(double[] w, RandomSource random, Deadline deadline)
    {
        List<int> pool = [w.Length - 1];
        double[] column = new double[rows.Count + 1];
        int[] order = [.. Enumerable.Range(0, members.Length)];
        random.Shuffle<int>(order);
        int open = 0;
        foreach (int h in order)
        {
            CubeFlight flight = new(column.Length, w, random);
            foreach (int unit in Shuffled(members[h], random, deadline))
            {
                Fill(unit, column);
                column[^1] = 1;
                flight.Add(unit, column);
            }

            pool.AddRange(flight.Remaining().Select(left => left.Index).Append(Units + h));
            if (++open > 4 || (h == order[^1] && order.Length > 1))
            {
                List<(int Index, double[] Entries)> columns = Columns(pool, w);
                flight = new(columns.Count == 0 ? 1 : columns[0].Entries.Length, w, random);
                columns.ForEach(pooled => flight.Add(pooled.Index, pooled.Entries));
                (pool, open) = ([.. flight.Remaining().Select(left => left.Index)], 0);
            }
        }

        return pool;
    }

    /// <summary>The units by falling length, in random order among those of about the same length.</summary>
    private IEnumerable<int> Shuffled(int[] units, RandomSource random, Deadline deadline)
    {
        int[] order = [.. units];
        for (int first = 0, end = 0; first < order.Length; first++)
        {
            if (first % 1024 == 0)
            {
                deadline.ThrowIfExpired();
            }

            if (first == end)
            {
                end = Array.FindIndex(order, first, unit => lengthClass[unit] != lengthClass[order[first]]) is int next and >= 0
                    ? next
                    : order.Length;
                random.Shuffle(order.AsSpan(first..end));
            }

            yield return order[first];
        }
    }

    private void Land(List<int> pool, double[] w, RandomSource random, bool byProgram, Deadline deadline)
    {
        foreach (int stopAt in byProgram ? (int[])[LandingUnits, 0] : [0])
        {
            List<(int Index, double[] Entries)> columns = Columns(pool, w);
            double[] all = columns.Count == 0
                ? []
                : [.. weights, .. Enumerable.Repeat(double.PositiveInfinity, columns[0].Entries.Length - weights.Length)];
            if (columns.Count > stopAt && !(byProgram && stopAt == 0 && LandingProgram.TryLand(columns, all, w, random)))
            {
                GramSchmidtWalk.Run(columns, all, w, random, stopAt, deadline);
            }
        }
    }

    /// <summary>
    /// The pool's fractional units, over the balancing rows, a row for the phantoms, and a row for each stratum that is open.
    /// </summary>
    private List<(int Index, double[] Entries)> Columns(List<int> pool, double[] w)
    {
        // A unit that is alone in its stratum is whole but for rounding errors.
        IGrouping<int, int>[] groups = [.. pool.Where(unit => w[unit] is > 0 and < 1).GroupBy(unit => strata[unit])];
        Array.ForEach(
            [.. groups.Where(group => group.Key >= 0 && group.Count() == 1)], alone => w[alone.First()] = Math.Round(w[alone.First()]));
        return [.. groups.SelectMany((group, place) => group.Where(unit => w[unit] is > 0 and < 1).Select(unit =>
        {
            double[] entries = new double[rows.Count + 1 + groups.Length];
            if (unit < Units)
            {
                Fill(unit, entries);
            }

            (entries[rows.Count], entries[rows.Count + 1 + place]) = (unit < Units ? 0 : 1, group.Key < 0 ? 0 : 1);
            return (unit, entries);
        }))];
    }

    private void Fill(int unit, double[] column)
    {
        rows.Fill(unit, column);
        for (int i = 0; i < rowScales.Length; i++)
        {
            column[i] *= factors[unit] * rowScales[i];
        }
    }
}
