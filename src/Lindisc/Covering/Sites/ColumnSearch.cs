using System.Diagnostics;
using Lindisc.Covering.Regions;
using Lindisc.LinearPrograms;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>
/// Decides exactly whether some Ax with x in {0,1}ⁿ lies in a box of integer points, by branch and bound (Land and Doig, 1960).
/// It branches on the columns, longest first. A floating linear program suggests the branch, and a direction λ that parts a node
/// from the box; integers check that.
/// </summary>
/// <remarks>
/// <see cref="LatticeSearch"/> can answer the same question, but took 5 to 30 times as long in the benchmark <c>alternatives</c>.
/// The rounding engines' <c>RoomTree</c> has cheaper nodes, since it tests single rows, but prunes less and writes no proof.
/// </remarks>
internal static class ColumnSearch
{
    /// <summary>The size of λ. More bits follow the floating direction more closely, and fewer keep more matrices in 64 bits.</summary>
    public const int MultiplierBits = 26;

    /// <summary>Returns such an x, or null. Without one, the steps written to the proof show that there is none.</summary>
    public static bool[]? Find(IntegerMatrix matrix, IntegerBox box, ProofWriter? proof, Deadline deadline)
    {
        return Find(matrix, box, proof, GoOnUntilDeadline);

        bool GoOnUntilDeadline()
        {
            deadline.ThrowIfExpired();
            return true;
        }
    }

    /// <summary>The same, asking at each node whether to go on. If told not to, it returns null and has shown nothing.</summary>
    public static bool[]? Find(IntegerMatrix matrix, IntegerBox box, ProofWriter? proof, Func<bool> goOn)
    {
        if (box.IsEmpty)
        {
            proof?.Step("e"u8);
            return null;
        }

        // The largest number met is the difference of two sums over the rows, of a multiplier times a coordinate. The difference
        // takes one more bit, and so does a multiplier of exactly 2^MultiplierBits.
        int coordinateBits = Math.Max(matrix.SumBits, box.Least.Concat(box.Greatest).Max(Integers.Bits));
        int bits = coordinateBits + MultiplierBits + Integers.Bits(matrix.RowCount) + 2;
        return bits switch
        {
            < 64 => new ColumnSearch<long>(matrix, box, proof).Run(goOn),
            < 128 => new ColumnSearch<Int128>(matrix, box, proof).Run(goOn),
            _ => new ColumnSearch<BigInteger>(matrix, box, proof).Run(goOn),
        };
    }
}

