using System.Buffers;

namespace Lindisc.Numbers;

/// <summary>
/// Decimals of up to 17 digits whose numerators need 128 bits, as a column of printed doubles has. Each is one long, with its digits above
/// the power of ten that makes them a numerator. That halves the memory, and with it the time to fill it and to read it at random.
/// </summary>
internal sealed class PackedDecimals(long[] items, BigInteger denominator, int bits) : RationalVector(items.Length, denominator, bits)
{
    /// <summary>10³⁸ is the last power of ten that fits Int128.</summary>
    private const int PowerCount = 39;

    private const int PowerBits = 6;

    private static readonly Int128[] Powers = [.. Enumerable.Range(0, PowerCount).Select(k => (Int128)BigInteger.Pow(10, k))];

    /// <summary>
    /// Takes over the mantissas. Returns null, and leaves them alone, if they do not fit or a long would hold each numerator.
    /// </summary>
    /// <param name="mantissas">Each entry's digits.</param>
    /// <param name="exponents">Each entry's power of ten.</param>
    /// <param name="least">The least exponent, which is zero at most.</param>
    /// <param name="greatest">The greatest exponent.</param>
    public static PackedDecimals? TryPack(long[] mantissas, short[] exponents, int least, int greatest)
    {
        if (greatest - least >= PowerCount)
        {
            return null;
        }

        long[] largest = new long[greatest - least + 1];
        for (int k = 0; k < mantissas.Length; k++)
        {
            largest[exponents[k] - least] = Math.Max(largest[exponents[k] - least], Math.Abs(mantissas[k]));
        }

        int bits = largest.Select((mantissa, power) => Integers.Bits(mantissa * (BigInteger)Powers[power])).Max();
        if (bits is <= 63 or > 127 || largest.Max() > long.MaxValue >> PowerBits)
        {
            return null;
        }

        for (int k = 0; k < mantissas.Length; k++)
        {
            mantissas[k] = (mantissas[k] << PowerBits) + (exponents[k] - least);
        }

        return new PackedDecimals(mantissas, BigInteger.Pow(10, -least), bits);
    }

    public override BigInteger Numerator(int index) => Unpack(items[index]);

    public override bool IsZero(int index) => items[index] >> PowerBits == 0;

    public override void CopyNumerators<T>(int start, Span<T> destination)
    {
        for (int k = 0; k < destination.Length; k++)
        {
            destination[k] = T.CreateChecked(Unpack(items[start + k]));
        }
    }

    public override void CopyNormalised(int start, Span<double> destination) =>
        Normalise(items.AsSpan(start, destination.Length), destination, stride: 1);

    public override void GatherNormalised(ReadOnlySpan<int> indices, Span<double> destination, int stride)
    {
        // A loop that only fetches lets the misses of the cache overlap.
        long[] fetched = ArrayPool<long>.Shared.Rent(indices.Length);
        for (int k = 0; k < indices.Length; k++)
        {
            fetched[k] = items[indices[k]];
        }

        Normalise(fetched.AsSpan(0, indices.Length), destination, stride);
        ArrayPool<long>.Shared.Return(fetched);
    }

    public override RationalVector Select(ReadOnlySpan<int> indices) =>
        Over(Array.ConvertAll(indices.ToArray(), index => Unpack(items[index])), Denominator);

    private static Int128 Unpack(long item) => (item >> PowerBits) * Powers[item & ((1 << PowerBits) - 1)];

    private void Normalise(ReadOnlySpan<long> some, Span<double> destination, int stride)
    {
        double scale = Math.ScaleB(1, -Bits);
        for (int k = 0; k < some.Length; k++)
        {
            // Converting the magnitude spares a branch on the sign, which the processor cannot foresee.
            long digits = some[k] >> PowerBits;
            UInt128 magnitude = (ulong)Math.Abs(digits) * (UInt128)Powers[some[k] & ((1 << PowerBits) - 1)];
            destination[k * stride] = Math.CopySign((double)magnitude * scale, digits);
        }
    }
}
