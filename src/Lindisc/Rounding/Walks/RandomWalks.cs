using Lindisc.Numbers;

namespace Lindisc.Rounding.Walks;

/// <summary>
/// The methods that begin with the cube method's flight, which leaves at most rank(A) entries fractional and Aw unchanged.
/// </summary>
internal static class RandomWalks
{
    // Flights over stretches of this many columns run side by side. It does not depend on the threads, so neither does x.
    private const int Stretch = 1 << 15, ChunkEntries = 1 << 14;

    public static long[] Round(RoundingTask task, RoundOptions options, Deadline deadline)
    {
        if (task.Matrix.RowCount > Limits.FlightRows)
        {
            throw new NotSupportedException(
                $"{task.Matrix.RowCount} rows are past this method's limit of {Limits.FlightRows}; use the method auto");
        }

        RandomSource? random = options.Method == RoundMethod.BeckFiala ? null : new RandomSource(options.Seed);
        double[] w = [.. task.W.Fractions];
        CubeFlight flight = Fly(task.Matrix, w, random, options.Threads, deadline);
        if (options.Method == RoundMethod.Walk)
        {
            GramSchmidtWalk.Run(flight.Remaining(), Weights(task), w, random!, 0, deadline);
        }
        else
        {
            Land(flight, Weights(task), deadline);
        }

        return Whole(task, w);
    }

    /// <summary>The x at which a walk has ended.</summary>
    public static long[] Whole(RoundingTask task, double[] w) => [.. w.Select((value, j) => task.W.Floors[j] + (value >= 0.5 ? 1 : 0))];

    /// <summary>Flies over all fractional entries of w. The flight sees each row over a power of two that brings it to about 1.</summary>
    public static CubeFlight Fly(Matrix matrix, double[] w, RandomSource? random, int threads, Deadline deadline)
    {
        int m = matrix.RowCount, stretch = Math.Max(Stretch, 64 * m), stretches = (w.Length + stretch - 1) / stretch;
        RandomSource?[] coins = [.. Enumerable.Range(0, stretches).Select(_ => random?.Fork())];
        List<(int Index, double[] Entries)>[] left = new List<(int, double[])>[stretches];
        Parallelism.For(stretches, threads, part =>
        {
            CubeFlight flight = new(m, w, coins[part]);
            int end = Math.Min(w.Length, (part + 1) * stretch), chunk = Math.Max(64, ChunkEntries / m);
            double[] entries = new double[chunk * m], buffer = new double[chunk];
            for (int start = part * stretch; start < end; start += chunk)
            {
                int[] order = [.. Enumerable.Range(0, Math.Min(chunk, end - start))];
                coins[part]?.Shuffle<int>(order);
                Transpose(matrix, start, buffer.AsSpan(0, order.Length), entries);
                foreach (int k in order)
                {
                    flight.Add(start + k, entries.AsSpan(k * m, m));
                }

                deadline.ThrowIfExpired();
            }

            left[part] = flight.Remaining();
        });

        CubeFlight last = new(m, w, random);
        foreach ((int index, double[] entries) in left.SelectMany(columns => columns))
        {
            deadline.ThrowIfExpired();
            last.Add(index, entries);
        }

        return last;
    }

    /// <summary>
    /// Releases the rows one by one, always that with the least weight left in fractional columns. While no direction is free, there
    /// are no more such columns than held rows, so that weight is at most the largest column norm: Beck and Fiala's argument.
    /// </summary>
    public static void Land(CubeFlight flight, double[] weights, Deadline deadline)
    {
        double[] mass = new double[weights.Length];
        flight.Remaining().ForEach(column => Count(column.Entries, 1));
        for (HashSet<int> held = [.. Enumerable.Range(0, weights.Length)]; held.Count > 0;)
        {
            deadline.ThrowIfExpired();
            int row = held.MinBy(i => double.IsFinite(weights[i]) ? (0, mass[i] * weights[i]) : (1, mass[i]));
            held.Remove(row);
            Count(flight.Release(row) ?? [], -1);
        }

        flight.Remaining();

        void Count(double[] entries, int sign)
        {
            for (int i = 0; i < entries.Length; i++)
            {
                mass[i] += sign * Math.Abs(entries[i]);
            }
        }
    }

    /// <summary>Each row's error for a change of 1 as the flight sees it, up to one factor. Hard rows have infinite weight.</summary>
    public static double[] Weights(RoundingTask task)
    {
        Rational?[] exact = [.. task.Matrix.Rows.Select((row, i) => task.Rules[i].Scale * row.NormalisedUnit)];
        Rational largest = exact.Where((_, i) => task.Matrix.Rows[i].Values.Bits > 0).Max() is { Sign: > 0 } most ? most : 1;
        return Array.ConvertAll(exact, weight => weight is null
            ? double.PositiveInfinity
            : Math.Clamp((weight.Value / largest).ToDouble(), 1e-100, 1));
    }

    private static void Transpose(Matrix matrix, int start, Span<double> buffer, double[] entries)
    {
        for (int i = 0; i < matrix.RowCount; i++)
        {
            matrix.Rows[i].CopyNormalised(start, buffer);
            for (int k = 0; k < buffer.Length; k++)
            {
                entries[(k * matrix.RowCount) + i] = buffer[k];
            }
        }
    }
}
