using System.Runtime.InteropServices;
using Lindisc.LinearPrograms;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Covering.Regions;

/// <summary>The region A[0,1]ⁿ.</summary>
internal sealed class Zonotope(IntegerMatrix matrix) : Region(matrix.Least, matrix.Greatest)
{
    // With more columns than this for each row, it is quicker to work with vertices than with a tableau of all columns.
    private const int WideFrom = 4;

    private readonly BigInteger[][] rows = [.. Enumerable.Range(0, matrix.RowCount).Select(matrix.CopyRow)];

    public override BoxLocator CreateLocator()
    {
        double[][] approximate = Array.ConvertAll(rows, row => Array.ConvertAll(row, entry => Approximate(entry)));
        if (matrix.ColumnCount <= WideFrom * Dimension)
        {
            return new ExchangeSimplex(approximate);
        }

        double[] weights = new double[matrix.ColumnCount];
        return new VertexSimplex(Dimension, (direction, vertex) =>
        {
            Array.Clear(weights);
            for (int i = 0; i < approximate.Length; i++)
            {
                Vectors.AddMultiple(weights, approximate[i], direction[i]);
            }

            for (int j = 0; j < weights.Length; j++)
            {
                weights[j] = 0.5 + double.CopySign(0.5, weights[j]);
            }

            for (int i = 0; i < approximate.Length; i++)
            {
                vertex[i] = Vectors.Dot(approximate[i], weights);
            }
        });
    }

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
