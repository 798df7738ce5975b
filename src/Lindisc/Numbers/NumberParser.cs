using System.Globalization;
using System.Text;

namespace Lindisc.Numbers;

/// <summary>Why a text is not an acceptable number.</summary>
internal enum NumberFault
{
    None,
    NotANumber,
    ZeroDenominator,
    TooManyDigits,
    ExponentTooLarge,
}

/// <summary>Reads integers, decimals, exponent forms and p/q from UTF-8, exactly.</summary>
internal static class NumberParser
{
    public static NumberFault Parse(ReadOnlySpan<byte> text, byte decimalMark, out WrittenNumber number)
    {
        NumberFault fault = ParseDecimal(text, decimalMark, out number);
        int slash = fault == NumberFault.None ? -1 : text.IndexOf((byte)'/');
        if (slash < 0)
        {
            return fault;
        }

        if ((fault = ParseDecimal(text[..slash].TrimEnd((byte)' '), decimalMark, out WrittenNumber top)) != 0
            || (fault = ParseDecimal(text[(slash + 1)..].TrimStart((byte)' '), decimalMark, out WrittenNumber bottom)) != 0)
        {
            return fault;
        }

        Rational denominator = bottom.Value;
        if (denominator.Sign == 0)
        {
            return NumberFault.ZeroDenominator;
        }

        number = new WrittenNumber(top.Value / denominator);
        return NumberFault.None;
    }

    public static string Explain(NumberFault fault, string text)
    {
        string shown = Quote(text);
        return fault switch
        {
            NumberFault.ZeroDenominator => $"{shown} has a zero denominator",
            NumberFault.TooManyDigits => $"{shown} is past the limit of {Limits.Digits} digits",
            NumberFault.ExponentTooLarge => $"the exponent of {shown} is past the limit of {Limits.Exponent}",
            _ => $"{shown} is not a number",
        };
    }

    /// <summary>Users' text, shortened and without control characters, fit for a message.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 40 ? "…" : "")}'";

    private static NumberFault ParseDecimal(ReadOnlySpan<byte> text, byte decimalMark, out WrittenNumber number)
    {
        number = default;
        bool negative = TakeSign(ref text);
        long mantissa = 0;
        bool fits = true;
        int at = 0, mark = -1;
        for (; at < text.Length; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9)
            {
                fits &= mantissa < long.MaxValue / 10;
                mantissa = (mantissa * 10) + digit;
            }
            else if (text[at] == decimalMark && mark < 0)
            {
                mark = at;
            }
            else
            {
                break;
            }
        }

        int exponent = 0;
        NumberFault fault = at == (mark < 0 ? 0 : 1) ? NumberFault.NotANumber
            : at < text.Length ? ParseExponent(text[at..], out exponent)
            : NumberFault.None;
        if (fault != NumberFault.None || at > Limits.Digits)
        {
            return fault == NumberFault.None ? NumberFault.TooManyDigits : fault;
        }

        exponent -= mark < 0 ? 0 : at - mark - 1;
        if (!fits)
        {
            number = ParseLong(text[..at], negative, exponent);
            return NumberFault.None;
        }

        for (; exponent < 0 && mantissa % 10 == 0; exponent++)
        {
            mantissa /= 10;
        }

        number = new WrittenNumber(negative ? -mantissa : mantissa, mantissa == 0 ? 0 : exponent);
        return NumberFault.None;
    }

    private static WrittenNumber ParseLong(ReadOnlySpan<byte> digits, bool negative, int exponent)
    {
        string plain = string.Concat(Encoding.ASCII.GetString(digits).Where(char.IsAsciiDigit));
        BigInteger mantissa = BigInteger.Parse(plain, CultureInfo.InvariantCulture);
        return new WrittenNumber(WrittenNumber.Decimal(negative ? -mantissa : mantissa, exponent));
    }

    private static NumberFault ParseExponent(ReadOnlySpan<byte> text, out int exponent)
    {
        exponent = 0;
        ReadOnlySpan<byte> digits = text[1..];
        bool negative = TakeSign(ref digits);
        if ((text[0] | 0x20) != 'e' || digits.IsEmpty || digits.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            return NumberFault.NotANumber;
        }

        foreach (byte digit in digits)
        {
            if ((exponent = (exponent * 10) + digit - '0') > Limits.Exponent)
            {
                return NumberFault.ExponentTooLarge;
            }
        }

        exponent = negative ? -exponent : exponent;
        return NumberFault.None;
    }

    private static bool TakeSign(ref ReadOnlySpan<byte> text)
    {
        if (text.IsEmpty || (uint)(text[0] - '0') <= 9)
        {
            return false;
        }

        int length = text[0] is (byte)'-' or (byte)'+' ? 1 : text.StartsWith("−"u8) ? 3 : 0;
        bool negative = length > 0 && text[0] != '+';
        text = text[length..];
        return negative;
    }
}
