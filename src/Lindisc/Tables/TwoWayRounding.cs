using Lindisc.Numbers;

namespace Lindisc.Tables;

/// <summary>
/// Controlled rounding in two dimensions. The cells, the margins and the grand total are the edges of a circulation, so they can all be
/// sent to a neighbouring whole number at once. Bisection on how far an edge may move gives the least largest change, in polynomial time.
/// </summary>
internal static class TwoWayRounding
{
    /// <summary>The whole numbers, and the largest change of a cell or a margin.</summary>
    public static (RationalVector Rounded, Rational Error) Round(RationalVector cells, int[] rows, int[] columns) =>
        (Math.Max(cells.Bits, Integers.Bits(cells.Denominator)) + Integers.Bits(cells.Count)) switch
        {
            < 60 => Round<long>(cells, rows, columns),
            < 124 => Round<Int128>(cells, rows, columns),
            _ => Round<BigInteger>(cells, rows, columns),
        };

    private static (RationalVector, Rational) Round<T>(RationalVector cells, int[] rows, int[] columns)
        where T : IBinaryInteger<T>
    {
        // Nodes are the rows, the columns, a source and a sink. After the cells come an edge for each row and column, and the total.
        int n = cells.Count, m = rows.Max() + 1, source = m + columns.Max() + 1, sink = source + 1;
        int[] tails = [.. rows, .. Enumerable.Range(0, source).Select(node => node < m ? source : node), sink];
        int[] heads =
            [.. columns.Select(column => m + column), .. Enumerable.Range(0, source).Select(node => node < m ? node : sink), source];
        T[] values = new T[tails.Length], whole = new T[tails.Length], balance = new T[sink + 1];
        T unit = T.CreateChecked(cells.Denominator), nearest = T.Zero;
        cells.CopyNumerators(0, values.AsSpan(0, n));
        for (int edge = 0; edge < values.Length; edge++)
        {
            foreach (int margin in edge < n ? [n + tails[edge], n + heads[edge], values.Length - 1] : (ReadOnlySpan<int>)[])
            {
                values[margin] += values[edge];
            }

            whole[edge] = Integers.FloorDivide(values[edge] + values[edge] + unit, unit + unit);
            values[edge] -= whole[edge] * unit;
            nearest = T.Max(nearest, T.Abs(values[edge]));
            balance[heads[edge]] += whole[edge];
            balance[tails[edge]] -= whole[edge];
        }

        // What is left of each value says which way its flip goes, and how far it then is from the truth.
        int[] flips = [.. Enumerable.Range(0, values.Length).Where(edge => !T.IsZero(values[edge]))];
        T[] distances = Array.ConvertAll(flips, edge => unit - T.Abs(values[edge]));
        Array.Sort(distances, flips);
        Circulation network = new(
            sink + 1,
            Array.ConvertAll(flips, edge => T.IsNegative(values[edge]) ? heads[edge] : tails[edge]),
            Array.ConvertAll(flips, edge => T.IsNegative(values[edge]) ? tails[edge] : heads[edge]));
        int[] surplus = Array.ConvertAll(balance, int.CreateChecked);
        int tooFew = -1, enough = flips.Length;
        while (enough - tooFew > 1)
        {
            int middle = (tooFew + enough) / 2;
            (tooFew, enough) = network.Balance(surplus, middle) is null ? (middle, enough) : (tooFew, middle);
        }

        foreach ((int edge, _) in flips.Zip(network.Balance(surplus, enough)!).Where(flip => flip.Second))
        {
            whole[edge] += T.IsNegative(values[edge]) ? -T.One : T.One;
        }

        return (RationalVector.Over(whole[..n], 1),
            new Rational(BigInteger.CreateChecked(enough == 0 ? nearest : distances[enough - 1]), cells.Denominator));
    }
}
