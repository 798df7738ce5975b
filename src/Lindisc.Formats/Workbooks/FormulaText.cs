namespace Lindisc.Formats.Workbooks;

/// <summary>The text of a formula, which is parsed once however many cells share it.</summary>
internal sealed class FormulaText
{
    public FormulaText(string text, string sheetName)
    {
        Tokens = FormulaLexer.Split(text, sheetName);
        Tree = FormulaParser.Parse(Tokens);
        HasSubtotal = Tokens.Any(token => token.Calls("SUBTOTAL"));
        NamesOtherSheets = Tokens.Any(token => token.Kind == TokenKind.OtherCells);

        // The formula of a what-if table has no text.
        HidesItsCells = text.Length == 0
            || Tokens.Any(token => token.Kind == TokenKind.Name || token.Calls("INDIRECT") || token.Calls("OFFSET") || token.Text == ":");
    }

    public IReadOnlyList<Token> Tokens { get; }

    public Expression? Tree { get; }

    /// <summary>Whether it calls SUBTOTAL anywhere, so that other calls of SUBTOTAL leave its cell out.</summary>
    public bool HasSubtotal { get; }

    public bool NamesOtherSheets { get; }

    /// <summary>Whether it may use cells that it does not name, through a defined name, a table's column or a computed range.</summary>
    public bool HidesItsCells { get; }
}
