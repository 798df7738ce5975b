using System.Globalization;
using Lindisc.Formats.Grids;

namespace Lindisc.Formats.Workbooks;

/// <summary>A formula, or a part of one.</summary>
internal abstract record Expression
{
    internal sealed record Constant(Rational Value) : Expression;

    internal sealed record Cells(CellReference Reference) : Expression;

    /// <summary>Operators of one rank, applied from left to right. A list keeps the tree of A1+A2+…+A900 shallow.</summary>
    internal sealed record Chain(Expression First, IReadOnlyList<(char Operator, Expression Operand)> Steps) : Expression;

    /// <summary>A call of a function, whose name is in capitals.</summary>
    internal sealed record Call(string Function, IReadOnlyList<Expression> Arguments) : Expression;

    /// <summary>SUBTOTAL with the code 9 or 109, both of which add up.</summary>
    internal sealed record Subtotal(bool SkipsAllHidden, IReadOnlyList<CellReference> References) : Expression;
}

/// <summary>Parses arithmetic on numbers, calls and the cells of the formula's own sheet, by recursive descent.</summary>
internal sealed class FormulaParser(Token[] tokens)
{
    /// <summary>Excel's own limit on nested functions. It also keeps a damaged formula from overflowing the stack.</summary>
    private const int DeepestNesting = 64;

    // The first arguments of SUBTOTAL that make it a sum.
    private const int SumCode = 9;
    private const int VisibleSumCode = 109;

    /// <summary>The binary operators, from the loosest. A sign binds tighter than all, so that -2^2 is 4 as in a spreadsheet.</summary>
    private static readonly string[] Ranks = ["+-", "*/", "^"];

    private int at;
    private int depth;

    /// <summary>The tree of a formula, or null if it has anything else, such as text, a comparison or another sheet's cell.</summary>
    public static Expression? Parse(IEnumerable<Token> formula)
    {
        Token[] tokens = [.. formula.Where(token => token.Kind != TokenKind.Symbol || !char.IsWhiteSpace(token.Text[0]))];
        FormulaParser parser = new(tokens);
        Expression? tree = parser.Chain(0);
        return parser.at == tokens.Length ? tree : null;
    }

    private static Expression.Subtotal? Subtotal(List<Expression> arguments)
    {
        CellReference[] references = [.. arguments.OfType<Expression.Cells>().Select(cells => cells.Reference)];
        if (arguments[0] is not Expression.Constant code || references.Length != arguments.Count - 1)
        {
            return null;
        }

        bool skipsAllHidden = code.Value == VisibleSumCode;
        return skipsAllHidden || code.Value == SumCode ? new Expression.Subtotal(skipsAllHidden, references) : null;
    }

    private Expression? Chain(int rank)
    {
        if (rank == Ranks.Length)
        {
            return Signed();
        }

        if (Chain(rank + 1) is not Expression first)
        {
            return null;
        }

        List<(char, Expression)> steps = [];
        while (Take(Ranks[rank]) is char symbol)
        {
            if (Chain(rank + 1) is not Expression operand)
            {
                return null;
            }

            steps.Add((symbol, operand));
        }

        return steps.Count == 0 ? first : new Expression.Chain(first, steps);
    }

    /// <summary>An operand with any signs before it, and a percent sign after it.</summary>
    private Expression? Signed()
    {
        bool isNegative = false;
        while (Take("+-") is char sign)
        {
            isNegative ^= sign == '-';
        }

        depth++;
        Expression? operand = depth <= DeepestNesting && at < tokens.Length ? Operand() : null;
        depth--;
        if (operand is null)
        {
            return null;
        }

        if (Take("%") is not null)
        {
            operand = new Expression.Chain(operand, [('/', new Expression.Constant(100))]);
        }

        return isNegative ? new Expression.Chain(new Expression.Constant(0), [('-', operand)]) : operand;
    }

    private Expression? Operand()
    {
        Token token = tokens[at];
        at++;
        switch (token.Kind)
        {
            case TokenKind.OwnCells:
                return new Expression.Cells(token.Reference);
            case TokenKind.Number:
                bool isNumber = double.TryParse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
                return isNumber && double.IsFinite(number) ? new Expression.Constant(StoredCell.Exact(number)) : null;
            case TokenKind.Function when Take("(") is not null && Arguments() is List<Expression> arguments:
                return token.Calls("SUBTOTAL") ? Subtotal(arguments) : new Expression.Call(token.Text.ToUpperInvariant(), arguments);
            case TokenKind.Symbol when token.Text == "(":
                Expression? inner = Chain(0);
                return Take(")") is null ? null : inner;
            default:
                return null;
        }
    }

    /// <summary>One or more arguments, and the closing parenthesis.</summary>
    private List<Expression>? Arguments()
    {
        List<Expression> arguments = [];
        do
        {
            if (Chain(0) is not Expression argument)
            {
                return null;
            }

            arguments.Add(argument);
        }
        while (Take(",") is not null);

        return Take(")") is null ? null : arguments;
    }

    /// <summary>Passes the next token if it is one of some symbols, and returns that symbol.</summary>
    private char? Take(string symbols)
    {
        if (at == tokens.Length || tokens[at] is not { Kind: TokenKind.Symbol, Text: [char symbol] } || !symbols.Contains(symbol))
        {
            return null;
        }

        at++;
        return symbol;
    }
}
