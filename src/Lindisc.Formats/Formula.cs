using Lindisc.Formats.Dimacs;
using Lindisc.Formats.Text;

namespace Lindisc.Formats;

/// <summary>A monotone 3-CNF formula, as <see cref="Reduction.FromFormula"/> takes it.</summary>
public sealed class Formula
{
    private Formula(int variables, IReadOnlyList<int[]> clauses)
    {
        Variables = variables;
        Clauses = clauses;
    }

    /// <summary>The number of variables.</summary>
    public int Variables { get; }

    /// <summary>Each clause's three distinct variables, counted from 0.</summary>
    public IReadOnlyList<int[]> Clauses { get; }

    /// <summary>Reads DIMACS CNF. A clause may span lines, and a line that starts with % ends the formula.</summary>
    /// <exception cref="InputException">The input is not DIMACS, or has a clause that is not three distinct variables, none
    /// negated.</exception>
    public static Formula Read(Input input)
    {
        DimacsReader reader = new(Input.Open(input, options: null, Purpose.Matrix));
        (int variables, List<int[]> clauses) = reader.Read();
        return new Formula(variables, clauses);
    }
}
