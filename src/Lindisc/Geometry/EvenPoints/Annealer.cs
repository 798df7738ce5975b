using Lindisc.Numbers;

namespace Lindisc.Geometry.EvenPoints;

/// <summary>
/// Lowers the mean squared error of the boxes anchored at any corner. Up to a factor that is the energy Σ s(x) s(y) K(x, y), where
/// s is a point's count less its share and K(x, y) = Π (1 − |xᵢ − yᵢ|), so no box is ever listed. Each step lifts one chosen point
/// and puts it down where the field of the rest is least, under noise that fades: a heat bath over the whole pool in one pass.
/// </summary>
internal sealed class Annealer
{
    // Past this many dimensions the distances are scaled down, which puts the weight on boxes with few bounded sides.
    private const double FullAxes = 4;

    // The first temperature, as a part of the energy per point.
    private const double Heat = 0.25;

    private readonly double[][] axes;
    private readonly double[] attraction;
    private readonly int size, padded;

    public Annealer(Cloud pool, int threads, Deadline deadline)
    {
        // The padding is the same for every width of vector, and so is the answer.
        (size, padded) = (pool.Count, (pool.Count + 7) / 8 * 8);
        double scale = Math.Min(1, FullAxes / pool.Dimension);
        axes = [.. pool.Quantiles().Select(axis => axis.Select(x => x * scale).Concat(new double[padded - size]).ToArray())];
        double[][] parts = new double[8][];
        Parallelism.For(parts.Length, threads, part =>
        {
            parts[part] = new double[padded];
            for (int point = part; point < size; point += parts.Length)
            {
                deadline.ThrowIfExpired();
                AddField(point, 1.0 / size, parts[part]);
            }
        });
        attraction = [.. Enumerable.Range(0, padded).Select(k => parts.Sum(part => part[k]))];
    }

    /// <summary>Improves the chosen points in place. It cools over the steps given, or over the deadline's limit if it has one.</summary>
    public void Run(int[] chosen, double steps, RandomSource random, Deadline deadline)
    {
        double[] field = Array.ConvertAll(attraction, pull => -pull * chosen.Length), barred = new double[padded];
        double[] noise = [.. Enumerable.Range(0, 2 * padded).Select(_ => Math.Log(-Math.Log(Math.Max(random.NextDouble(), 1e-18))))];
        barred.AsSpan(size).Fill(double.PositiveInfinity);
        foreach (int point in chosen.TakeWhile(_ => !deadline.Expired))
        {
            AddField(point, 1, field);
            barred[point] = double.PositiveInfinity;
        }

        double energy = chosen.Sum(point => field[point]) - (field.Take(size).Sum() * chosen.Length / size), least = energy;
        int[] current = [.. chosen];
        for (long step = 0; step < steps && !deadline.Expired; step++)
        {
            double done = Math.Max(step / steps, deadline.Elapsed / deadline.Limit ?? 0);
            int slot = (int)(step % current.Length), from = current[slot];
            AddField(from, -1, field);
            barred[from] = 0;
            double temperature = Heat * Math.Max(0, 1 - (1.1 * done)) * Math.Max(0, least) / current.Length;
            int to = Lowest(field, barred, noise.AsSpan(random.Next(padded), padded), temperature);
            energy += 2 * (field[to] - field[from]);
            AddField(to, 1, field);
            (current[slot], barred[to]) = (to, double.PositiveInfinity);
            if (energy < least)
            {
                least = energy;
                current.CopyTo(chosen, 0);
            }
        }
    }

    private static int Lowest(double[] field, double[] barred, ReadOnlySpan<double> noise, double temperature)
    {
        (int best, double least) = (0, double.PositiveInfinity);
        for (int k = 0; k < field.Length; k += Vector<double>.Count)
        {
            Vector<double> cost = new Vector<double>(field, k) + new Vector<double>(barred, k)
                + (new Vector<double>(noise[k..]) * temperature);
            if (Vector.LessThanAny(cost, new Vector<double>(least)))
            {
                for (int lane = 0; lane < Vector<double>.Count; lane++)
                {
                    (best, least) = cost[lane] < least ? (k + lane, cost[lane]) : (best, least);
                }
            }
        }

        return best;
    }

    private void AddField(int point, double charge, double[] field)
    {
        for (int k = 0; k < field.Length; k += Vector<double>.Count)
        {
            Vector<double> product = new(charge);
            foreach (double[] axis in axes)
            {
                product *= Vector<double>.One - Vector.Abs(new Vector<double>(axis, k) - new Vector<double>(axis[point]));
            }

            (new Vector<double>(field, k) + product).CopyTo(field, k);
        }
    }
}
