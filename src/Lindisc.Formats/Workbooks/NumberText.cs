using System.Globalization;

namespace Lindisc.Formats.Workbooks;

/// <summary>Writes a number for a cell that stores it as text.</summary>
internal static class NumberText
{
    private const int GroupDigits = 3;

    /// <summary>Points, commas, apostrophes and spaces of all widths.</summary>
    private const string GroupSeparators = ".,'\u2019 \u00A0\u202F\u2009";

    /// <summary>A number in the form of an old text: 1235 like "1,234 %" is "1,235 %". Null if the old text has no digit.</summary>
    public static string? Like(string old, Rational value, char decimalMark)
    {
        int lastDigit = old.AsSpan().LastIndexOfAnyInRange('0', '9');
        if (lastDigit < 0)
        {
            return null;
        }

        string[] parts = Decimal(Rational.Abs(value)).Split('.');
        string whole = parts[0];
        int firstDigit = old.AsSpan().IndexOfAnyInRange('0', '9');
        char separator = old[firstDigit..lastDigit].FirstOrDefault(c => c != decimalMark && GroupSeparators.Contains(c));
        for (int at = whole.Length - GroupDigits; at > 0 && separator != default; at -= GroupDigits)
        {
            whole = whole.Insert(at, separator.ToString());
        }

        string sign = value.Sign < 0 ? "-" : "";
        string fraction = parts.Length > 1 ? decimalMark + parts[1] : "";
        return sign + whole + fraction + old[(lastDigit + 1)..];
    }

    /// <summary>A number such as 1/3 has no finite decimal, and gets the digits of a double.</summary>
    private static string Decimal(Rational value)
    {
        string exact = value.ToDecimalString();
        return exact.Contains('/') ? value.ToDouble().ToString("0.###############", CultureInfo.InvariantCulture) : exact;
    }
}
