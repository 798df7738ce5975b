using System.Diagnostics;
using Lindisc.Numbers;

namespace Lindisc.Geometry.Euclidean;

/// <summary>
/// Rational geometry on integers. A point is its numerators followed by their positive denominator. An affine function is
/// its coefficients followed by its constant, and also stands for the half-space where it is not negative.
/// </summary>
internal static class Homogeneous
{
    public static BigInteger[] Of(Rational[] point)
    {
        BigInteger denominator = point.Select(y => y.Denominator).Aggregate(Integers.LeastCommonMultiple);
        return [.. point.Select(y => y.Numerator * (denominator / y.Denominator)), denominator];
    }

    /// <summary>The function at the point, times the point's denominator. A whole point may leave its denominator out.</summary>
    public static BigInteger Value(BigInteger[] function, BigInteger[] point)
    {
        BigInteger product = Integers.Dot(point, function);
        return point.Length < function.Length ? product + function[^1] : product;
    }

    /// <summary>The squared distance from the origin, times the square of the point's denominator.</summary>
    public static BigInteger SquaredLength(BigInteger[] point) => Integers.Dot(point.AsSpan(..^1), point);

    /// <summary>The point plus a whole vector.</summary>
    public static BigInteger[] Add(BigInteger[] point, BigInteger[] vector) => AddToNumerators(point, vector, point[^1]);

    /// <summary>The point less a whole vector.</summary>
    public static BigInteger[] Subtract(BigInteger[] point, BigInteger[] vector) => AddToNumerators(point, vector, -point[^1]);

    /// <summary>The point where a function vanishes between two points, from its values there.</summary>
    public static BigInteger[] Crossing(BigInteger[] inside, BigInteger atInside, BigInteger[] outside, BigInteger atOutside)
    {
        Debug.Assert(atInside.Sign >= 0 && atOutside.Sign < 0, "The points are on either side, so the denominator is positive.");
        BigInteger[] point = new BigInteger[inside.Length];
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = (atInside * outside[i]) - (atOutside * inside[i]);
        }

        Integers.DivideByCommonFactor(point);
        return point;
    }

    private static BigInteger[] AddToNumerators(BigInteger[] point, BigInteger[] vector, BigInteger factor)
    {
        BigInteger[] moved = [.. point];
        for (int i = 0; i < vector.Length; i++)
        {
            moved[i] += factor * vector[i];
        }

        return moved;
    }
}