/// <inheritdoc cref="ColumnSearch"/>
internal sealed class ColumnSearch<T>
    where T : IBinaryInteger<T>
{
    /// <summary>The program sees a fixed column as a range of this half-width, since it cannot take a width of zero.</summary>
    private const double FixedHalfWidth = 1e-11;

    /// <summary>Keeps a row's half-width, which the program divides by, from underflowing when the entries are huge.</summary>
    private const double LeastHalfWidth = 1e-100;

    /// <summary>Each side of the program's box lies one over this farther out, so that a point on the surface is inside.</summary>
    private const int WideningDivisor = 16;

    /// <summary>One tableau serves the whole search, since any basis is a valid start. It is rebuilt before errors pile up.</summary>
    private const int NodesBetweenResets = 4096;

    private readonly ProofWriter? proof;
    private readonly int m;
    private readonly int n;

    /// <summary>The matrix's column at each depth. All else here counts columns by depth.</summary>
    private readonly int[] order;

    private readonly T[][] columns;

    /// <summary>The box.</summary>
    private readonly T[] lower, upper;

    /// <summary>What each row can still reach, given the fixed columns.</summary>
    private readonly T[] least, greatest;

    private readonly ExchangeSimplex locator;

    /// <summary>The ranges of y and then of x, as the locator has them.</summary>
    private readonly Interval[] ranges;

    /// <summary>The locator's last answer: y and then x, or a direction.</summary>
    private readonly double[] answer;

    /// <summary>The direction λ that excluded the last node.</summary>
    private readonly long[] direction;

    private readonly bool[] x;
    private readonly bool[] isSecondBranch;
    private int nodesUntilReset;

    public ColumnSearch(IntegerMatrix matrix, IntegerBox box, ProofWriter? proof)
    {
        this.proof = proof;
        m = matrix.RowCount;
        n = matrix.ColumnCount;
        order = matrix.ColumnsByNorm;
        columns = Array.ConvertAll(order, j => Narrow(matrix.Column(j)));
        lower = Narrow(box.Least);
        upper = Narrow(box.Greatest);
        least = Narrow(matrix.Least);
        greatest = Narrow(matrix.Greatest);
        answer = new double[m + n];
        direction = new long[m];
        x = new bool[n];
        isSecondBranch = new bool[n];

        BigInteger unit = BigInteger.One << matrix.SumBits;
        locator = new([.. Enumerable.Range(0, m).Select(i => Array.ConvertAll(order, j => Doubles.Quotient(matrix[i, j], unit)))]);
        ranges = [.. Enumerable.Repeat(Interval.Free, m + n)];
        for (int i = 0; i < m; i++)
        {
            BigInteger width = box.Greatest[i] - box.Least[i];
            double centre = Doubles.Quotient(box.Least[i] + box.Greatest[i], 2 * unit);
            double halfWidth = Doubles.Quotient((WideningDivisor / 2 * width) + 1, WideningDivisor * unit);
            ranges[i] = new Interval(centre, Math.Max(halfWidth, LeastHalfWidth));
        }

        static T[] Narrow(BigInteger[] values) => Array.ConvertAll(values, T.CreateChecked);
    }

    public bool[]? Run(Func<bool> goOn)
    {
        // The columns before this depth are fixed.
        int depth = 0;
        while (goOn())
        {
            if (RowExcludes() || (depth < n && ProgramExcludes(depth)))
            {
                proof?.Step("l"u8).Numbers<long>(direction);
                if (Backtrack(depth) is not int open)
                {
                    return null;
                }

                depth = open;
                x[depth] = !x[depth];
                isSecondBranch[depth] = true;
            }
            else if (depth < n)
            {
                // A proof's branches come in the order 0, 1. Otherwise the first is the one that the program leans to.
                proof?.Step("b"u8).Number(order[depth] + 1);
                x[depth] = proof is null && answer[m + depth] > 0.5;
                isSecondBranch[depth] = false;
            }
            else
            {
                Debug.Assert(least.SequenceEqual(greatest), "With every column fixed, each row reaches one value.");
                return InMatrixOrder();
            }

            Fix(depth);
            depth++;
        }

        return null;
    }

    /// <summary>Frees columns, back to and with the deepest whose second branch is untried. Returns its depth, if there is one.</summary>
    private int? Backtrack(int fixedCount)
    {
        for (int depth = fixedCount - 1; depth >= 0; depth--)
        {
            Free(depth);
            if (!isSecondBranch[depth])
            {
                return depth;
            }
        }

        return null;
    }

    private bool[] InMatrixOrder()
    {
        bool[] found = new bool[n];
        for (int depth = 0; depth < n; depth++)
        {
            found[order[depth]] = x[depth];
        }

        return found;
    }

    private void Fix(int depth)
    {
        Debug.Assert(ranges[m + depth] == Interval.Free, "A column is fixed once.");
        SetRange(m + depth, new Interval(x[depth] ? 1 : 0, FixedHalfWidth));
        NarrowReach(depth, T.One);
    }

    private void Free(int depth)
    {
        Debug.Assert(ranges[m + depth] != Interval.Free, "Only a fixed column is freed.");
        SetRange(m + depth, Interval.Free);
        NarrowReach(depth, -T.One);
    }

    private void SetRange(int variable, Interval range)
    {
        ranges[variable] = range;
        locator.SetRange(level: 0, variable, range.Centre, range.HalfWidth);
    }

    /// <summary>Takes a fixed column's entries out of the rows' reach, or with a sign of −1 puts them back.</summary>
    private void NarrowReach(int depth, T sign)
    {
        T[] column = columns[depth];
        for (int i = 0; i < m; i++)
        {
            T amount = T.Abs(column[i]) * sign;
            if (T.IsPositive(column[i]) == x[depth])
            {
                least[i] += amount;
            }
            else
            {
                greatest[i] -= amount;
            }
        }
    }

    /// <summary>Whether some row cannot reach the box. If so, the direction is that row's axis.</summary>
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

    /// <summary>Whether the linear program finds a direction that stands up in integers.</summary>
    private bool ProgramExcludes(int depth)
    {
        if (nodesUntilReset == 0)
        {
            ResetLocator();
        }
        else
        {
            nodesUntilReset--;
        }

        double gauge = locator.Locate(level: 0, answer);
        return gauge > 1 && Multipliers.Round(answer.AsSpan(0, m), ColumnSearch.MultiplierBits, direction) && DirectionSeparates(depth);
    }

    private void ResetLocator()
    {
        nodesUntilReset = NodesBetweenResets;
        locator.Reset(level: 0);
        for (int variable = 0; variable < ranges.Length; variable++)
        {
            locator.SetRange(level: 0, variable, ranges[variable].Centre, ranges[variable].HalfWidth);
        }
    }

    /// <summary>Whether the least λ·y on the box is above the greatest λᵀAx that the free columns allow.</summary>
    private bool DirectionSeparates(int depth)
    {
        T gap = T.Zero;
        for (int i = 0; i < m; i++)
        {
            Debug.Assert(Math.Abs(direction[i]) <= 1L << ColumnSearch.MultiplierBits, "T was chosen for multipliers of this size.");
            T nearestSide = direction[i] > 0 ? lower[i] : upper[i];
            gap += T.CreateTruncating(direction[i]) * nearestSide;
        }

        for (int j = 0; j < n; j++)
        {
            T weight = T.Zero;
            for (int i = 0; i < m; i++)
            {
                weight += T.CreateTruncating(direction[i]) * columns[j][i];
            }

            if (j >= depth)
            {
                gap -= T.Max(weight, T.Zero);
            }
            else if (x[j])
            {
                gap -= weight;
            }
        }

        return gap > T.Zero;
    }

    private readonly record struct Interval(double Centre, double HalfWidth)
    {
        /// <summary>The range [0, 1] of a column that is not fixed.</summary>
        public static Interval Free => new(0.5, 0.5);
    }
}
