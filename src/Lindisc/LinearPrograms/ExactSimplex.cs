using Lindisc.Numbers;

namespace Lindisc.LinearPrograms;

/// <summary>
/// The primal simplex method on a fraction-free dictionary: row k says
/// determinant · basic[k] + Σ rows[k][j] · nonbasic[j] = rows[k][last]. A variable at its cap is replaced by its distance
/// from the cap, so every nonbasic variable is zero. With <c>long</c>, overflow throws.
/// </summary>
/// <remarks>Variables are numbered w (0 to n − 1), then μ (n), then the slacks.</remarks>
internal sealed class ExactSimplex<T>(T[][] rows, T cap)
    where T : IBinaryInteger<T>
{
    private const int StallsBeforeBland = 30;

    private readonly int n = rows[0].Length - 2;
    private readonly int[] nonbasic = [.. Enumerable.Range(0, rows[0].Length - 1)];
    private readonly int[] basic = [.. Enumerable.Range(rows[0].Length - 1, rows.Length)];
    private readonly bool[] mirrored = new bool[rows[0].Length - 2];
    private T determinant = T.One;
    private int objective;

    public MarginSolution Solve(Deadline deadline)
    {
        // μ is free: it enters on the tightest row, which makes w = 0 feasible, and never leaves.
        objective = Enumerable.Range(0, rows.Length).Where(k => !T.IsZero(rows[k][n])).MinBy(k => rows[k][^1]);
        Pivot(objective, n);
        for (int stalls = 0; Entering(bland: stalls > StallsBeforeBland) is int column and >= 0;)
        {
            deadline.ThrowIfExpired();
            stalls = Step(column) ? 0 : stalls + 1;
        }

        BigInteger[] values = new BigInteger[n], duals = new BigInteger[rows.Length];
        BigInteger scale = BigInteger.CreateChecked(determinant);
        for (int k = 0; k < rows.Length; k++)
        {
            if (basic[k] < n)
            {
                values[basic[k]] = BigInteger.CreateChecked(rows[k][^1]);
            }
        }

        for (int j = 0; j <= n; j++)
        {
            if (j < n && mirrored[j])
            {
                values[j] = (BigInteger.CreateChecked(cap) * scale) - values[j];
            }

            if (nonbasic[j] > n)
            {
                duals[nonbasic[j] - n - 1] = BigInteger.CreateChecked(rows[objective][j]);
            }
        }

        return new(new(BigInteger.CreateChecked(rows[objective][^1]), scale), RationalVector.Over(values, scale), duals);
    }

    private static int CompareRatios(T a, T b, T c, T d) => typeof(T) == typeof(long)
        ? Math.BigMul(long.CreateTruncating(a), long.CreateTruncating(d))
            .CompareTo(Math.BigMul(long.CreateTruncating(c), long.CreateTruncating(b)))
        : (a * d).CompareTo(c * b);

    private int Entering(bool bland)
    {
        T[] costs = rows[objective];
        int best = -1;
        for (int j = 0; j <= n; j++)
        {
            if (T.IsNegative(costs[j]) && (best < 0 || (bland ? nonbasic[j] < nonbasic[best] : costs[j] < costs[best])))
            {
                best = j;
            }
        }

        return best;
    }

    /// <summary>Raises one variable as far as it goes, and says whether it moved.</summary>
    private bool Step(int column)
    {
        // The step is room / rate. A rate of zero stands for no limit.
        (T room, T rate, int leaving) = (cap, nonbasic[column] < n ? T.One : T.Zero, -1);
        for (int k = 0; k < rows.Length; k++)
        {
            T entry = rows[k][column];
            if (k == objective || T.IsZero(entry) || (T.IsNegative(entry) && basic[k] > n))
            {
                continue;
            }

            T own = T.IsNegative(entry) ? checked((determinant * cap) - rows[k][^1]) : rows[k][^1];
            int order = T.IsZero(rate) ? -1 : CompareRatios(own, T.Abs(entry), room, rate);
            if (order < 0 || (order == 0 && leaving >= 0 && basic[k] < basic[leaving]))
            {
                (room, rate, leaving) = (own, T.Abs(entry), k);
            }
        }

        if (leaving < 0)
        {
            MirrorNonbasic(column);
            return true;
        }

        if (T.IsNegative(rows[leaving][column]))
        {
            mirrored[basic[leaving]] ^= true;
            rows[leaving] = Array.ConvertAll(rows[leaving], entry => checked(-entry));
            rows[leaving][^1] = room;
        }

        Pivot(leaving, column);
        return !T.IsZero(room);
    }

    private void MirrorNonbasic(int column)
    {
        mirrored[nonbasic[column]] ^= true;
        foreach (T[] row in rows)
        {
            row[^1] = checked(row[^1] - (row[column] * cap));
            row[column] = checked(-row[column]);
        }
    }

    private void Pivot(int leaving, int column)
    {
        T[] pivot = rows[leaving];
        foreach (T[] row in rows)
        {
            if (row != pivot)
            {
                T factor = row[column];
                FractionFree.Eliminate<T>(row, pivot[column], pivot, factor, determinant);
                row[column] = checked(-factor);
            }
        }

        (determinant, pivot[column]) = (pivot[column], determinant);
        (basic[leaving], nonbasic[column]) = (nonbasic[column], basic[leaving]);
    }
}
