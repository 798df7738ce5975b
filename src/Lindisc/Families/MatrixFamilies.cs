using Lindisc.Families;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc;

/// <summary>
/// The classical matrices of discrepancy theory. Each throws <see cref="NotSupportedException"/> for a size that it cannot make.
/// </summary>
public static class MatrixFamilies
{
    /// <summary>A Hadamard matrix: Sylvester's for a power of two, else Paley's, doubled as often as needed.</summary>
    public static Matrix Hadamard(int order)
    {
        RequireSize(order, order);
        Func<int, int, int> entry = HadamardEntries(order) ?? throw new NotSupportedException(order % 4 == 0
            ? $"neither Sylvester's nor Paley's construction gives a Hadamard matrix of order {order}"
            : $"the order of a Hadamard matrix is 1, 2 or a multiple of 4, not {order}");
        return Build(order, order, (i, j) => entry(i, j));
    }

    /// <summary>All intervals of n points.</summary>
    public static Matrix Intervals(int points)
    {
        RequireSize(points * (points + 1.0) / 2, points);
        return Sets(points, ProgressionsOfStep(points, 1));
    }

    /// <summary>All arithmetic progressions in n points, single points included.</summary>
    public static Matrix Progressions(int points)
    {
        RequireSize((double)points * points * (1 + Math.Log(Math.Max(1, points))) / 2, points);
        return Sets(points,
            Enumerable.Range(1, points).SelectMany(step => ProgressionsOfStep(points, step).Where(set => step == 1 || set.Length > 1)));
    }

    /// <summary>The lines and points of the projective plane over the field of a prime-power order. Order 2 is the Fano plane.</summary>
    public static Matrix ProjectivePlane(int order)
    {
        RequireSize(order * (order + 1.0), order * (order + 1.0));
        FiniteField field = FiniteField.Of(order)
            ?? throw new NotSupportedException($"the order of this projective plane must be a prime power, and {order} is not");
        (int X, int Y, int Z)[] points =
            [.. Enumerable.Range(0, order * order).Select(k => (1, k / order, k % order)),
                .. Enumerable.Range(0, order).Select(k => (0, 1, k)), (0, 0, 1)];
        return Sets(points.Length, points.Select(line => Enumerable.Range(0, points.Length).Where(j => points[j] is var (x, y, z)
            && field.Add(field.Add(field.Multiply(line.X, x), field.Multiply(line.Y, y)), field.Multiply(line.Z, z)) == 0).ToArray()));
    }

    /// <summary>All subsets of n points but the empty one.</summary>
    public static Matrix Subsets(int points)
    {
        RequireSize(Math.ScaleB(1, points), points);
        return Build((1 << points) - 1, points, (i, j) => ((i + 1) >> j) & 1);
    }

    /// <summary>
    /// The identity with a row of ones below it. Its linear discrepancy, n/(n+1), is the largest of any totally unimodular matrix.
    /// </summary>
    public static Matrix IdentityAndOnes(int points)
    {
        RequireSize(points + 1.0, points);
        return Build(points + 1, points, (i, j) => i == j || i == points ? 1 : 0);
    }

    /// <summary>The row 1, 2, 4, …, whose hereditary discrepancy is exponentially larger than its linear discrepancy.</summary>
    public static Matrix PowersOfTwo(int count)
    {
        RequireSize(count, count);
        return Matrix.FromRows([.. Enumerable.Range(0, count).Select(j => (Rational)(BigInteger.One << j))]);
    }

    /// <summary>Independent whole entries, uniform between two limits. A seed gives the same matrix on every platform.</summary>
    public static Matrix Random(int rows, int columns, int least, int most, long seed)
    {
        RequireSize(rows, columns);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(least, most);
        RandomSource random = new(seed);
        return Build(rows, columns, (_, _) => least + (long)(Math.BigMul(random.NextBits(), (ulong)((long)most - least + 1)) >> 64));
    }

    private static Func<int, int, int>? HadamardEntries(int order)
    {
        if (int.IsPow2(order))
        {
            return (i, j) => 1 - (2 * (int.PopCount(i & j) % 2));
        }

        // Paley's conference matrix borders the field's table of characters. It is skew or symmetric as the order is 3 or 1 modulo 4.
        int half = order / 2;
        return order % 4 != 0 ? null
            : FiniteField.Of(order - 1) is FiniteField skew ? (i, j) => i == j || i == 0 ? 1 : j == 0 ? -1 : skew.Character(i - 1, j - 1)
            : half % 4 == 2 && FiniteField.Of(half - 1) is FiniteField field ? (i, j) => i / 2 == j / 2
                ? (i % 2 == 0 && j % 2 == 0 ? 1 : -1)
                : (i < 2 || j < 2 ? 1 : field.Character((i / 2) - 1, (j / 2) - 1)) * (i % 2 == 1 && j % 2 == 1 ? -1 : 1)
            : HadamardEntries(half) is { } smaller ? (i, j) => smaller(i % half, j % half) * (i >= half && j >= half ? -1 : 1)
            : null;
    }

    private static IEnumerable<int[]> ProgressionsOfStep(int points, int step) => Enumerable.Range(0, points).SelectMany(first =>
        Enumerable.Range(1, ((points - 1 - first) / step) + 1)
            .Select(length => Enumerable.Range(0, length).Select(k => first + (k * step)).ToArray()));

    private static Matrix Sets(int points, IEnumerable<int[]> sets) => new([.. sets.Select(MatrixRow.Ones)], points);

    private static Matrix Build(int rows, int columns, Func<int, int, long> entry) =>
        Matrix.FromRows([.. Enumerable.Range(0, rows).Select(i => Enumerable.Range(0, columns).Select(j => entry(i, j)).ToArray())]);

    private static void RequireSize(double rows, double columns)
    {
        if (rows < 1 || columns < 1 || rows * columns > Limits.GeneratedEntries || Math.Max(rows, columns) > Limits.Side)
        {
            throw new NotSupportedException($"a generated matrix has from 1 up to a limit of {Limits.GeneratedEntries:N0} entries");
        }
    }
}
