using System.Globalization;
using System.Numerics;
using System.Text;

namespace Lindisc.Cli.Output;

/// <summary>Numbers, vectors and tables as people read them.</summary>
internal static class Display
{
    private const int ShownEntries = 16;

    /// <summary>The exact value, with a decimal beside a fraction: <c>20/19 ≈ 1.05263</c>.</summary>
    public static string Number(Rational value)
    {
        string rounded = Decimal(value);
        return value.IsInteger ? value.ToString() : $"{value} {(IsExact(value, rounded) ? '=' : '≈')} {rounded}";
    }

    /// <summary>As <see cref="Number"/>, but only the decimal where the fraction is too long to say anything.</summary>
    public static string Error(Rational value) => value.ToString().Length <= 24 ? Number(value) : $"about {Decimal(value)}";

    /// <summary>Six significant digits, also beyond the range of a double.</summary>
    public static string Decimal(Rational value)
    {
        int exponent = value.Sign == 0
            ? 0
            : (int)Math.Floor(BigInteger.Log10(BigInteger.Abs(value.Numerator)) - BigInteger.Log10(value.Denominator));
        if (Math.Abs(exponent) < 300)
        {
            return value.ToDouble().ToString("g6", CultureInfo.InvariantCulture);
        }

        BigInteger power = BigInteger.Pow(10, Math.Abs(exponent));
        return string.Create(
            CultureInfo.InvariantCulture, $"{(exponent > 0 ? value / power : value * power).ToDouble():g6}e{exponent:+0;-0}");
    }

    public static string Vector<T>(IReadOnlyList<T> entries) => entries.Count <= ShownEntries
        ? $"({string.Join(", ", entries)})"
        : $"({string.Join(", ", entries.Take(ShownEntries - 4))}, … {entries.Count} entries in all)";

    /// <summary>Rows with their columns aligned.</summary>
    public static string Table(IReadOnlyList<string[]> rows)
    {
        int[] widths = [.. Enumerable.Range(0, rows[0].Length).Select(k => rows.Max(row => row[k].Length))];
        return string.Join('\n',
            rows.Select(row => Printable(string.Join("  ", row.Select((cell, k) => cell.PadRight(widths[k]))).TrimEnd())));
    }

    /// <summary>Masks the control characters in users' text, but for tabs and line ends.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c is not ('\t' or '\n') ? '?' : c));

    /// <summary>Writes a vector exactly, one entry a line.</summary>
    public static void WriteColumn<T>(Stream stream, IEnumerable<T> entries)
    {
        using StreamWriter writer = new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        foreach (T entry in entries)
        {
            writer.Write($"{entry}\n");
        }
    }

    private static bool IsExact(Rational value, string rounded) =>
        rounded.Length < 12 && !rounded.Contains('e') && Rational.Parse(rounded) == value;
}
