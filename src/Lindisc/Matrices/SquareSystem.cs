using Lindisc.Numbers;

namespace Lindisc.Matrices;

/// <summary>Solves a square system of whole equations exactly, by fraction-free elimination (Bareiss, 1968).</summary>
internal static class SquareSystem
{
    /// <summary>Each row ends in its right-hand side, and is overwritten. Null if the system is singular.</summary>
    public static RationalVector? Solve(BigInteger[][] rows, Deadline deadline)
    {
        int n = rows.Length;
        BigInteger previous = BigInteger.One;
        for (int k = 0; k < n; k++)
        {
            int found = Array.FindIndex(rows, k, row => !row[k].IsZero);
            if (found < 0)
            {
                return null;
            }

            (rows[k], rows[found]) = (rows[found], rows[k]);
            BigInteger[] pivot = rows[k];
            foreach (BigInteger[] row in rows.AsSpan(k + 1))
            {
                deadline.ThrowIfExpired();
                for (int j = k + 1; j <= n; j++)
                {
                    row[j] = ((row[j] * pivot[k]) - (pivot[j] * row[k])) / previous;
                }
            }

            previous = pivot[k];
        }

        // The last pivot is the determinant up to sign, so by Cramer's rule the unknowns are whole over it.
        BigInteger denominator = BigInteger.Abs(previous);
        BigInteger[] numerators = new BigInteger[n];
        for (int k = n - 1; k >= 0; k--)
        {
            BigInteger known = Integers.Dot(numerators.AsSpan(k + 1), rows[k].AsSpan(k + 1));
            numerators[k] = ((rows[k][n] * denominator) - known) / rows[k][k];
        }

        return RationalVector.Over(numerators, denominator);
    }
}
