using System.Buffers;
using System.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Text;

internal enum CellKind
{
    Blank,

    /// <summary>What stands in the place of a number: NA, #DIV/0!, &lt;5, x, a dash, dots.</summary>
    Mark,

    /// <summary>A number, or something meant as one, such as 5%, $5, (5), 12* or 1/0.</summary>
    Number,
    Word,
}

/// <summary>What a single cell is, in any locale, and how text is made safe to write as one.</summary>
internal static class Cell
{
    /// <summary>The text of a workbook's cell whose formula has no stored value.</summary>
    public const string UncomputedFormula = "#FORMULA!";

    /// <summary>No number that people decorate is longer, so longer cells are not decoded to look.</summary>
    private const int LongestDecorated = 100;

    private const string Decorations = "()%$€£¥-−~≈*†‡ \u00A0\u202F";

    private static readonly SearchValues<byte> Punctuation = SearchValues.Create(".-*:?/_"u8);

    public static CellKind Kind(ReadOnlySpan<byte> cell)
    {
        if (cell.IsEmpty)
        {
            return CellKind.Blank;
        }

        if (IsNumber(cell))
        {
            return CellKind.Number;
        }

        return IsMark(cell) ? CellKind.Mark : CellKind.Word;
    }

    /// <summary>Whether a cell stands for no value, even in a column of text.</summary>
    public static bool IsMissing(ReadOnlySpan<byte> cell) =>
        cell.IsEmpty || IsOneOf(cell, "na|n/a|nan|<na>|null"u8) || StartsWithError(cell);

    /// <summary>Whether a text starts with a spreadsheet's error value. In every language those are #, capitals, and ! or ?.</summary>
    public static bool StartsWithError(ReadOnlySpan<byte> text)
    {
        if (text is not [(byte)'#', _, ..])
        {
            // LibreOffice's own errors, such as Err:502.
            return text.StartsWith("Err:"u8);
        }

        int end = text.IndexOfAny(" \t"u8);
        ReadOnlySpan<byte> word = end < 0 ? text : text[..end];
        bool hasErrorForm = word is [_, _, _, .., (byte)'!' or (byte)'?'] && !word.ContainsAnyInRange((byte)'a', (byte)'z');
        return hasErrorForm || IsOneOf(word, "#N/A|#NA|#NV|#N/D|#N/B|#GETTING_DATA"u8);
    }

    public static bool IsInfinite(ReadOnlySpan<byte> cell) => IsOneOf(cell.TrimStart("+-"u8), "inf|infinity|∞"u8);

    /// <summary>Whether a cell is like &lt;5 or ≥100, which hides a count or names a class.</summary>
    public static bool IsBound(ReadOnlySpan<byte> cell)
    {
        int signLength = cell switch
        {
            [(byte)'<' or (byte)'>', ..] => 1,
            [0xE2, 0x89, 0xA4 or 0xA5, ..] => 3, // ≤ or ≥.
            _ => 0,
        };
        return signLength > 0 && IsNumber(cell[signLength..].TrimStart("= "u8));
    }

    /// <summary>Whether a cell is a code such as 007, whose zeros no count would have.</summary>
    public static bool IsZeroPadded(ReadOnlySpan<byte> cell) =>
        cell is [(byte)'0', _, ..] && !cell.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    /// <summary>A cell up to its percent sign and the space before that.</summary>
    public static ReadOnlySpan<byte> WithoutPercent(ReadOnlySpan<byte> cell) => cell switch
    {
        [.. var number, 0xC2, 0xA0, (byte)'%'] => number, // A no-break space.
        [.. var number, 0xE2, 0x80, 0xAF, (byte)'%'] => number, // A narrow one.
        [.. var number, (byte)'%'] => number.TrimEnd((byte)' '),
        _ => cell,
    };

    /// <summary>Text as a cell: quoted where it must be, and behind an apostrophe where it could become a formula.</summary>
    public static string Escape(string text, byte separator, bool quote = false)
    {
        if (CouldBeFormula(text))
        {
            text = $"'{text}";
        }

        bool needsQuotes = quote || text.Any(c => c is ',' or ';' or '\t' or '"' or '\r' or '\n' || c == separator);
        return needsQuotes ? InQuotes(text) : text;
    }

