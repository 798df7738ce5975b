using Lindisc.LinearPrograms;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>
/// Decides exactly whether some Ax with x in {0,1}ⁿ lies in a box of integer points. It branches on the columns, longest
/// first. A floating linear program suggests the branch, and a direction λ that parts a node from the box; integers check that.
/// </summary>
internal static class ColumnSearch
{
    public const int MultiplierBits = 26;

    /// <summary>Returns such an x, or null. Without one, the steps written to the proof show that there is none.</summary>
    public static bool[]? Find(IntegerMatrix matrix, IntegerBox box, ProofWriter? proof, Deadline deadline) =>
        Find(matrix, box, proof, () =>
    {
        deadline.ThrowIfExpired();
        return true;
    });

    /// <summary>The same, asking at each node whether to go on. If told not to, it returns null and has shown nothing.</summary>
    public static bool[]? Find(IntegerMatrix matrix, IntegerBox box, ProofWriter? proof, Func<bool> goOn)
    {
        if (box.Least.Zip(box.Greatest).Any(range => range.First > range.Second))
        {
            proof?.Step("e"u8);
            return null;
        }

        int bits = Math.Max(matrix.SumBits, box.Least.Concat(box.Greatest).Max(Integers.Bits)) + MultiplierBits
            + Integers.Bits(matrix.RowCount) + 2;
        return bits < 64 ? new ColumnSearch<long>(matrix, box, proof).Run(goOn)
            : bits < 128 ? new ColumnSearch<Int128>(matrix, box, proof).Run(goOn)
            : new ColumnSearch<BigInteger>(matrix, box, proof).Run(goOn);
    }
}

/// <inheritdoc cref="ColumnSearch"/>
internal sealed class ColumnSearch<T>
    where T : IBinaryInteger<T>
{
    // The program sees a fixed column as a range of this half-width, since it cannot take a width of zero.
    private const double Fixed = 1e-11;

    // One tableau serves the whole search, since any basis is a valid start. It is rebuilt before rounding errors pile up.
    private const int NodesBetweenResets = 4096;

    private readonly ProofWriter? proof;
    private readonly int m, n;
    private readonly int[] order;
    private readonly T[][] columns;
    private readonly T[] lower, upper, least, greatest;
    private readonly ExchangeSimplex locator;
    private readonly (double Centre, double Half)[] ranges;
    private readonly double[] answer;
    private readonly long[] direction;
    private readonly bool[] x, secondTried;
    private int nodesUntilReset;

    public ColumnSearch(IntegerMatrix matrix, IntegerBox box, ProofWriter? proof)
    {
        (this.proof, m, n, order) = (proof, matrix.RowCount, matrix.ColumnCount, matrix.ColumnsByNorm);
        columns = Array.ConvertAll(order, j => Narrow(matrix.Column(j)));
        (lower, upper, least, greatest) = (Narrow(box.Least), Narrow(box.Greatest), Narrow(matrix.Least), Narrow(matrix.Greatest));
        (answer, direction, x, secondTried) = (new double[m + n], new long[m], new bool[n], new bool[n]);

        BigInteger unit = BigInteger.One << matrix.SumBits;
        locator = new([.. Enumerable.Range(0, m).Select(i => Array.ConvertAll(order, j => Doubles.Quotient(matrix[i, j], unit)))]);
        ranges = [.. Enumerable.Repeat((0.5, 0.5), m + n)];
        for (int i = 0; i < m; i++)
        {
            // A little wider than the box, so that a point on its surface is inside.
            double half = Doubles.Quotient((8 * (box.Greatest[i] - box.Least[i])) + 1, 16 * unit);
            ranges[i] = (Doubles.Quotient(box.Least[i] + box.Greatest[i], 2 * unit), Math.Max(half, 1e-100));
        }

        static T[] Narrow(BigInteger[] values) => Array.ConvertAll(values, T.CreateChecked);
    }

    public bool[]? Run(Func<bool> goOn)
    {
        // The columns before this depth are fixed. Each row's reach, from least to greatest, follows them.
        for (int depth = 0; goOn(); Move(depth++, 1))
        {
            if (!RowExcludes() && (depth == n || !ProgramExcludes(depth)))
            {
                if (depth == n)
                {
                    bool[] found = [.. x];
                    Array.Sort([.. order], found);
                    return found;
                }

                proof?.Step("b"u8).Number(order[depth] + 1);
                (x[depth], secondTried[depth]) = (proof is null && answer[m + depth] > 0.5, false);
                continue;
            }

            proof?.Step("l"u8).Numbers<long>(direction);
            do
            {
                if (--depth < 0)
                {
                    return null;
                }

                Move(depth, -1);
            }
            while (secondTried[depth]);

            (x[depth], secondTried[depth]) = (!x[depth], true);
        }

        return null;
    }

    /// <summary>Fixes a column, which narrows the rows' reach, or with −1 frees it again.</summary>
    private void Move(int depth, int sign)
    {
        ranges[m + depth] = sign < 0 ? (0.5, 0.5) : (x[depth] ? 1 : 0, Fixed);
        locator.SetRange(0, m + depth, ranges[m + depth].Centre, ranges[m + depth].Half);
        for (int i = 0; i < m; i++)
        {
            T entry = columns[depth][i];
            bool raisesLeast = T.IsPositive(entry) == x[depth];
            (raisesLeast ? least : greatest)[i] += (raisesLeast ? T.Abs(entry) : -T.Abs(entry)) * T.CreateTruncating(sign);
        }
    }

    private bool RowExcludes()
    {
        for (int i = 0; i < m; i++)
        {
            if (greatest[i] < lower[i] || least[i] > upper[i])
            {
                Array.Clear(direction);
                direction[i] = greatest[i] < lower[i] ? 1 : -1;
                return true;
            }
        }

        return false;
    }

    private bool ProgramExcludes(int depth)
    {
        if (--nodesUntilReset < 0)
        {
            nodesUntilReset = NodesBetweenResets;
            locator.Reset(0);
            for (int k = 0; k < ranges.Length; k++)
            {
                locator.SetRange(0, k, ranges[k].Centre, ranges[k].Half);
            }
        }

        if (!(locator.Locate(0, answer) > 1) || !Multipliers.Round(answer.AsSpan(0, m), ColumnSearch.MultiplierBits, direction))
        {
            return false;
        }

        T gap = T.Zero;
        for (int i = 0; i < m; i++)
        {
            gap += T.CreateTruncating(direction[i]) * (direction[i] > 0 ? lower : upper)[i];
        }

        for (int j = 0; j < n; j++)
        {
            T weight = T.Zero;
            for (int i = 0; i < m; i++)
            {
                weight += T.CreateTruncating(direction[i]) * columns[j][i];
            }

            gap -= j >= depth ? T.Max(weight, T.Zero) : x[j] ? weight : T.Zero;
        }

        return gap > T.Zero;
    }
}
