using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Lindisc.Numbers;

/// <summary>
/// The decimal with the fewest digits that reads back as a given float, and of those the nearest. It is what programs print.
/// </summary>
internal static class ShortestDecimal
{
    /// <summary>Seventeen digits tell any two doubles apart, so a double's interval holds a whole number once it has one more.</summary>
    private const int LeastScaledDigits = 17;

    /// <summary>Four times a mantissa has 55 bits, and 10²¹ has 70, so their product fits 128.</summary>
    private const int MostPlaces = 21;

    /// <summary>A sign, 17 digits, a point and an exponent fit with room to spare.</summary>
    private const int LongestText = 32;

    /// <summary>The decimal logarithm of 2.</summary>
    private const double DigitsPerBit = 0.3010299956639812;

    private const int FractionBits = 52, ExponentBias = 1023 + FractionBits;

    private static readonly UInt128[] PowersOfTen = [.. Enumerable.Range(0, MostPlaces + 1).Select(k => (UInt128)BigInteger.Pow(10, k))];

    /// <summary>For a finite double. Printing and parsing would do, but take several times as long, and a frame has millions.</summary>
    public static WrittenNumber Of(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(Math.Abs(value));
        int exponent = (int)(bits >> FractionBits) - ExponentBias;
        int places = LeastScaledDigits - (int)Math.Floor((exponent + FractionBits) * DigitsPerBit);
        if (value == 0)
        {
            return new WrittenNumber(0, 0);
        }

        if (exponent >= 0 || places > MostPlaces)
        {
            return ByPrinting(value);
        }

        // All that reads back as the value lies within half a step of it. Below a power of two the steps are half as long.
        ulong fraction = (ulong)bits & ((1UL << FractionBits) - 1);
        UInt128 scaled = (UInt128)(4 * (fraction | (1UL << FractionBits))) * PowersOfTen[places];
        UInt128 low = scaled - (fraction == 0 ? PowersOfTen[places] : 2 * PowersOfTen[places]);
        UInt128 high = scaled + (2 * PowersOfTen[places]);

        // An end has more digits than the value itself, so whether it counts never matters.
        int shift = 2 - exponent;
        ulong least = (ulong)(low >> shift) + 1;
        ulong greatest = (ulong)(high >> shift);
        ulong unit = 1;
        DropDigits(100_000_000, 8);
        DropDigits(10_000, 4);
        DropDigits(10, 1);

        (ulong below, ulong rest) = Math.DivRem((ulong)(scaled >> shift), unit);
        if ((2 * rest == unit || unit == 1) && least != greatest)
        {
            // It may lie just between two decimals, and the runtime's choice is the one to match.
            return ByPrinting(value);
        }

        long digits = (long)Math.Clamp(2 * rest > unit ? below + 1 : below, least, greatest);
        return new WrittenNumber(value < 0 ? -digits : digits, -places);

        // Inlined, it divides by constants.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void DropDigits(ulong power, int count)
        {
            while ((least + power - 1) / power <= greatest / power)
            {
                least = (least + power - 1) / power;
                greatest /= power;
                unit *= power;
                places -= count;
            }
        }
    }

    /// <summary>For a finite float of any width.</summary>
    public static WrittenNumber ByPrinting<T>(T value)
        where T : IUtf8SpanFormattable
    {
        Span<byte> text = stackalloc byte[LongestText];
        value.TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
        NumberFault fault = NumberParser.Parse(text[..length], (byte)'.', out WrittenNumber number);
        Debug.Assert(fault == NumberFault.None, "A finite float prints as a number.");
        return number;
    }
}
