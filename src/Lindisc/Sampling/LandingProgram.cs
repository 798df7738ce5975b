using Lindisc.Numbers;

namespace Lindisc.Sampling;

/// <summary>
/// Deville and Tillé's landing by linear programming. Among all ways to draw the last few units with their own probabilities and the
/// sizes kept, it takes the one with the least expected squared imbalance.
/// </summary>
internal static class LandingProgram
{
    private const double Negligible = 1e-9;

    /// <summary>False, with nothing changed, if rounding errors defeat the program. A row of infinite weight must not change.</summary>
    public static bool TryLand(List<(int Index, double[] Entries)> columns, double[] weights, double[] w, RandomSource random)
    {
        (List<int> samples, List<double> costs) = Samples(columns, weights, w);
        int q = columns.Count, count = samples.Count;

        // A row for each unit's probability and one for their sum; the last is the objective. The artificial start costs far more.
        double[][] table = [.. Enumerable.Range(0, q + 2).Select(_ => new double[count + 1])];
        double largest = costs.DefaultIfEmpty().Max() + double.Epsilon;
        for (int j = 0; j <= q; j++)
        {
            for (int s = 0; s < count; s++)
            {
                (table[j][s], table[^1][s]) = (j == q ? 1 : (samples[s] >> j) & 1, costs[s] / largest);
            }

            table[j][count] = j == q ? 1 : w[columns[j].Index];
        }

        Array.ForEach(table[..^1], row => Vectors.AddMultiple(table[^1], row, -1000));
        int[] basis = [.. Enumerable.Repeat(-1, q + 1)];
        for (int pivots = 0; pivots < 40 * q && Pivot(table, basis); pivots++)
        {
        }

        if (Enumerable.Range(0, q + 1).Any(k => basis[k] < 0 ? Math.Abs(table[k][count]) > 1e-7 : table[k][count] < -1e-7))
        {
            return false;
        }

        double left = random.NextDouble();
        int[] used = [.. Enumerable.Range(0, q + 1).Where(k => basis[k] >= 0)];
        int drawn = samples[basis[used.FirstOrDefault(k => (left -= table[k][count]) < 0, used[^1])]];
        for (int j = 0; j < q; j++)
        {
            w[columns[j].Index] = (drawn >> j) & 1;
        }

        return true;
    }

    /// <summary>Every subset that keeps the sizes, as bits, with its squared imbalance.</summary>
    private static (List<int> Samples, List<double> Costs) Samples(
        List<(int Index, double[] Entries)> columns, double[] weights, double[] w)
    {
        (List<int> samples, List<double> costs) = ([], []);
        double[] off = new double[weights.Length];
        columns.ForEach(column => Vectors.AddMultiple(off, column.Entries, -w[column.Index]));
        for (int step = 1, sample = 0; step <= 1 << columns.Count; step++)
        {
            double cost = 0;
            for (int i = 0; i < off.Length; i++)
            {
                cost += double.IsFinite(weights[i]) ? off[i] * weights[i] * off[i] * weights[i] : Math.Abs(off[i]) < 0.5 ? 0
                    : double.PositiveInfinity;
            }

            if (double.IsFinite(cost))
            {
                samples.Add(sample);
                costs.Add(cost);
            }

            int flipped = Math.Min(BitOperations.TrailingZeroCount(step), columns.Count - 1);
            sample ^= 1 << flipped;
            Vectors.AddMultiple(off, columns[flipped].Entries, (sample >> flipped) % 2 == 1 ? 1 : -1);
        }

        return (samples, costs);
    }

    private static bool Pivot(double[][] table, int[] basis)
    {
        int last = table[0].Length - 1, entering = -1, leaving = -1;
        double best = -Negligible;
        for (int s = 0; s < last; s++)
        {
            (entering, best) = table[^1][s] < best ? (s, table[^1][s]) : (entering, best);
        }

        for (int k = 0; k < basis.Length && entering >= 0; k++)
        {
            bool tighter = leaving < 0 || table[k][last] * table[leaving][entering] < table[leaving][last] * table[k][entering];
            leaving = table[k][entering] > Negligible && tighter ? k : leaving;
        }

        if (leaving < 0)
        {
            return false;
        }

        double[] pivot = table[leaving];
        Vectors.AddMultiple(pivot, pivot, (1 / pivot[entering]) - 1);
        Array.ForEach(table, row => Vectors.AddMultiple(row == pivot ? [] : row, pivot, -row[entering]));
        basis[leaving] = entering;
        return true;
    }
}
