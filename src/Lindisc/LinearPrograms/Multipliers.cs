namespace Lindisc.LinearPrograms;

/// <summary>Turns floating duals into integers. These are proposals: an exact test decides whether they prove anything.</summary>
internal static class Multipliers
{
    private const double Noise = 1e-11;

    /// <summary>Rounds, with the largest magnitude at 2^bits.</summary>
    public static bool Round(ReadOnlySpan<double> duals, int bits, Span<long> whole) =>
        Scale(duals, (1L << bits) / Largest(duals), whole);

    /// <summary>Recovers duals that stand in small whole ratios, as they do at a tie. No magnitude exceeds 2^bits.</summary>
    public static bool Recover(ReadOnlySpan<double> duals, int bits, Span<long> whole)
    {
        double unit = 1 / Largest(duals), scale = 1, limit = 1L << Math.Min(bits, 26);
        foreach (double dual in duals)
        {
            // Continued fractions: p/q is the latest convergent, and miss is |q·x − p|.
            double x = dual * unit * scale, miss = Math.Abs(x - Math.Round(x)), earlierMiss = 1, q = 1, earlierQ = 0;
            while (miss > Noise * scale * q)
            {
                double term = Math.Floor((earlierMiss / miss) + 1e-6);
                (earlierMiss, miss) = (miss, Math.Abs(earlierMiss - (term * miss)));
                (earlierQ, q) = (q, earlierQ + (term * q));
                if (q * scale > limit)
                {
                    return false;
                }
            }

            scale *= q;
        }

        return Scale(duals, unit * scale, whole);
    }

    private static double Largest(ReadOnlySpan<double> duals)
    {
        double largest = 0;
        foreach (double dual in duals)
        {
            largest = double.MaxNative(largest, Math.Abs(dual));
        }

        return largest;
    }

    /// <summary>False for duals that are all zero or not all finite.</summary>
    private static bool Scale(ReadOnlySpan<double> duals, double factor, Span<long> whole)
    {
        double sum = 0;
        for (int i = 0; i < duals.Length; i++)
        {
            double scaled = Math.Round(duals[i] * factor);
            sum += Math.Abs(scaled);
            whole[i] = double.ConvertToIntegerNative<long>(scaled);
        }

        return sum is > 0 and < double.PositiveInfinity;
    }
}
