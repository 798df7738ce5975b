using Lindisc.Numbers;

namespace Lindisc.Matrices;

/// <summary>
/// Exact products of a matrix with a few vectors, in one pass. Numbers of up to 124 bits are cut into two limbs, whose products
/// are summed in 192 bits, so ten million doubles take no big-integer arithmetic.
/// </summary>
internal static class ExactProducts
{
    private const int LimbBits = 62, Chunk = 2048, ParallelFrom = 200_000;

    /// <summary>For each vector, its product with every row.</summary>
    public static Rational[][] Of(Matrix matrix, int threads, params RationalVector[] vectors)
    {
        long[][]?[] limbs = Array.ConvertAll(vectors, vector => vector.Bits > 2 * LimbBits ? null : Limbs(vector, 0, vector.Count, null));
        Rational[][] products = Array.ConvertAll(vectors, _ => new Rational[matrix.RowCount]);
        Parallelism.For(matrix.RowCount, matrix.StoredCount < ParallelFrom ? 1 : threads, i =>
        {
            MatrixRow row = matrix.Rows[i];
            BigInteger[] sums = new BigInteger[vectors.Length];
            long[][]? own = null;
            for (int start = 0; start < row.Values.Count; start += Chunk)
            {
                int count = Math.Min(Chunk, row.Values.Count - start);
                own = row.Values.Bits > 2 * LimbBits ? null : Limbs(row.Values, start, count, own);
                for (int v = 0; v < vectors.Length; v++)
                {
                    sums[v] += own is null || limbs[v] is null
                        ? Wide(row, start, count, vectors[v])
                        : Narrow(row, start, count, own, limbs[v]!);
                }
            }

            for (int v = 0; v < vectors.Length; v++)
            {
                products[v][i] = new Rational(sums[v], row.Values.Denominator * vectors[v].Denominator);
            }
        });
        return products;
    }

    private static long[][] Limbs(RationalVector vector, int start, int count, long[][]? reused)
    {
        long[][] limbs = reused ?? [.. Enumerable.Range(0, (vector.Bits + LimbBits - 1) / LimbBits).Select(_ => new long[count])];
        if (limbs.Length == 1)
        {
            vector.CopyNumerators(start, limbs[0].AsSpan(0, count));
        }

        Span<Int128> buffer = stackalloc Int128[Math.Min(count, 256)];
        for (int done = 0; limbs.Length == 2 && done < count; done += buffer.Length)
        {
            Span<Int128> part = buffer[..Math.Min(buffer.Length, count - done)];
            vector.CopyNumerators(start + done, part);
            for (int k = 0; k < part.Length; k++)
            {
                (limbs[0][done + k], limbs[1][done + k]) = ((long)part[k] & ((1L << LimbBits) - 1), (long)(part[k] >> LimbBits));
            }
        }

        return limbs;
    }

    private static BigInteger Narrow(MatrixRow row, int start, int count, long[][] own, long[][] other)
    {
        BigInteger sum = BigInteger.Zero;
        Span<long> gathered = stackalloc long[row.IsDense ? 0 : count];
        for (int b = 0; b < other.Length; b++)
        {
            for (int k = 0; k < gathered.Length; k++)
            {
                gathered[k] = other[b][row.Column(start + k)];
            }

            for (int a = 0; a < own.Length; a++)
            {
                sum += Dot(own[a].AsSpan(0, count), row.IsDense ? other[b].AsSpan(start, count) : gathered) << (LimbBits * (a + b));
            }
        }

        return sum;
    }

    private static BigInteger Dot(ReadOnlySpan<long> a, ReadOnlySpan<long> b)
    {
        // Each product is summed as four digits of 32 bits, which leaves room for 2^31 terms.
        long first = 0, second = 0, third = 0, fourth = 0;
        for (int k = 0; k < a.Length; k++)
        {
            long high = Math.BigMul(a[k], b[k], out long low);
            (first, second, third, fourth) = (first + (uint)low, second + (low >>> 32), third + (uint)high, fourth + (high >> 32));
        }

        return ((BigInteger)(((Int128)fourth << 32) + third) << 64) + (BigInteger)(((Int128)second << 32) + first);
    }

    private static BigInteger Wide(MatrixRow row, int start, int count, RationalVector vector) => Enumerable.Range(start, count)
        .Aggregate(BigInteger.Zero, (sum, k) => sum + (row.Values.Numerator(k) * vector.Numerator(row.Column(k))));
}
