using System.Diagnostics;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.LinearPrograms;

/// <summary>An optimal vertex of a <see cref="MarginProgram"/>, with whole multiples of the constraints' duals.</summary>
internal sealed record MarginSolution(Rational Margin, RationalVector Variables, BigInteger[] Duals);

/// <summary>
/// Maximises μ subject to row·w + μ ≤ limit for some rows, row·w ≤ limit for others, and 0 ≤ w ≤ cap, exactly.
/// </summary>
internal sealed class MarginProgram(int variables, BigInteger cap)
{
    /// <summary>
    /// Minors are mostly far shorter than the product of as many entries, so 64 bits are tried up to this estimate of that.
    /// </summary>
    private const int MostBitsToTryNarrow = 80;

    private readonly List<Constraint> constraints = [];

    /// <summary>Adds a constraint. One without the margin must hold at w = 0; at least one must have it.</summary>
    public void Add(BigInteger[] row, BigInteger limit, bool hasMargin = true)
    {
        Debug.Assert(row.Length == variables, "A row has an entry for each variable.");
        Debug.Assert(hasMargin || limit.Sign >= 0, "A constraint without the margin holds at w = 0.");
        constraints.Add(new Constraint(row, limit, hasMargin));
    }

    /// <summary>
    /// Solves in 64 bits if those may do. In big integers a pivot is dear, so first the basis that floating point proposes is checked.
    /// </summary>
    public MarginSolution Solve(Deadline deadline)
    {
        Debug.Assert(constraints.Exists(constraint => constraint.HasMargin), "Some constraint bounds the margin.");
        int entryBits = constraints.Max(constraint => constraint.Row.Select(Integers.Bits).DefaultIfEmpty().Max());
        if (((long)entryBits * Math.Min(variables, constraints.Count / 2)) + Integers.Bits(cap) <= MostBitsToTryNarrow)
        {
            try
            {
                return Solve<long>(deadline);
            }
            catch (OverflowException)
            {
                // The numbers have grown as much as they could.
            }
        }

        MarginBasis? basis = new BasisGuess([.. constraints.Select(constraint => Approximate(constraint, entryBits))]).Solve(deadline);
        return (basis is null ? null : TryVertex(basis, deadline)) ?? Solve<BigInteger>(deadline);
    }

    /// <summary>A constraint on w over the cap, with no entry above 1.</summary>
    private double[] Approximate(Constraint constraint, int entryBits)
    {
        BigInteger unit = BigInteger.One << entryBits;
        double[] row = new double[variables + 2];
        for (int j = 0; j < variables; j++)
        {
            row[j] = Doubles.Quotient(constraint.Row[j], unit);
        }

        row[variables] = constraint.HasMargin ? 1 : 0;
        row[^1] = Doubles.Quotient(constraint.Limit, cap << entryBits);
        return row;
    }

    /// <summary>The solution at a basis, if that is exactly optimal: its point and its duals are both feasible.</summary>
    private MarginSolution? TryVertex(MarginBasis basis, Deadline deadline)
    {
        BigInteger[] w = Array.ConvertAll(basis.IsAtCap, isAtCap => isAtCap ? cap : BigInteger.Zero);
        foreach (int j in basis.Basic)
        {
            w[j] = BigInteger.Zero;
        }

        // The unknowns are the basic w, and then the margin. The duals weigh the tight constraints so that only the margin is left.
        Constraint[] tight = Array.ConvertAll(basis.Tight, k => constraints[k]);
        BigInteger[][] equations = Array.ConvertAll(tight, Equation);
        BigInteger[][] transposed = [.. Enumerable.Range(0, tight.Length).Select(DualEquation)];
        if (SquareSystem.Solve(equations, deadline) is not RationalVector point
            || SquareSystem.Solve(transposed, deadline)?.Numerators<BigInteger>() is not BigInteger[] weights
            || !AreDualFeasible(weights, tight, basis.IsAtCap))
        {
            return null;
        }

        w = Array.ConvertAll(w, value => value * point.Denominator);
        for (int k = 0; k < basis.Basic.Length; k++)
        {
            w[basis.Basic[k]] = point.Numerator(k);
        }

        BigInteger[] duals = new BigInteger[constraints.Count];
        for (int k = 0; k < weights.Length; k++)
        {
            duals[basis.Tight[k]] = weights[k];
        }

        bool isFeasible = IsFeasible(w, margin: point.Numerator(point.Count - 1), point.Denominator);
        return isFeasible ? new MarginSolution(point[^1], RationalVector.Over(w, point.Denominator), duals) : null;

        BigInteger[] Equation(Constraint constraint) =>
            [.. basis.Basic.Select(j => constraint.Row[j]), constraint.HasMargin ? 1 : 0,
                constraint.Limit - Integers.Dot(constraint.Row, w)];

        BigInteger[] DualEquation(int unknown) =>
            [.. equations.Select(equation => equation[unknown]), unknown == basis.Basic.Length ? 1 : 0];
    }

    /// <summary>Whether no dual is negative, and no w would raise the margin by leaving its end.</summary>
    private bool AreDualFeasible(BigInteger[] weights, Constraint[] tight, bool[] isAtCap)
    {
        for (int j = 0; j < variables; j++)
        {
            BigInteger cost = BigInteger.Zero;
            for (int k = 0; k < tight.Length; k++)
            {
                cost += weights[k] * tight[k].Row[j];
            }

            if (cost.Sign == (isAtCap[j] ? 1 : -1))
            {
                return false;
            }
        }

        return Array.TrueForAll(weights, weight => weight.Sign >= 0);
    }

    private bool IsFeasible(BigInteger[] w, BigInteger margin, BigInteger denominator)
    {
        BigInteger top = cap * denominator;
        return Array.TrueForAll(w, value => value.Sign >= 0 && value <= top) && constraints.TrueForAll(constraint =>
            Integers.Dot(constraint.Row, w) + (constraint.HasMargin ? margin : 0) <= constraint.Limit * denominator);
    }

    private MarginSolution Solve<T>(Deadline deadline)
        where T : IBinaryInteger<T>
    {
        T[][] rows = new T[constraints.Count][];
        for (int k = 0; k < rows.Length; k++)
        {
            (BigInteger[] row, BigInteger limit, bool hasMargin) = constraints[k];
            rows[k] = new T[variables + 2];
            for (int j = 0; j < variables; j++)
            {
                rows[k][j] = T.CreateChecked(row[j]);
            }

            rows[k][variables] = hasMargin ? T.One : T.Zero;
            rows[k][variables + 1] = T.CreateChecked(limit);
        }

        return new ExactSimplex<T>(rows, T.CreateChecked(cap)).Solve(deadline);
    }

    private readonly record struct Constraint(BigInteger[] Row, BigInteger Limit, bool HasMargin);
}
