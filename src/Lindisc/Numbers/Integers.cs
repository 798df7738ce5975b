namespace Lindisc.Numbers;

/// <summary>Integer arithmetic that the base library lacks.</summary>
internal static class Integers
{
    /// <summary>The least b with |value| &lt; 2^b.</summary>
    public static int Bits(BigInteger value) => (int)BigInteger.Abs(value).GetBitLength();

    /// <summary>Division that rounds down. The divisor is positive.</summary>
    public static T FloorDivide<T>(T dividend, T divisor)
        where T : IBinaryInteger<T>
    {
        (T quotient, T remainder) = T.DivRem(dividend, divisor);
        return T.IsNegative(remainder) ? quotient - T.One : quotient;
    }

    /// <summary>Division that rounds to the nearest integer, and a half upward. The divisor is positive.</summary>
    public static BigInteger NearestQuotient(BigInteger dividend, BigInteger divisor) => FloorDivide((2 * dividend) + divisor, 2 * divisor);

    public static BigInteger LeastCommonMultiple(BigInteger a, BigInteger b) =>
        a / BigInteger.GreatestCommonDivisor(a, b) * b;

    public static BigInteger GreatestCommonDivisor(IEnumerable<BigInteger> values)
    {
        BigInteger divisor = BigInteger.Zero;
        foreach (BigInteger value in values)
        {
            divisor = BigInteger.GreatestCommonDivisor(divisor, value);
            if (divisor.IsOne)
            {
                break;
            }
        }

        return divisor;
    }

    /// <summary>Divides entries that are not all zero by their common factor, in place.</summary>
    public static void DivideByCommonFactor(BigInteger[] entries)
    {
        BigInteger divisor = GreatestCommonDivisor(entries);
        if (divisor.IsOne)
        {
            return;
        }

        for (int i = 0; i < entries.Length; i++)
        {
            entries[i] /= divisor;
        }
    }

    /// <summary>The largest integer whose power of the given degree is at most the value.</summary>
    public static BigInteger Root(BigInteger value, int degree)
    {
        if (value.IsZero)
        {
            return value;
        }

        // Newton's iteration falls monotonically from any start above the root.
        BigInteger root = BigInteger.One << ((Bits(value) + degree - 1) / degree);
        while (true)
        {
            BigInteger next = (((degree - 1) * root) + (value / BigInteger.Pow(root, degree - 1))) / degree;
            if (next >= root)
            {
                return root;
            }

            root = next;
        }
    }

    /// <summary>The sum of products over the length of the first factor.</summary>
    public static BigInteger Dot(ReadOnlySpan<BigInteger> a, ReadOnlySpan<BigInteger> b)
    {
        BigInteger sum = BigInteger.Zero;
        for (int k = 0; k < a.Length; k++)
        {
            sum += a[k] * b[k];
        }

        return sum;
    }

    /// <summary>The low corner of the bounding box of some points.</summary>
    public static BigInteger[] LeastOnEachAxis(BigInteger[][] points) =>
        [.. Enumerable.Range(0, points[0].Length).Select(axis => points.Min(point => point[axis]))];

    /// <summary>The high corner of the bounding box of some points.</summary>
    public static BigInteger[] GreatestOnEachAxis(BigInteger[][] points) =>
        [.. Enumerable.Range(0, points[0].Length).Select(axis => points.Max(point => point[axis]))];

    public static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;
}
