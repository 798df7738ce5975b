using Lindisc.Numbers;

namespace Lindisc.LinearPrograms;

/// <summary>An optimal vertex of a <see cref="MarginProgram"/>, with whole multiples of the constraints' duals.</summary>
internal sealed record MarginSolution(Rational Margin, RationalVector Variables, BigInteger[] Duals);

/// <summary>
/// Maximises μ subject to row·w + μ ≤ limit for some rows, row·w ≤ limit for others, and 0 ≤ w ≤ cap, exactly.
/// </summary>
internal sealed class MarginProgram(int variables, BigInteger cap)
{
    private readonly List<(BigInteger[] Row, BigInteger Limit, bool HasMargin)> constraints = [];

    /// <summary>Adds a constraint. One without the margin must hold at w = 0; at least one must have it.</summary>
    public void Add(BigInteger[] row, BigInteger limit, bool hasMargin = true) => constraints.Add((row, limit, hasMargin));

    public MarginSolution Solve(Deadline deadline)
    {
        try
        {
            return Solve<long>(deadline);
        }
        catch (OverflowException)
        {
            return Solve<BigInteger>(deadline);
        }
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
}
