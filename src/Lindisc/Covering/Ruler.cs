using System.Runtime.CompilerServices;
using Lindisc.Numbers;

namespace Lindisc.Covering;

/// <summary>
/// The unit in which one round of the search measures. It is fine enough that every face of every cube is a whole number of
/// units, so the search is integer arithmetic, in the narrowest type that provably cannot overflow.
/// </summary>
internal sealed class Ruler
{
    // Boxes left by an earlier radius are widened to whole units. This many bits keep that growth small.
    private const int LeastUnitBits = 10;
    private const int LeastMultiplierBits = 24, MostMultiplierBits = 48;

    private readonly BigInteger floatingUnit;
    private readonly double floatingStep;

    public Ruler(Rational radius, int dimension, int coordinateBits)
    {
        Unit = radius.Denominator << Math.Max(0, LeastUnitBits - Integers.Bits(radius.Denominator));
        Radius = (radius * Unit).Numerator;
        floatingUnit = Unit << coordinateBits;
        floatingStep = Doubles.Quotient(1, floatingUnit);

        // The largest number met is a sum over the rows of a multiplier times a face.
        int sumBits = Integers.Bits((floatingUnit + Radius) * dimension) + 1;
        WordBits = sumBits + LeastMultiplierBits < 64 ? 64
            : sumBits + LeastMultiplierBits < 128 && coordinateBits <= Sites.Site.NarrowBits ? 128
            : int.MaxValue;
        MultiplierBits = Math.Min(MostMultiplierBits, WordBits - 1 - sumBits);
    }

    /// <summary>Units in a length of one.</summary>
    public BigInteger Unit { get; }

    /// <summary>The radius, in units.</summary>
    public BigInteger Radius { get; }

    /// <summary>64, 128, or more where big integers are needed.</summary>
    public int WordBits { get; }

    /// <summary>Multipliers up to 2^MultiplierBits cannot overflow.</summary>
    public int MultiplierBits { get; }

    /// <summary>A length in units, as the region's floating-point code measures it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Approximate<T>(T length)
        where T : IBinaryInteger<T> => typeof(T) == typeof(BigInteger)
        ? Doubles.Quotient(BigInteger.CreateTruncating(length), floatingUnit)
        : double.CreateTruncating(length) * floatingStep;
}
