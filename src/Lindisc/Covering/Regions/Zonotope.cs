using System.Runtime.InteropServices;
using Lindisc.LinearPrograms;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Covering.Regions;

/// <summary>The region A[0,1]ⁿ.</summary>
internal sealed class Zonotope(IntegerMatrix matrix) : Region(matrix.Least, matrix.Greatest)
{
    private readonly BigInteger[][] rows = [.. Enumerable.Range(0, matrix.RowCount).Select(matrix.CopyRow)];

    public override BoxLocator CreateLocator() =>
        new ExchangeSimplex(Array.ConvertAll(rows, row => Array.ConvertAll(row, entry => Approximate(entry))));

    public override SupportFunction<T> CreateSupport<T>() => new Support<T>(rows);

    public override Innermost FindInnermost(Box box, Deadline deadline)
    {
        MarginSolution solution = Program(box, rows, new BigInteger[Dimension], out BigInteger unit).Solve(deadline);
        RationalVector weights = RationalVector.Over(
            solution.Variables.Numerators<BigInteger>(), solution.Variables.Denominator * unit);
        return new(solution.Margin / unit, matrix.Times(weights), weights, Direction(solution));
    }

    /// <summary>The sum of the positive entries of λᵀA.</summary>
    private sealed class Support<T> : SupportFunction<T>
        where T : IBinaryInteger<T>
    {
        private readonly int width;
        private readonly T[] entries;

        public Support(BigInteger[][] rows)
        {
            width = typeof(T) == typeof(long) ? Integers.RoundUp(rows[0].Length, Vector<long>.Count) : rows[0].Length;
            entries = new T[rows.Length * width];
            for (int i = 0; i < rows.Length; i++)
            {
                Array.ConvertAll(rows[i], T.CreateChecked).CopyTo(entries, i * width);
            }
        }

        public override T At(ReadOnlySpan<long> direction)
        {
            if (typeof(T) == typeof(long))
            {
                return T.CreateTruncating(Vectorised((long[])(object)entries, direction));
            }

            T total = T.Zero;
            for (int j = 0; j < width; j++)
            {
                T sum = T.Zero;
                for (int i = 0; i < direction.Length; i++)
                {
                    sum += direction[i] == 0 ? T.Zero : entries[(i * width) + j] * T.CreateTruncating(direction[i]);
                }

                total += T.Max(sum, T.Zero);
            }

            return total;
        }

        private long Vectorised(long[] narrow, ReadOnlySpan<long> direction)
        {
            ref long start = ref MemoryMarshal.GetArrayDataReference(narrow);
            Vector<long> total = default;
            for (nuint j = 0, step = (nuint)width; j < step; j += (nuint)Vector<long>.Count)
            {
                Vector<long> sum = default;
                nuint at = j;
                foreach (long multiplier in direction)
                {
                    sum += Vector.LoadUnsafe(ref start, at) * new Vector<long>(multiplier);
                    at += step;
                }

                total += Vector.Max(sum, Vector<long>.Zero);
            }

            return Vector.Sum(total);
        }
    }
}
