using Lindisc.Families;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc;

/// <summary>
/// The classical matrices of discrepancy theory, and some lattices. Each throws <see cref="NotSupportedException"/> for a size that it
/// cannot make.
/// </summary>
public static class MatrixFamilies
{
    /// <summary>A Hadamard matrix: Sylvester's for a power of two, else Paley's, doubled as often as needed.</summary>
    public static Matrix Hadamard(int order)
    {
        RequireSize(order, order);
        Func<int, int, int>? entry = HadamardEntries.Of(order);
        if (entry is null)
        {
            throw new NotSupportedException(order % 4 == 0
                ? $"neither Sylvester's nor Paley's construction gives a Hadamard matrix of order {order}"
                : $"the order of a Hadamard matrix is 1, 2 or a multiple of 4, not {order}");
        }

        return Build(order, order, (i, j) => entry(i, j));
    }

    /// <summary>All intervals of n points.</summary>
    public static Matrix Intervals(int points)
    {
        RequireSize(points * (points + 1.0) / 2, points);
        return Sets(points, ProgressionsOfStep(points, step: 1, shortest: 1));
    }

    /// <summary>All arithmetic progressions in n points, single points included.</summary>
    public static Matrix Progressions(int points)
    {
        RequireSize((double)points * points * (1 + Math.Log(Math.Max(1, points))) / 2, points);

        // A single point is a progression of every step, and is listed only with the first.
        IEnumerable<int> steps = Enumerable.Range(1, points);
        return Sets(points, steps.SelectMany(step => ProgressionsOfStep(points, step, shortest: step == 1 ? 1 : 2)));
    }

    /// <summary>The lines and points of the projective plane over the field of a prime-power order. Order 2 is the Fano plane.</summary>
    public static Matrix ProjectivePlane(int order)
    {
        RequireSize(order * (order + 1.0), order * (order + 1.0));
        FiniteField field = FiniteField.Of(order)
            ?? throw new NotSupportedException($"the order of this projective plane must be a prime power, and {order} is not");

        // Points and lines have the same homogeneous coordinates, in which the first that is not zero is 1.
        Triple[] triples =
        [
            .. Enumerable.Range(0, order * order).Select(k => new Triple(1, k / order, k % order)),
            .. Enumerable.Range(0, order).Select(k => new Triple(0, 1, k)),
            new Triple(0, 0, 1),
        ];
        return Sets(triples.Length, triples.Select(PointsOn));

        int[] PointsOn(Triple line) => [.. Enumerable.Range(0, triples.Length).Where(j => line.Dot(triples[j], field) == 0)];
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

    /// <summary>
    /// The matrix of the shifted lonely runner problem: a row for each pair of runners, and a column for each. Its covering radius is
    /// 1 − 2γ, where γ is the distance from the start that all the runners are sure to keep at some time, wherever they set out.
    /// </summary>
    /// <remarks>The zonotope of Henze and Malikiosis (2017) is the unit ball, and the rows are its facets.</remarks>
    public static Matrix LonelyRunners(IReadOnlyList<long> speeds)
    {
        ArgumentNullException.ThrowIfNull(speeds);
        int n = speeds.Count;
        if (n < 2 || speeds.Any(speed => speed < 1))
        {
            throw new NotSupportedException("the lonely runner matrix takes two or more speeds, all positive");
        }

        RequireSize(n * (n - 1.0) / 2, n);
        List<(int Row, int Column, Rational Value)> entries = [];
        for (int i = 0; i < n; i++)
        {
            for (int j = i + 1; j < n; j++)
            {
                int row = entries.Count / 2;
                Rational factor = 2 / ((Rational)speeds[i] + speeds[j]);
                entries.Add((row, i, factor * speeds[j]));
                entries.Add((row, j, -factor * speeds[i]));
            }
        }

        return Matrix.FromEntries(entries.Count / 2, n, entries);
    }

    /// <summary>The root lattice Aₙ, as n columns in n + 1 rows: the whole vectors whose entries sum to zero.</summary>
    public static Matrix RootLatticeA(int rank)
    {
        RequireSize(rank + 1.0, rank);
        return Build(rank + 1, rank, Step);
    }

    /// <summary>The root lattice Dₙ, for n ≥ 2, as n columns: the whole vectors whose entries have an even sum.</summary>
    public static Matrix RootLatticeD(int rank)
    {
        if (rank < 2)
        {
            throw new NotSupportedException("the root lattice D has a rank of 2 or more");
        }

        RequireSize(rank, rank);
        return Build(rank, rank, (i, j) => j < rank - 1 ? Step(i, j) : Math.Abs(Step(i, j - 1)));
    }

    /// <summary>The root lattice E₆, E₇ or E₈, as that many columns in 8 rows: the simple roots in Bourbaki's coordinates.</summary>
    public static Matrix RootLatticeE(int rank)
    {
        if (rank is < 6 or > 8)
        {
            throw new NotSupportedException("the root lattice E has a rank of 6, 7 or 8");
        }

        return Matrix.FromRows([.. Enumerable.Range(0, 8).Select(i => Enumerable.Range(0, rank).Select(j => Entry(i, j)).ToArray())]);

        static Rational Entry(int i, int j) => j switch
        {
            0 => new Rational(i is 0 or 7 ? 1 : -1, 2),
            1 => Math.Abs(Step(i, 0)),
            _ => -Step(i, j - 2),
        };
    }

    /// <summary>Independent whole entries, uniform between two limits. A seed gives the same matrix on every platform.</summary>
    public static Matrix Random(int rows, int columns, int least, int most, long seed)
    {
        RequireSize(rows, columns);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(least, most);
        RandomSource random = new(seed);
        ulong choices = (ulong)((long)most - least + 1);
        return Build(rows, columns, (_, _) => least + (long)random.Next(choices));
    }

    /// <summary>Entry i of the vector eⱼ − eⱼ₊₁.</summary>
    private static long Step(int i, int j) => (i == j ? 1 : 0) - (i == j + 1 ? 1 : 0);

    private static IEnumerable<int[]> ProgressionsOfStep(int points, int step, int shortest)
    {
        for (int first = 0; first < points; first++)
        {
            List<int> members = [];
            for (int member = first; member < points; member += step)
            {
                members.Add(member);
                if (members.Count >= shortest)
                {
                    yield return [.. members];
                }
            }
        }
    }

    private static Matrix Sets(int points, IEnumerable<int[]> sets) => new([.. sets.Select(MatrixRow.Ones)], points);

    /// <summary>Asks for the entries in reading order.</summary>
    private static Matrix Build(int rows, int columns, Func<int, int, long> entry)
    {
        long[][] entries = new long[rows][];
        for (int i = 0; i < rows; i++)
        {
            entries[i] = new long[columns];
            for (int j = 0; j < columns; j++)
            {
                entries[i][j] = entry(i, j);
            }
        }

        return Matrix.FromRows(entries);
    }

    private static void RequireSize(double rows, double columns)
    {
        if (rows < 1 || columns < 1 || rows * columns > Limits.GeneratedEntries || Math.Max(rows, columns) > Limits.Side)
        {
            throw new NotSupportedException($"a generated matrix has from 1 up to a limit of {Limits.GeneratedEntries:N0} entries");
        }
    }

    private readonly record struct Triple(int X, int Y, int Z)
    {
        public int Dot(Triple other, FiniteField field)
        {
            int sum = field.Multiply(X, other.X);
            sum = field.Add(sum, field.Multiply(Y, other.Y));
            return field.Add(sum, field.Multiply(Z, other.Z));
        }
    }
}
