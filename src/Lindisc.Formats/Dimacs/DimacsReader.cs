using System.Globalization;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Dimacs;

/// <summary>One reading of a monotone 3-CNF formula in DIMACS form. The column in an error counts words.</summary>
internal sealed class DimacsReader(Source source)
{
    private const int ClauseLength = 3;

    /// <summary>The place of CLAUSES in "p cnf VARIABLES CLAUSES".</summary>
    private const int ClauseCountColumn = 4;

    private readonly List<int[]> clauses = [];

    /// <summary>The variables, from 0, of the clause whose closing 0 has not come yet.</summary>
    private readonly List<int> openClause = [];
    private int line;

    public (int Variables, List<int[]> Clauses) Read()
    {
        using StreamReader text = new(new MemoryStream(source.Bytes.ToArray()));
        if (NextWords(text) is not string[] first)
        {
            throw source.Error("the input is empty");
        }

        Header header = ReadHeader(first);
        int lastClauseLine = line;
        while (NextWords(text) is string[] words)
        {
            lastClauseLine = line;
            for (int k = 0; k < words.Length; k++)
            {
                ReadLiteral(words[k], k + 1, header);
            }
        }

        if (openClause.Count > 0)
        {
            throw source.Error(lastClauseLine, null, "the last clause does not end in 0");
        }

        if (clauses.Count != header.Clauses)
        {
            throw source.Error(
                header.Line, ClauseCountColumn, $"the header declares {header.Clauses} clauses, and there are {clauses.Count}");
        }

        return (header.Variables, clauses);
    }

    private static int? ParseInteger(string word) =>
        int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value) ? value : null;

    /// <summary>The words of the next line that is neither blank nor a comment. Null at the end, which a % may mark.</summary>
    private string[]? NextWords(StreamReader text)
    {
        while (text.ReadLine() is string content)
        {
            line++;
            string[] words = content.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words.Length == 0 || words[0].StartsWith('c'))
            {
                continue;
            }

            return words[0].StartsWith('%') ? null : words;
        }

        return null;
    }

    private Header ReadHeader(string[] words)
    {
        if (words is ["p", "cnf", _, _])
        {
            int? variables = ParseInteger(words[2]);
            int? clauseCount = ParseInteger(words[3]);
            if (variables is > 0 and <= Limits.FormulaVariables && clauseCount is >= 0)
            {
                return new Header(variables.Value, clauseCount.Value, line);
            }
        }

        throw source.Error(
            line, null, $"expected 'p cnf VARIABLES CLAUSES', within the limit of {Limits.FormulaVariables} variables");
    }

    private void ReadLiteral(string word, int column, Header header)
    {
        if (ParseInteger(word) is not int literal)
        {
            throw source.Error(line, column, $"{NumberParser.Quote(word)} is not a literal");
        }

        if (Objection(literal, header) is string cause)
        {
            throw source.Error(line, column, cause);
        }

        if (literal == 0)
        {
            clauses.Add([.. openClause]);
            openClause.Clear();
        }
        else
        {
            openClause.Add(literal - 1);
        }
    }

    /// <summary>Why a literal cannot come next, or null if it can.</summary>
    private string? Objection(int literal, Header header) => literal switch
    {
        < 0 => $"the literal {literal} is negated, and the formula must be monotone",
        0 when openClause.Count != ClauseLength => $"this clause has {openClause.Count} literals, and must have {ClauseLength}",
        0 => null,
        _ when literal > header.Variables => $"the header declares {header.Variables} variables, and this is {literal}",
        _ when openClause.Contains(literal - 1) => $"the variable {literal} is repeated in its clause",
        _ when openClause.Count == ClauseLength => $"this clause has more than {ClauseLength} literals",
        _ => null,
    };

    private sealed record Header(int Variables, int Clauses, int Line);
}
