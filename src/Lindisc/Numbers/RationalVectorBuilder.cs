namespace Lindisc.Numbers;

/// <summary>Collects numbers, then writes them over one denominator in the narrowest integer type that holds them.</summary>
internal sealed class RationalVectorBuilder(int capacity)
{
    private readonly List<long> mantissas = new(capacity);
    private readonly List<short> exponents = new(capacity);
    private readonly List<(int Index, Rational Value)> general = [];
    private int leastExponent, greatestExponent;

    public int Count => mantissas.Count;

    public void Add(Rational value)
    {
        if (value.IsInteger && Integers.Bits(value.Numerator) < 63)
        {
            Add((long)value.Numerator, 0);
            return;
        }

        general.Add((Count, value));
        Add(0, 0);
    }

    public void Add(in WrittenNumber number)
    {
        if (number.IsShort)
        {
            Add(number.Mantissa, number.Exponent);
        }
        else
        {
            Add(number.Value);
        }
    }

    /// <exception cref="ArgumentException">The vector is past <see cref="Limits"/> over its common denominator.</exception>
    public RationalVector Build()
    {
        BigInteger denominator = BigInteger.Pow(10, -leastExponent);
        foreach (BigInteger other in general.Select(entry => entry.Value.Denominator).Distinct())
        {
            denominator = Integers.LeastCommonMultiple(denominator, other);
            if (Integers.Bits(denominator) > Limits.DenominatorBits)
            {
                throw new ArgumentException($"the common denominator is past the limit of {Limits.DenominatorBits} bits");
            }
        }

        long[] largest = new long[greatestExponent - leastExponent + 1];
        for (int k = 0; k < Count; k++)
        {
            largest[exponents[k] - leastExponent] |= Math.Abs(mantissas[k]);
        }

        BigInteger[] factors = new BigInteger[largest.Length];
        int bits = 0;
        for (int e = 0; e < factors.Length; e++)
        {
            factors[e] = largest[e] == 0 ? 0 : (WrittenNumber.Decimal(1, e + leastExponent) * denominator).Numerator;
            bits = Math.Max(bits, Integers.Bits(factors[e] * largest[e]));
        }

        foreach ((_, Rational value) in general)
        {
            int scaled = Integers.Bits(value.Numerator) + Integers.Bits(denominator) - Integers.Bits(value.Denominator);
            bits = Math.Max(bits, scaled + 1);
        }

        return bits <= 63 ? Fill<long>(factors, denominator)
            : bits <= 127 ? Fill<Int128>(factors, denominator)
            : (long)bits * Count <= Limits.RowBits ? Fill<BigInteger>(factors, denominator)
            : throw new ArgumentException(
                $"over one denominator these {Count} numbers have {bits} bits each, past the limit of {Limits.RowBits} in all");
    }

    private void Add(long mantissa, int exponent)
    {
        mantissas.Add(mantissa);
        exponents.Add((short)exponent);
        leastExponent = Math.Min(leastExponent, exponent);
        greatestExponent = Math.Max(greatestExponent, exponent);
    }

    private RationalVector Fill<T>(BigInteger[] factors, BigInteger denominator)
        where T : IBinaryInteger<T>
    {
        T[] narrowFactors = Array.ConvertAll(factors, T.CreateChecked);
        T[] numerators = new T[Count];
        for (int k = 0; k < numerators.Length; k++)
        {
            numerators[k] = T.CreateTruncating(mantissas[k]) * narrowFactors[exponents[k] - leastExponent];
        }

        foreach ((int index, Rational value) in general)
        {
            numerators[index] = T.CreateChecked(value.Numerator * (denominator / value.Denominator));
        }

        return RationalVector.Over(numerators, denominator);
    }
}
