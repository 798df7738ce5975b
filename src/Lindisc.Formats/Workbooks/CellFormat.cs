using System.Buffers;
using System.Text;

namespace Lindisc.Formats.Workbooks;

internal enum FormatKind
{
    Plain,
    Percent,

    /// <summary>A whole number with leading zeros, such as a postal code.</summary>
    Code,

    /// <summary>A day, with or without a time.</summary>
    Date,
    TimeOfDay,

    /// <summary>Hours that run past 24.</summary>
    Duration,
}

/// <summary>What a style says about the meaning of a cell (ECMA-376, part 1, 18.8.30–31).</summary>
/// <param name="Kind">What its number format shows.</param>
/// <param name="Digits">The length of a code.</param>
/// <param name="Indent">The level by which its text is indented.</param>
internal readonly record struct CellFormat(FormatKind Kind, int Digits = 0, int Indent = 0)
{
    private static readonly SearchValues<char> DatePartsAndDigits = SearchValues.Create("ymdhs[0#?");

    /// <summary>A format that is known by its number alone. Those from 27 to 36 and from 50 on are East Asian and Thai.</summary>
    public static CellFormat BuiltIn(int id) => new(id switch
    {
        9 or 10 or 67 or 68 => FormatKind.Percent,
        (>= 18 and <= 21) or 32 or 33 or 45 or 47 or 75 or 76 or 78 or 80 => FormatKind.TimeOfDay,
        46 or 79 => FormatKind.Duration,
        (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => FormatKind.Date,
        _ => FormatKind.Plain,
    });

    public static CellFormat Parse(string code)
    {
        string symbols = Symbols(code.ToLowerInvariant());
        if (symbols.Contains('%'))
        {
            return new CellFormat(FormatKind.Percent);
        }

        if (symbols.Length > 1 && !symbols.AsSpan().ContainsAnyExcept('0'))
        {
            return new CellFormat(FormatKind.Code, symbols.Length);
        }

        // In a time, zeros follow the seconds. Placeholders before any part of a date belong to a number with a unit: 0.0 m.
        int first = symbols.AsSpan().IndexOfAny(DatePartsAndDigits);
        if (first < 0 || symbols[first] is '0' or '#' or '?')
        {
            return new CellFormat(FormatKind.Plain);
        }

        if (symbols.Contains('['))
        {
            return new CellFormat(FormatKind.Duration);
        }

        bool timeAlone = symbols.AsSpan().ContainsAny('h', 's') && !symbols.AsSpan().ContainsAny('y', 'd');
        return new CellFormat(timeAlone ? FormatKind.TimeOfDay : FormatKind.Date);
    }

    /// <summary>The section for positive numbers, without literals, colours and locales. Elapsed time, as in [h], leaves a [.</summary>
    private static string Symbols(string code)
    {
        StringBuilder symbols = new();
        for (int at = 0; at < code.Length && code[at] != ';'; at++)
        {
            switch (code[at])
            {
                case '"':
                    at = Closing(code, at, '"');
                    break;
                case '[':
                    int end = Closing(code, at, ']');
                    if (end > at + 1 && !code.AsSpan((at + 1)..end).ContainsAnyExcept("hms"))
                    {
                        symbols.Append('[');
                    }

                    at = end;
                    break;
                case '\\' or '_' or '*':
                    // The next character is shown, left room for or repeated.
                    at++;
                    break;
                case not (' ' or '-' or '(' or ')'):
                    symbols.Append(code[at]);
                    break;
            }
        }

        return symbols.ToString();
    }

    private static int Closing(string code, int opening, char mark)
    {
        int end = code.IndexOf(mark, opening + 1);
        return end < 0 ? code.Length : end;
    }
}
