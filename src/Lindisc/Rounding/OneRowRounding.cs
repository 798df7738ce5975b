using Lindisc.Matrices;

namespace Lindisc.Rounding;

/// <summary>
/// The paper's Algorithm 2. Going down the magnitudes, it takes each that still fits under the target. The answer is that sum, or
/// the least sum that went over. The two are no farther apart than the widest gap, so the error is at most lindisc(A).
/// </summary>
internal static class OneRowRounding
{
    public static long[] Round(RoundingTask task) => task.Matrix.Rows switch
    {
        [{ Values.SumBits: < 63 } row] => Round<long>(task, row),
        [{ Values.SumBits: < 127 } row] => Round<Int128>(task, row),
        [MatrixRow row] => Round<BigInteger>(task, row),
        _ => throw new NotSupportedException($"the row method takes one row, and this matrix has {task.Matrix.RowCount}"),
    };

    private static long[] Round<T>(RoundingTask task, MatrixRow row)
        where T : IBinaryInteger<T>
    {
        // Start from the least sum. Taking a negative entry then means leaving its column out.
        T[] entries = row.Values.Numerators<T>();
        long[] x = [.. task.W.Nearest];
        int[] order = [.. row.NonZero().Where(k => task.W.IsFree(row.Column(k)))];
        T[] sizes = Array.ConvertAll(order, k => T.Abs(entries[k]));
        Array.Sort(sizes, order);
        Array.ForEach(order, k => Take(k, false));
        Rational target = (task.Targets[0] - task.Totals(x)[0]) * row.Values.Denominator;

        T room = T.CreateChecked(target.Floor()), below = T.Zero, above = T.Zero;
        int overshoot = -1;
        for (int at = order.Length - 1; at >= 0; at--)
        {
            T sum = below + sizes[at];
            if (sum <= room)
            {
                below = sum;
                Take(order[at], true);
            }
            else if (overshoot < 0 || sum < above)
            {
                (above, overshoot) = (sum, at);
            }
        }

        if (overshoot >= 0 && BigInteger.CreateChecked(above) + BigInteger.CreateChecked(below) < 2 * target)
        {
            Take(order[overshoot], true);
            Array.ForEach(order[..overshoot], k => Take(k, false));
        }

        return x;

        void Take(int k, bool taken) => x[row.Column(k)] = task.W.Floors[row.Column(k)] + (taken != T.IsNegative(entries[k]) ? 1 : 0);
    }
}
