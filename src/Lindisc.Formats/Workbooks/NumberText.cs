using System.Globalization;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>Writes a number for a cell that stores it as text.</summary>
internal static class NumberText
{
    /// <summary>A number in the form of an old text: 1235 like "1,234 %" is "1,235 %". Null if the old text has no digit.</summary>
    public static string? Like(string old, Rational value, char decimalMark)
    {
        int lastDigit = old.AsSpan().LastIndexOfAnyInRange('0', '9');
        if (lastDigit < 0)
        {
            return null;
        }

        string number = Decimal(value).Replace('.', decimalMark);
        return GroupedNumbers.GroupLike(old, number, decimalMark) + old[(lastDigit + 1)..];
    }

    /// <summary>A number such as 1/3 has no finite decimal, and gets the digits of a double.</summary>
    private static string Decimal(Rational value)
    {
        string exact = value.ToDecimalString();
        return exact.Contains('/') ? value.ToDouble().ToString("0.###############", CultureInfo.InvariantCulture) : exact;
    }
}
