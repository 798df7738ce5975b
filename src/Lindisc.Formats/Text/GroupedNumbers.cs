using Lindisc.Numbers;

namespace Lindisc.Formats.Text;

/// <summary>Reads numbers that have thousands separators, such as 1,234.5 or 1 234,5.</summary>
internal static class GroupedNumbers
{
    /// <summary>The longest number that is read with thousands separators.</summary>
    private const int LongestGrouped = 100;

    private const int GroupDigits = 3;

    /// <summary>Points, commas, apostrophes and spaces of all widths.</summary>
    private const string GroupSeparators = ".,'\u2019 \u00A0\u202F\u2009";

    /// <summary>Whether a cell is a number with this decimal mark, in groups or not.</summary>
    public static bool Reads(ReadOnlySpan<byte> cell, byte mark) =>
        NumberParser.Parse(cell, mark, out _) == NumberFault.None || TryParse(cell, mark, out _);

    /// <summary>Reads a number whose whole part is in groups of three, set apart by the other mark, spaces or apostrophes.</summary>
    public static bool TryParse(ReadOnlySpan<byte> cell, byte mark, out WrittenNumber number)
    {
        number = default;
        if (cell.Length > LongestGrouped || cell is not [.., >= (byte)'0' and <= (byte)'9'])
        {
            return false;
        }

        int at = cell.IndexOfAnyInRange((byte)'0', (byte)'9');
        int leading = DigitsAt(cell, at);

        // None of 0,123 and 1234,567 and .123 456 is in groups.
        if (cell[at] == '0' || leading > GroupDigits || cell[..at].Contains(mark))
        {
            return false;
        }

        at += leading;
        Span<byte> plain = stackalloc byte[LongestGrouped];
        cell[..at].CopyTo(plain);
        int length = at;
        ReadOnlySpan<byte> separator = cell.Slice(at, GroupSeparatorLength(cell[at..], mark));
        int gap = separator.Length;

        // A number keeps to one separator, so the comma in 1 234,567 marks decimals.
        while (gap > 0 && cell[at..].StartsWith(separator))
        {
            if (DigitsAt(cell, at + gap) != GroupDigits)
            {
                return false;
            }

            cell.Slice(at + gap, GroupDigits).CopyTo(plain[length..]);
            length += GroupDigits;
            at += gap + GroupDigits;
        }

        if (gap == 0 || (at < cell.Length && cell[at] != mark))
        {
            return false;
        }

        cell[at..].CopyTo(plain[length..]);
        return NumberParser.Parse(plain[..(length + cell.Length - at)], mark, out number) == NumberFault.None;
    }

    /// <summary>A decimal number with the thousands separators of an old text, if that has any: 1235 like "1,234" is "1,235".</summary>
    public static string GroupLike(string old, string number, char mark)
    {
        int firstDigit = Math.Max(0, old.AsSpan().IndexOfAnyInRange('0', '9'));
        int lastDigit = Math.Max(0, old.AsSpan().LastIndexOfAnyInRange('0', '9'));
        char separator = old[firstDigit..lastDigit].FirstOrDefault(c => c != mark && GroupSeparators.Contains(c));
        if (separator == default || number.Contains('/'))
        {
            return number;
        }

        int start = number.StartsWith('-') ? 1 : 0;
        int end = number.Contains(mark) ? number.IndexOf(mark) : number.Length;
        for (int at = end - GroupDigits; at > start; at -= GroupDigits)
        {
            number = number.Insert(at, separator.ToString());
        }

        return number;
    }

    private static int DigitsAt(ReadOnlySpan<byte> cell, int at)
    {
        int length = cell[at..].IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        return length < 0 ? cell.Length - at : length;
    }

    private static int GroupSeparatorLength(ReadOnlySpan<byte> text, byte mark) => text switch
    {
        [(byte)'.' or (byte)',' or (byte)' ' or (byte)'\'', ..] when text[0] != mark => 1,
        [0xC2, 0xA0, ..] => 2, // A no-break space.
        [0xE2, 0x80, 0xAF or 0x89 or 0x99, ..] => 3, // A narrow or thin space, or a curly apostrophe.
        _ => 0,
    };
}
