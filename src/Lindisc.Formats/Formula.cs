using System.Globalization;
using Lindisc.Numbers;

namespace Lindisc.Formats;

/// <summary>A monotone 3-CNF formula, as <see cref="Reduction.FromFormula"/> takes it.</summary>
public sealed class Formula
{
    private Formula(int variables, IReadOnlyList<int[]> clauses) => (Variables, Clauses) = (variables, clauses);

    /// <summary>The number of variables.</summary>
    public int Variables { get; }

    /// <summary>Each clause's three distinct variables, counted from 0.</summary>
    public IReadOnlyList<int[]> Clauses { get; }

    /// <summary>Reads DIMACS CNF. A clause may span lines, and a line that starts with % ends the formula.</summary>
    /// <exception cref="InputException">The input is not DIMACS, or has a clause that is not three distinct variables, none
    /// negated.</exception>
    public static Formula Read(Input input)
    {
        ArgumentNullException.ThrowIfNull(input);
        using StreamReader text = new(new MemoryStream(input.Bytes.ToArray()));
        (int Variables, int Clauses, int Line)? header = null;
        (List<int[]> clauses, List<int> open, int line, int lastLine) = ([], [], 0, 0);
        while (text.ReadLine()?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is string[] words and not [['%', ..], ..])
        {
            line++;
            if (words is [] or [['c', ..], ..])
            {
                continue;
            }

            if (header is null)
            {
                header = words is ["p", "cnf", string n, string m] && Whole(n) is int variables and > 0 and <= Limits.FormulaVariables
                    && Whole(m) is int count and >= 0
                    ? (variables, count, line)
                    : throw new InputException(input.Name, line, null,
                        $"expected 'p cnf VARIABLES CLAUSES', within the limit of {Limits.FormulaVariables} variables");
                continue;
            }

            lastLine = line;
            for (int k = 0; k < words.Length; k++)
            {
                int? literal = Whole(words[k]);
                string? fault = literal switch
                {
                    null => $"{NumberParser.Quote(words[k])} is not a literal",
                    < 0 => $"the literal {literal} is negated, and the formula must be monotone",
                    0 when open.Count != 3 => $"this clause has {open.Count} literals, and must have 3",
                    int variable when variable > header.Value.Variables =>
                        $"the header declares {header.Value.Variables} variables, and this is {variable}",
                    int variable when open.Contains(variable - 1) => $"the variable {variable} is repeated in its clause",
                    > 0 when open.Count == 3 => "this clause has more than 3 literals",
                    _ => null,
                };
                open.Add(fault is null ? literal!.Value - 1 : throw new InputException(input.Name, line, k + 1, fault));
                if (literal == 0)
                {
                    clauses.Add([.. open[..3]]);
                    open.Clear();
                }
            }
        }

        return header is null ? throw new InputException(input.Name, "the input is empty")
            : open.Count > 0 ? throw new InputException(input.Name, lastLine, null, "the last clause does not end in 0")
            : clauses.Count != header.Value.Clauses
                ? throw new InputException(
                    input.Name, header.Value.Line, 4, $"the header declares {header.Value.Clauses} clauses, and there are {clauses.Count}")
            : new Formula(header.Value.Variables, clauses);
    }

    private static int? Whole(string word) =>
        int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value) ? value : null;
}
