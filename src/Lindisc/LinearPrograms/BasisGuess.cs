using Lindisc.Numbers;

namespace Lindisc.LinearPrograms;

/// <summary>A vertex of a <see cref="MarginProgram"/>: the margin and some w solve as many constraints as equations.</summary>
/// <param name="Tight">Those constraints.</param>
/// <param name="Basic">Those w, one fewer.</param>
/// <param name="IsAtCap">For each other w, whether it is at its cap, and not at zero.</param>
internal sealed record MarginBasis(int[] Tight, int[] Basic, bool[] IsAtCap);

/// <summary>
/// The steps of <see cref="ExactSimplex{T}"/> in floating point, with a cap of 1. It only proposes the optimal basis. Row k says
/// basic[k] + Σ rows[k][j] · nonbasic[j] = rows[k][last].
/// </summary>
internal sealed class BasisGuess(double[][] rows)
{
    /// <summary>Entries start at no more than 1, and one this small is taken for a rounding error.</summary>
    private const double Noise = 1e-11;

    /// <summary>Nothing here prevents cycling, so it gives up after this many steps for each variable and constraint.</summary>
    private const int StepsPerLine = 10;

    private readonly int n = rows[0].Length - 2;
    private readonly int[] nonbasic = [.. Enumerable.Range(0, rows[0].Length - 1)];
    private readonly int[] basic = [.. Enumerable.Range(rows[0].Length - 1, rows.Length)];
    private readonly bool[] complemented = new bool[rows[0].Length - 2];

    /// <summary>Null if it gives up.</summary>
    public MarginBasis? Solve(Deadline deadline)
    {
        int objective = Enumerable.Range(0, rows.Length).Where(k => rows[k][n] != 0).MinBy(k => rows[k][^1]);
        Pivot(objective, n);
        for (int step = StepsPerLine * (n + rows.Length); step > 0; step--)
        {
            deadline.ThrowIfExpired();
            double[] costs = rows[objective];
            int entering = 0;
            for (int j = 1; j <= n; j++)
            {
                entering = costs[j] < costs[entering] ? j : entering;
            }

            if (costs[entering] >= -Noise)
            {
                int[] tight = [.. nonbasic.Where(variable => variable > n).Select(slack => slack - n - 1)];
                return new MarginBasis(tight, Array.FindAll(basic, variable => variable < n), complemented);
            }

            if (!TryRaise(entering, objective))
            {
                break;
            }
        }

        return null;
    }

    /// <summary>False if nothing stops the step, which only rounding errors can cause.</summary>
    private bool TryRaise(int column, int objective)
    {
        double step = nonbasic[column] < n ? 1 : double.PositiveInfinity;
        int? leaving = null;
        for (int k = 0; k < rows.Length; k++)
        {
            double entry = rows[k][column];
            if (k == objective || Math.Abs(entry) <= Noise || (entry < 0 && basic[k] > n))
            {
                continue;
            }

            double room = Math.Max(0, entry < 0 ? 1 - rows[k][^1] : rows[k][^1]);
            if (room < step * Math.Abs(entry))
            {
                step = room / Math.Abs(entry);
                leaving = k;
            }
        }

        if (leaving is int row)
        {
            if (rows[row][column] < 0)
            {
                ComplementBasic(row);
            }

            Pivot(row, column);
        }
        else if (nonbasic[column] < n)
        {
            ComplementNonbasic(column);
        }

        return double.IsFinite(step);
    }

    private void ComplementNonbasic(int column)
    {
        complemented[nonbasic[column]] ^= true;
        foreach (double[] row in rows)
        {
            row[^1] -= row[column];
            row[column] = -row[column];
        }
    }

    private void ComplementBasic(int row)
    {
        complemented[basic[row]] ^= true;
        rows[row] = Array.ConvertAll(rows[row], entry => -entry);
        rows[row][^1] += 1;
    }

    private void Pivot(int leaving, int column)
    {
        double[] pivotRow = rows[leaving];
        double inverse = 1 / pivotRow[column];
        pivotRow[column] = 1;
        for (int j = 0; j < pivotRow.Length; j++)
        {
            pivotRow[j] *= inverse;
        }

        foreach (double[] row in rows)
        {
            if (row != pivotRow)
            {
                double factor = row[column];
                row[column] = 0;
                Vectors.AddMultiple(row, pivotRow, -factor);
            }
        }

        (basic[leaving], nonbasic[column]) = (nonbasic[column], basic[leaving]);
    }
}
