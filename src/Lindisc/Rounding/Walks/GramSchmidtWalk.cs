using Lindisc.Numbers;

namespace Lindisc.Rounding.Walks;

/// <summary>
/// The Gram–Schmidt walk (Bansal, Dadush, Garg and Lovett) on the few columns that a flight leaves. One entry leads, the others
/// follow so as to change the rows least in ℓ₂, and each step is fair, so E[x] = w. With H the inverse of the columns' Gram
/// matrix, that direction is the leader's row of H, and fixing an entry or a row is one update of H.
/// </summary>
internal static class GramSchmidtWalk
{
    // Added to the Gram matrix's diagonal, relative to its largest entry, to keep the inverse accurate.
    private const double Ridge = 1e-7, Whole = 1e-9;

    /// <param name="columns">The fractional columns.</param>
    /// <param name="weights">Each row's weight. An infinite one holds the row for as long as it can be held.</param>
    /// <param name="w">The vector, which is changed in place.</param>
    /// <param name="random">The coin.</param>
    /// <param name="stopAt">The walk ends when no more than this many are fractional.</param>
    /// <param name="deadline">Breaks off the walk.</param>
    public static void Run(List<(int Index, double[] Entries)> columns, double[] weights, double[] w, RandomSource random, int stopAt,
        Deadline deadline)
    {
        int q = columns.Count;
        double[][] weighted =
            [.. columns.Select(
                column => column.Entries.Zip(weights, (entry, weight) => double.IsFinite(weight) ? entry * weight : 0).ToArray())];
        double[] norms = Array.ConvertAll(weighted, column => Vectors.Dot(column, column));
        double ridge = (Ridge * norms.DefaultIfEmpty().Max()) + 1e-100;

        // H starts as the identity, the inverse of the ridge over itself, and takes in the rows one by one.
        double[][] h = [.. Enumerable.Range(0, q).Select(j => Unit(j, q))];
        foreach (int i in Enumerable.Range(0, weights.Length).OrderByDescending(i => double.IsInfinity(weights[i])))
        {
            deadline.ThrowIfExpired();
            TakeIn(h, [.. columns.Select(column => column.Entries[i])], ridge / (weights[i] * weights[i]));
        }

        // The longest column leads first, while there are most others to make up for it.
        List<int> alive = [.. Enumerable.Range(0, q).OrderByDescending(j => norms[j])];
        while (alive.Count > stopAt)
        {
            deadline.ThrowIfExpired();
            int leader = alive.FirstOrDefault(j => h[j][j] > 1e-13, -1);
            double[] direction = leader < 0 ? Unit(alive[0], q) : h[leader];
            double up = alive.Min(j => Room(w[columns[j].Index], direction[j])),
                down = alive.Min(j => Room(w[columns[j].Index], -direction[j]));
            double step = random.NextDouble() * (up + down) < down ? up : -down;
            alive.ForEach(j => w[columns[j].Index] += step * direction[j]);
            foreach (int j in alive.FindAll(j => w[columns[j].Index] is < Whole or > 1 - Whole))
            {
                w[columns[j].Index] = Math.Round(w[columns[j].Index]);
                alive.Remove(j);
                TakeIn(h, Unit(j, q), 0);
            }
        }
    }

    private static double[] Unit(int index, int length)
    {
        double[] unit = new double[length];
        unit[index] = 1;
        return unit;
    }

    private static double Room(double value, double rate) =>
        rate > 0 ? (1 - value) / rate : rate < 0 ? -value / rate : double.PositiveInfinity;

    /// <summary>The Sherman–Morrison update for one more row. With a softness of 0, no direction changes that row any more.</summary>
    private static void TakeIn(double[][] h, double[] row, double softness)
    {
        double[] image = new double[row.Length];
        for (int j = 0; j < row.Length; j++)
        {
            Vectors.AddMultiple(row[j] == 0 ? [] : image, h[j], row[j]);
        }

        double length = Vectors.Dot(image, row);
        for (int j = 0; j < row.Length && length > 1e-13 * Vectors.Dot(row, row); j++)
        {
            Vectors.AddMultiple(h[j], image, -image[j] / (length + softness));
        }
    }
}
