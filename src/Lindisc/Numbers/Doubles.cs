namespace Lindisc.Numbers;

/// <summary>Conversions between doubles and exact numbers.</summary>
internal static class Doubles
{
    /// <summary>The odd (or zero) mantissa and the exponent with value = mantissa · 2^exponent.</summary>
    public static (long Mantissa, int Exponent) Split(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentException($"{value} is not a finite number.");
        }

        if (value == 0)
        {
            return (0, 0);
        }

        long bits = BitConverter.DoubleToInt64Bits(value);
        int biased = (int)(bits >> 52) & 0x7FF;
        long mantissa = (bits & ((1L << 52) - 1)) | (biased == 0 ? 0 : 1L << 52);
        int zeros = BitOperations.TrailingZeroCount(mantissa);
        long sign = bits >> 63;
        return (((mantissa >> zeros) ^ sign) - sign, Math.Max(biased, 1) - 1075 + zeros);
    }

    /// <summary>The quotient, also where neither operand fits a double.</summary>
    public static double Quotient(BigInteger numerator, BigInteger denominator)
    {
        int above = Math.Max(0, Integers.Bits(numerator) - 100);
        int below = Math.Max(0, Integers.Bits(denominator) - 100);
        return Math.ScaleB((double)(numerator >> above) / (double)(denominator >> below), above - below);
    }
}