    /// <summary>A text in quotes, with its own quotes doubled.</summary>
    public static string InQuotes(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>Whether a spreadsheet might evaluate this text.</summary>
    private static bool CouldBeFormula(string text)
    {
        if (text.TrimStart() is not ['=' or '+' or '-' or '@', ..])
        {
            return false;
        }

        // A signed decimal is harmless, with either mark. But -1/2 would be evaluated, so its slash is made unreadable.
        string asDecimal = text.Replace(',', '.').Replace('/', '?');
        return NumberParser.Parse(Encoding.UTF8.GetBytes(asDecimal), (byte)'.', out _) != NumberFault.None;
    }

    private static bool IsNumber(ReadOnlySpan<byte> cell)
    {
        if (!cell.ContainsAnyInRange((byte)'0', (byte)'9') || IsPeriod(cell))
        {
            return false;
        }

        if (NumberParser.Parse(cell, (byte)'.', out _) != NumberFault.NotANumber)
        {
            return true;
        }

        if (cell.Length > LongestDecorated || char.IsAsciiLetter((char)cell[0]))
        {
            return NumberParser.Parse(cell, (byte)',', out _) != NumberFault.NotANumber;
        }

        ReadOnlySpan<char> text = WithoutFlag(Encoding.UTF8.GetString(cell));
        byte[] bare = Encoding.UTF8.GetBytes(text.Trim(Decorations).ToString());
        return GroupedNumbers.Reads(bare, (byte)'.') || GroupedNumbers.Reads(bare, (byte)',');
    }

    /// <summary>Drops the letter with which statistical offices flag a figure: "12 p", "12 [e]", "12(r)".</summary>
    private static ReadOnlySpan<char> WithoutFlag(ReadOnlySpan<char> text) => text switch
    {
        [.. var figure, ' ', >= 'a' and <= 'z'] => figure,
        [.. var figure, '[' or '(', >= 'A' and <= 'z', ']' or ')'] => figure,
        _ => text,
    };

    /// <summary>Whether a cell is a period that could pass for a fraction: 2019/20, 2019/2020 or 2019/03.</summary>
    private static bool IsPeriod(ReadOnlySpan<byte> cell)
    {
        bool isSplitYear = cell.Length is 7 or 9 && cell[4] == '/';
        if (!isSplitYear || !int.TryParse(cell[..4], out int year) || !Years.Contains(year))
        {
            return false;
        }

        if (!int.TryParse(cell[5..], out int second))
        {
            return false;
        }

        if (cell.Length == 9)
        {
            return second == year + 1;
        }

        bool isNextYear = second == (year + 1) % 100;
        bool isMonth = second is >= 1 and <= 12;
        return isNextYear || isMonth;
    }

    private static bool IsMark(ReadOnlySpan<byte> cell)
    {
        bool isPunctuation = !cell.ContainsAnyExcept(Punctuation);
        bool isFlag = cell is [(byte)'[' or (byte)'(', >= (byte)'A' and <= (byte)'z', (byte)']' or (byte)')'];
        return isPunctuation || isFlag || IsMissing(cell) || IsBound(cell) || IsInfinite(cell)
            || IsOneOf(cell, "x|xx|xxx|×|–|—|−|…|·|†|‡|###|none|nil|n.a.|n.a|n.d.|n.p.|k.a.|(na)|missing"u8)
            || IsOneOf(cell, "supp|suppressed|confidential|redacted|withheld"u8);
    }

    /// <summary>Whether a cell is in a list with bars between its words. The case of ASCII words does not matter.</summary>
    private static bool IsOneOf(ReadOnlySpan<byte> cell, ReadOnlySpan<byte> words)
    {
        foreach (Range word in words.Split((byte)'|'))
        {
            if (cell.SequenceEqual(words[word]) || Ascii.EqualsIgnoreCase(cell, words[word]))
            {
                return true;
            }
        }

        return false;
    }
}
