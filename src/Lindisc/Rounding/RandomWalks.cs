using Lindisc.Numbers;
using Lindisc.Rounding.Model;
using Lindisc.Rounding.Walks;

namespace Lindisc.Rounding;

/// <summary>
/// The methods that begin with the cube method's flight, which leaves at most rank(A) entries fractional and Aw unchanged.
/// </summary>
internal static class RandomWalks
{
    // Flights over stretches of columns run side by side. Their length does not depend on the threads, so neither does x. Each leaves
    // up to m columns to a last flight on one thread, so a stretch is many times m.
    private const int LeastStretch = 1 << 15;
    private const int StretchPerRow = 64;

    // The matrix is stored by rows. Columns are copied out in chunks that fit a cache, but long enough to be worth a call for each row.
    private const int ChunkEntries = 1 << 14;
    private const int LeastChunk = 64;

    /// <summary>The walk divides by a weight's square, which must not underflow to zero.</summary>
    private const double LeastWeight = 1e-100;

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
            GramSchmidtWalk.Run(flight.Remaining(), RowWeights(task), w, random!, stopAt: 0, deadline);
        }
        else
        {
            Land(flight, RowWeights(task), deadline);
        }

        return ToWhole(task, w);
    }

    /// <summary>The x at which a walk has ended.</summary>
    public static long[] ToWhole(RoundingTask task, double[] w) =>
        [.. w.Select((value, j) => task.W.Floors[j] + (value >= 0.5 ? 1 : 0))];

    /// <summary>Flies over all fractional entries of w. The flight sees each row over a power of two that brings it to about 1.</summary>
    public static CubeFlight Fly(Matrix matrix, double[] w, RandomSource? random, int threads, Deadline deadline)
    {
        int stretch = Math.Max(LeastStretch, StretchPerRow * matrix.RowCount);
        int stretchCount = (w.Length + stretch - 1) / stretch;
        RandomSource?[] coins = new RandomSource?[stretchCount];
        for (int part = 0; part < stretchCount; part++)
        {
            coins[part] = random?.Fork();
        }

        List<(int Index, double[] Entries)>[] left = new List<(int, double[])>[stretchCount];
        Parallelism.For(stretchCount, threads, part =>
        {
            int start = part * stretch;
            int end = Math.Min(w.Length, start + stretch);
            left[part] = FlyStretch(matrix, w, start, end, coins[part], deadline).Remaining();
        });

        CubeFlight last = new(matrix.RowCount, w, random);
        foreach ((int index, double[] entries) in left.SelectMany(columns => columns))
        {
            deadline.ThrowIfExpired();
            last.Add(index, entries);
        }

        return last;
    }

    /// <summary>
    /// Releases the rows one by one, always that with the least weight left in fractional columns. While no direction is free, there
    /// are no more such columns than held rows, so that weight is at most the largest column norm (Beck and Fiala, 1981).
    /// Hard rows are released last.
    /// </summary>
    public static void Land(CubeFlight flight, double[] weights, Deadline deadline)
    {
        // For each row, the sum of its magnitudes in the fractional columns.
        double[] mass = new double[weights.Length];
        foreach ((_, double[] entries) in flight.Remaining())
        {
            AddMagnitudes(mass, entries, sign: 1);
        }

        HashSet<int> held = [.. Enumerable.Range(0, weights.Length)];
        while (held.Count > 0)
        {
            deadline.ThrowIfExpired();
            int row = held.MinBy(ReleaseOrder);
            held.Remove(row);
            if (flight.Release(row) is double[] madeWhole)
            {
                AddMagnitudes(mass, madeWhole, sign: -1);
            }
        }

        flight.Finish();

        (bool IsHard, double Mass) ReleaseOrder(int i) => double.IsFinite(weights[i]) ? (false, mass[i] * weights[i]) : (true, mass[i]);
    }

    /// <summary>Each row's error for a change of 1 as the flight sees it, up to one factor. Hard rows have infinite weight.</summary>
    public static double[] RowWeights(RoundingTask task)
    {
        Rational?[] softWeights = [.. task.Matrix.Rows.Select((row, i) => task.Rules[i].Scale * row.NormalisedUnit)];
        Rational largest = softWeights.Where((_, i) => task.Matrix.Rows[i].Values.Bits > 0).Max() ?? 0;
        Rational unit = largest.Sign > 0 ? largest : 1;
        return Array.ConvertAll(softWeights, weight => weight is Rational soft ? Relative(soft) : double.PositiveInfinity);

        double Relative(Rational weight) => Math.Clamp((weight / unit).ToDouble(), LeastWeight, 1);
    }

    private static CubeFlight FlyStretch(Matrix matrix, double[] w, int start, int end, RandomSource? coin, Deadline deadline)
    {
        int m = matrix.RowCount;
        CubeFlight flight = new(m, w, coin);
        int chunk = Math.Max(LeastChunk, ChunkEntries / m);
        double[] entries = new double[chunk * m];
        double[] buffer = new double[chunk];
        for (int first = start; first < end; first += chunk)
        {
            int[] order = [.. Enumerable.Range(0, Math.Min(chunk, end - first))];
            coin?.Shuffle<int>(order);
            CopyColumns(matrix, first, buffer.AsSpan(0, order.Length), entries);
            foreach (int k in order)
            {
                flight.Add(first + k, entries.AsSpan(k * m, m));
            }

            deadline.ThrowIfExpired();
        }

        return flight;
    }

    private static void AddMagnitudes(double[] mass, double[] entries, int sign)
    {
        for (int i = 0; i < entries.Length; i++)
        {
            mass[i] += sign * Math.Abs(entries[i]);
        }
    }

    /// <summary>Writes as many normalised columns as the buffer is long, one after another.</summary>
    private static void CopyColumns(Matrix matrix, int start, Span<double> buffer, double[] entries)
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
