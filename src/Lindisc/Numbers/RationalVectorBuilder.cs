namespace Lindisc.Numbers;

/// <summary>
/// Collects a known count of numbers, then writes them over one denominator in the narrowest integer type that holds them.
/// Threads may set different entries at once. After <see cref="Build(Func{string, Exception})"/>,
/// every entry may be set anew for another vector.
/// </summary>
internal sealed class RationalVectorBuilder(int count)
{
    // 10^19 times a 63-bit mantissa fits Int128.
    private const int ShortPlaces = 19;
    private static readonly ulong[] Powers = PowersOfTen();
    private static readonly BigInteger[] Denominators = Array.ConvertAll(Powers, power => (BigInteger)power);

    // An entry is mantissa · 10^exponent. One that has no such short form is zero here, and listed among the general ones.
    private readonly long[] mantissas = new long[count];
    private readonly short[] exponents = new short[count];
    private readonly List<(int Index, Rational Value)> general = [];

    public void Set(int index, Rational value)
    {
        exponents[index] = 0;
        if (value.IsInteger && Integers.Bits(value.Numerator) < 63)
        {
            mantissas[index] = (long)value.Numerator;
        }
        else
        {
            mantissas[index] = 0;
            lock (general)
            {
                general.Add((index, value));
            }
        }
    }

    public void Set(int index, in WrittenNumber number)
    {
        if (number.IsShort)
        {
            mantissas[index] = number.Mantissa;
            exponents[index] = (short)number.Exponent;
        }
        else
        {
            Set(index, number.Value);
        }
    }

    /// <param name="refuse">Makes the exception for a vector that is past <see cref="Limits"/> over its common denominator.</param>
    public RationalVector Build(Func<string, Exception> refuse) => Build(refuse, isLastUse: false);

    /// <summary>As <see cref="Build(Func{string, Exception})"/>, for the last time. The vector may take over the memory.</summary>
    public RationalVector Finish(Func<string, Exception> refuse) => Build(refuse, isLastUse: true);

    private RationalVector Build(Func<string, Exception> refuse, bool isLastUse)
    {
        int least = 0;
        int greatest = 0;
        foreach (short exponent in exponents)
        {
            least = Math.Min(least, exponent);
            greatest = Math.Max(greatest, exponent);
        }

        if (isLastUse && general.Count == 0 && PackedDecimals.TryPack(mantissas, exponents, least, greatest) is PackedDecimals packed)
        {
            return packed;
        }

        RationalVector vector = general.Count == 0 && greatest - least <= ShortPlaces
            ? BuildShort(least, isLastUse)
            : BuildAny(least, greatest, refuse);
        general.Clear();
        return vector;
    }

    private static ulong[] PowersOfTen()
    {
        ulong[] powers = new ulong[ShortPlaces + 1];
        powers[0] = 1;
        for (int k = 1; k < powers.Length; k++)
        {
            powers[k] = powers[k - 1] * 10;
        }

        return powers;
    }

    /// <summary>The common case without big integers, which would dominate the cost of a million short rows.</summary>
    private RationalVector BuildShort(int leastExponent, bool isLastUse)
    {
        if (!FitsLong(leastExponent))
        {
            return FillShort(leastExponent, new Int128[count]);
        }

        return FillShort(leastExponent, isLastUse ? mantissas : new long[count]);
    }

    private bool FitsLong(int leastExponent)
    {
        for (int k = 0; k < count; k++)
        {
            if (Math.BigMul((ulong)Math.Abs(mantissas[k]), Powers[exponents[k] - leastExponent]) > long.MaxValue)
            {
                return false;
            }
        }

        return true;
    }

    private RationalVector FillShort<T>(int leastExponent, T[] numerators)
        where T : IBinaryInteger<T>
    {
        for (int k = 0; k < numerators.Length; k++)
        {
            numerators[k] = T.CreateTruncating(mantissas[k]) * T.CreateTruncating(Powers[exponents[k] - leastExponent]);
        }

        return RationalVector.Over(numerators, Denominators[-leastExponent]);
    }

    private BigInteger CommonDenominator(int leastExponent, Func<string, Exception> refuse)
    {
        BigInteger denominator = BigInteger.Pow(10, -leastExponent);
        foreach (BigInteger other in general.Select(entry => entry.Value.Denominator).Distinct())
        {
            denominator = Integers.LeastCommonMultiple(denominator, other);
            if (Integers.Bits(denominator) > Limits.DenominatorBits)
            {
                throw refuse($"the common denominator is past the limit of {Limits.DenominatorBits} bits");
            }
        }

        return denominator;
    }

    private RationalVector BuildAny(int leastExponent, int greatestExponent, Func<string, Exception> refuse)
    {
        BigInteger denominator = CommonDenominator(leastExponent, refuse);

        // For each exponent from the least, a number with as many bits as its largest mantissa.
        long[] largest = new long[greatestExponent - leastExponent + 1];
        for (int k = 0; k < count; k++)
        {
            largest[exponents[k] - leastExponent] |= Math.Abs(mantissas[k]);
        }

        // For each exponent in use, what turns a mantissa into a numerator.
        BigInteger[] factors = new BigInteger[largest.Length];
        int bits = 0;
        for (int e = 0; e < factors.Length; e++)
        {
            if (largest[e] != 0)
            {
                factors[e] = (WrittenNumber.Decimal(1, e + leastExponent) * denominator).Numerator;
                bits = Math.Max(bits, Integers.Bits(factors[e] * largest[e]));
            }
        }

        foreach ((_, Rational value) in general)
        {
            int scaled = Integers.Bits(value.Numerator) + Integers.Bits(denominator) - Integers.Bits(value.Denominator);
            bits = Math.Max(bits, scaled + 1);
        }

        if (bits <= 63)
        {
            return FillAny<long>(factors, leastExponent, denominator);
        }

        if (bits <= 127)
        {
            return FillAny<Int128>(factors, leastExponent, denominator);
        }

        if ((long)bits * count > Limits.RowBits)
        {
            throw refuse($"over one denominator these {count} numbers have {bits} bits each, past the limit of {Limits.RowBits} in all");
        }

        return FillAny<BigInteger>(factors, leastExponent, denominator);
    }

    private RationalVector FillAny<T>(BigInteger[] factors, int leastExponent, BigInteger denominator)
        where T : IBinaryInteger<T>
    {
        T[] narrowFactors = Array.ConvertAll(factors, T.CreateChecked);
        T[] numerators = new T[count];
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
