using Lindisc.Formats.Grids;

namespace Lindisc.Formats.Workbooks;

internal enum TokenKind
{
    /// <summary>An operator, a bracket, a blank, or any other single character.</summary>
    Symbol,
    Number,

    /// <summary>A text in quotes, or a truth value.</summary>
    Literal,

    /// <summary>A word before an opening parenthesis.</summary>
    Function,

    /// <summary>A reference to cells of the formula's own sheet.</summary>
    OwnCells,

    /// <summary>A reference to cells of another sheet or workbook.</summary>
    OtherCells,

    /// <summary>A defined name, a table's column, or any other word.</summary>
    Name,
}

/// <summary>A piece of a formula. For a reference, the text is only what stands before the cells, such as 'Table 1'!.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, CellReference Reference = default)
{
    public bool Calls(string function) => Kind == TokenKind.Function && Text.Equals(function, StringComparison.OrdinalIgnoreCase);
}

/// <summary>
/// Splits a formula (ECMA-376, part 1, 18.17) into tokens. It accepts any text and loses no character, since the references of a
/// formula must be found and moved even if the rest is not understood.
/// </summary>
internal sealed class FormulaLexer(string text, string sheetName)
{
    private int at;

    public static Token[] Split(string text, string sheetName)
    {
        FormulaLexer lexer = new(text, sheetName);
        List<Token> tokens = [];
        while (lexer.at < text.Length)
        {
            tokens.Add(lexer.Next());
        }

        return [.. tokens];
    }

    private static bool IsInWord(char c) => char.IsLetterOrDigit(c) || c is '_' or '.' or '$' or '\\' || c > 127;

    private Token Next()
    {
        int start = at;
        if (text[at] is '"' or '[')
        {
            at = text[at] == '"' ? QuoteEnd(at) : BracketEnd(at);

            // In [1]Sheet!A1 the brackets name another workbook, and elsewhere the column of a table.
            if (text[start] == '[' && Is(WordEnd(at), '!'))
            {
                return AfterSheet(start, WordEnd(at));
            }

            return new Token(text[start] == '"' ? TokenKind.Literal : TokenKind.Name, text[start..at]);
        }

        int end = text[at] == '\'' ? QuoteEnd(at) : WordEnd(at);
        if (end == start)
        {
            at++;
            return new Token(TokenKind.Symbol, text[start..at]);
        }

        if (Is(end, '!'))
        {
            return AfterSheet(start, end);
        }

        if (!Is(end, '(') && TryReference(out CellReference reference))
        {
            return new Token(TokenKind.OwnCells, "", reference);
        }

        return Word(start, end);
    }

    private Token Word(int start, int end)
    {
        bool isNumber = char.IsAsciiDigit(text[start]) || text[start] == '.';
        bool hasSignedExponent = isNumber && text[end - 1] is 'E' or 'e' && (Is(end, '+') || Is(end, '-'));
        at = hasSignedExponent ? WordEnd(end + 1) : end;
        string word = text[start..at];
        TokenKind kind = word switch
        {
            _ when isNumber => TokenKind.Number,
            _ when Is(at, '(') => TokenKind.Function,
            "TRUE" or "FALSE" => TokenKind.Literal,
            _ => TokenKind.Name,
        };
        return new Token(kind, word);
    }

    /// <summary>Reads what follows the name of a sheet and its exclamation mark.</summary>
    private Token AfterSheet(int start, int mark)
    {
        at = mark + 1;
        string prefix = text[start..at];
        if (!TryReference(out CellReference reference))
        {
            return new Token(TokenKind.Name, prefix);
        }

        string name = prefix is ['\'', .. var quoted, '\'', '!'] ? quoted.Replace("''", "'", StringComparison.Ordinal) : prefix[..^1];
        bool isOwn = name.Equals(sheetName, StringComparison.OrdinalIgnoreCase);
        return new Token(isOwn ? TokenKind.OwnCells : TokenKind.OtherCells, prefix, reference);
    }

    /// <summary>Reads a range if there is one, or else one cell. In A1:Sheet!B2 and A1:LOG10(…), the second word is no corner.</summary>
    private bool TryReference(out CellReference reference)
    {
        int firstEnd = WordEnd(at);
        int secondEnd = Is(firstEnd, ':') ? WordEnd(firstEnd + 1) : firstEnd;
        foreach (int end in (ReadOnlySpan<int>)[secondEnd, firstEnd])
        {
            if (!Is(end, '!') && !Is(end, '(') && CellReference.TryParse(text.AsSpan(at..end), out reference))
            {
                at = end;
                return true;
            }
        }

        reference = default;
        return false;
    }

    private bool Is(int place, char c) => place < text.Length && text[place] == c;

    private int WordEnd(int start)
    {
        int end = start;
        while (end < text.Length && IsInWord(text[end]))
        {
            end++;
        }

        return end;
    }

    /// <summary>The place after a closing quote. A doubled quote does not close.</summary>
    private int QuoteEnd(int opening)
    {
        char quote = text[opening];
        int closing = text.IndexOf(quote, opening + 1);
        while (closing >= 0 && Is(closing + 1, quote))
        {
            closing = text.IndexOf(quote, closing + 2);
        }

        return closing < 0 ? text.Length : closing + 1;
    }

    private int BracketEnd(int opening)
    {
        int depth = 1;
        int end = opening + 1;
        for (; end < text.Length && depth > 0; end++)
        {
            depth += text[end] switch { '[' => 1, ']' => -1, _ => 0 };
        }

        return end;
    }
}
