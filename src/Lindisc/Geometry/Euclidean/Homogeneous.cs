using Lindisc.Numbers;

namespace Lindisc.Geometry.Euclidean;

/// <summary>
/// Rational geometry on integers. A point is its numerators followed by their positive denominator. An affine function is
/// its coefficients followed by its constant, and also stands for the half-space where it is not negative.
/// </summary>
internal static class Homogeneous
{
    /// <summary>The function at the point, times the point's denominator. A whole point may leave its denominator out.</summary>
    public static BigInteger Value(BigInteger[] function, BigInteger[] point) =>
        point.Length < function.Length ? Dot(point, function) + function[^1] : Dot(point, function);

    /// <summary>The sum of products over the length of the first factor.</summary>
    public static BigInteger Dot(ReadOnlySpan<BigInteger> left, ReadOnlySpan<BigInteger> right)
    {
        BigInteger sum = BigInteger.Zero;
        for (int i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>The point moved by a whole vector, forward for a sign of 1 and back for −1.</summary>
    public static BigInteger[] Move(BigInteger[] point, int sign, BigInteger[] vector)
    {
        BigInteger[] moved = [.. point];
        BigInteger factor = sign * point[^1];
        for (int i = 0; i < vector.Length; i++)
        {
            moved[i] += factor * vector[i];
        }

        return moved;
    }

    /// <summary>The point where a function vanishes between two points, from its values there.</summary>
    public static BigInteger[] Crossing(BigInteger[] inside, BigInteger atInside, BigInteger[] outside, BigInteger atOutside)
    {
        BigInteger[] point = new BigInteger[inside.Length];
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = (atInside * outside[i]) - (atOutside * inside[i]);
        }

        return Reduce(point);
    }

    /// <summary>Divides the entries by their common factor, in place.</summary>
    public static BigInteger[] Reduce(BigInteger[] entries)
    {
        BigInteger divisor = Integers.GreatestCommonDivisor(entries);
        for (int i = 0; i < entries.Length && !divisor.IsOne; i++)
        {
            entries[i] /= divisor;
        }

        return entries;
    }
}
