using Lindisc.Numbers;

namespace Lindisc.Bounds.Unimodular;

/// <summary>
/// A hole of depth 1 − 1/k, from k rows that cancel, with some signs, in all columns where w is fractional. Each signed row is 1/k
/// below an integer at w. They cannot all go up to it, since their sum is at its greatest at w, so one of them falls by 1 − 1/k.
/// For k = n + 1, these are the extreme cases of Doerr (2004).
/// </summary>
/// <param name="Depth">The unscaled depth.</param>
/// <param name="Weights">w.</param>
/// <param name="Direction">Each row's sign, or 0. It parts all sites from the cube around the hole.</param>
internal sealed record CircuitHole(Rational Depth, RationalVector Weights, int[] Direction)
{
    /// <summary>With fewer rows, the hole is no deeper than that of a single row.</summary>
    private const int LeastRows = 3;

    /// <summary>Keeps the tableau, at two bits an entry, within 128 MB.</summary>
    private const long MostEntries = 1L << 29;

    /// <summary>A hole whose depth is checked exactly, or null. It takes a totally unimodular matrix for the search to do well.</summary>
    public static CircuitHole? Find(SignMatrix matrix, WorkMeter meter, Deadline deadline)
    {
        if (matrix.RowCount < LeastRows || (long)matrix.RowCount * matrix.ColumnCount > MostEntries)
        {
            return null;
        }

        CircuitSearch search = new(matrix, deadline);
        search.Run();
        meter.Charge(search.Work);
        int k = search.RowCount;
        if (k < LeastRows)
        {
            return null;
        }

        int[] signs = SignElements(search.Tableau, search.Line);
        int[] direction = signs[..matrix.RowCount];
        long[] numerators = SolveForWeights(search.Tableau, signs, k);
        return IsDeep(matrix, direction, numerators, k)
            ? new CircuitHole(matrix.Unit * new Rational(k - 1, k), RationalVector.Over(numerators, k), direction)
            : null;
    }

    /// <summary>
    /// The circuit hole with this depth and this w, if there is one. It is found again, since a checkpoint keeps only w and its depth.
    /// </summary>
    public static CircuitHole? Behind(Rational depth, RationalVector weights, Matrix block)
    {
        if (SignMatrix.Of(block, Deadline.Never) is not SignMatrix matrix)
        {
            return null;
        }

        Rational shortfall = 1 - (depth / matrix.Unit);
        if (!shortfall.Numerator.IsOne || shortfall.Denominator < LeastRows)
        {
            return null;
        }

        CircuitHole? hole = Find(matrix, new WorkMeter(), Deadline.Never);
        return hole is not null && hole.Depth == depth && hole.Weights.SequenceEqual(weights) ? hole : null;
    }

    /// <summary>For each element, the sign with which the line's circuit adds up to zero, or 0.</summary>
    private static int[] SignElements(CircuitTableau tableau, int line)
    {
        int[] signs = new int[tableau.Lines.Length + tableau.Basis.Length];
        signs[tableau.Lines[line]] = 1;
        foreach (int position in Bits.Members(tableau.Support(line)))
        {
            signs[tableau.Basis[position]] = -tableau[line, position];
        }

        return signs;
    }

    /// <summary>k times w. Up to integers, each signed row of the circuit is −1/k at w, and the rest of the basis is zero.</summary>
    private static long[] SolveForWeights(CircuitTableau tableau, int[] signs, int k)
    {
        int rowCount = tableau.Lines.Length;
        int[] basicValues = Array.ConvertAll(tableau.Basis, element => tableau.IsRow(element) ? -signs[element] : 0);
        long[] numerators = new long[tableau.Basis.Length];
        for (int line = 0; line < rowCount; line++)
        {
            if (tableau.IsRow(tableau.Lines[line]))
            {
                continue;
            }

            long value = 0;
            foreach (int position in Bits.Members(tableau.Support(line)))
            {
                value += tableau[line, position] * basicValues[position];
            }

            numerators[tableau.Lines[line] - rowCount] = ((value % k) + k) % k;
        }

        // The signed rows add up to minus the signed unit vectors. There w is whole, and goes where that sum is greatest.
        for (int j = 0; j < numerators.Length; j++)
        {
            if (signs[rowCount + j] < 0)
            {
                numerators[j] = k;
            }
        }

        return numerators;
    }

    /// <summary>Whether the signed rows, each at its least integer within 1 − 1/k of w, add up to more than any x gives them.</summary>
    private static bool IsDeep(SignMatrix matrix, int[] direction, long[] numerators, int k)
    {
        long[] sumOfRows = new long[matrix.ColumnCount];
        BigInteger leastOnCube = 0;
        for (int i = 0; i < matrix.RowCount; i++)
        {
            if (direction[i] == 0)
            {
                continue;
            }

            long centre = 0;
            for (int at = 0; at < matrix.Supports[i].Length; at++)
            {
                int column = matrix.Supports[i][at];
                int entry = direction[i] * matrix.Signs[i][at];
                sumOfRows[column] += entry;
                centre += entry * numerators[column];
            }

            leastOnCube += new Rational(centre - (k - 1), k).Floor() + 1;
        }

        return sumOfRows.Sum(entry => Math.Max(0, entry)) < leastOnCube;
    }
}
