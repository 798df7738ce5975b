using System.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Delimited;

internal enum CellKind
{
    Blank,

    /// <summary>NA, NaN, #DIV/0! and the like.</summary>
    Missing,

    /// <summary>A number, or something meant as one, such as 5%, $5, (5) or 1/0.</summary>
    Number,
    Text,
}

/// <summary>What a single cell is, in any locale, and how text is made safe to write as one.</summary>
internal static class Cell
{
    public static CellKind Kind(ReadOnlySpan<byte> cell)
    {
        if (cell.IsEmpty)
        {
            return CellKind.Blank;
        }

        if (!cell.ContainsAnyInRange((byte)'0', (byte)'9') || cell[0] == '#')
        {
            return IsMissing(cell) || IsOneOf(cell.TrimStart("+-"u8), "|.|?|inf|infinity|none|∞|–|—"u8) ? CellKind.Missing : CellKind.Text;
        }

        if (NumberParser.Parse(cell, (byte)'.', out _) != NumberFault.NotANumber)
        {
            return CellKind.Number;
        }

        string bare = Encoding.UTF8.GetString(cell).Trim(['(', ')', '%', '$', '€', '£', '¥', '-', '−', ' ', '\u00A0']);
        return bare.All(c => char.IsDigit(c) || c is '.' or ',' or '\'' or '’' || char.IsWhiteSpace(c))
            || NumberParser.Parse(cell, (byte)',', out _) != NumberFault.NotANumber ? CellKind.Number : CellKind.Text;
    }

    /// <summary>Whether a cell stands for no value, even in a column of text.</summary>
    public static bool IsMissing(ReadOnlySpan<byte> cell) => IsOneOf(cell, "|na|n/a|nan|<na>|null"u8) || StartsWithError(cell);

    public static bool StartsWithError(ReadOnlySpan<byte> text) => text is [(byte)'#', _, ..] && (
        IsOneOf(text[..(text.IndexOfAny(" \t"u8) is int end and >= 0 ? end : text.Length)],
            "#N/A|#NA|#NV|#DIV/0!|#VALUE!|#WERT!|#REF!|#BEZUG!|#NAME?|#NUM!|#ZAHL!|#NULL!|#SPILL!|#CALC!|#ERROR!"u8));

    /// <summary>Whether a spreadsheet might evaluate this text.</summary>
    public static bool CouldBeFormula(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..]
        && NumberParser.Parse(Encoding.UTF8.GetBytes(text.Replace(',', '.').Replace('/', '?')), (byte)'.', out _) != NumberFault.None;

    /// <summary>Text as a cell: quoted where it must be, and behind an apostrophe where it could become a formula.</summary>
    public static string Escape(string text, byte separator, bool quote = false)
    {
        text = CouldBeFormula(text) ? $"'{text}" : text;
        return quote || text.Any(c => c is ',' or ';' or '\t' or '"' or '\r' or '\n' || c == separator)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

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
