using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Covering.Sites;

/// <summary>
/// The columns, longest first, projected on a fixed set of directions of ℓ₁ norm 1: the axes, and normals to a few columns
/// each, as the zonotope's facets are. Lengths are in units of 2^SumBits.
/// </summary>
internal sealed class ColumnShadows
{
    public ColumnShadows(IntegerMatrix matrix)
    {
        int m = matrix.RowCount;
        Order = matrix.ColumnsByNorm;
        BigInteger unit = BigInteger.One << matrix.SumBits;
        Columns = Array.ConvertAll(Order, j => Array.ConvertAll(matrix.Column(j), entry => Doubles.Quotient(entry, unit)));
        Centre = [.. Enumerable.Range(0, m).Select(i => Columns.Sum(column => column[i]) / 2)];
        Count = Integers.RoundUp(Math.Max(m, m <= 2 ? 32 : 96), Vector<float>.Count);

        Random random = new(1);
        double[][] directions = [.. Enumerable.Range(0, Count).Select(d => d < m
            ? [.. Enumerable.Range(0, m).Select(i => i == d ? 1.0 : 0)]
            : Normal(random.GetItems(Columns, Math.Min(Columns.Length, d % 4 == 0 ? random.Next(m) : m - 1)), m, random))];
        Directions = [.. Enumerable.Range(0, m).SelectMany(i => directions.Select(direction => (float)direction[i]))];
        Halves = [.. Columns.SelectMany(column => directions.Select(direction => (float)(Vectors.Dot(column, direction) / 2)))];
        Reach = new float[Halves.Length];
        for (int k = Halves.Length - Count - 1; k >= 0; k--)
        {
            Reach[k] = Reach[k + Count] + Math.Abs(Halves[k + Count]);
        }
    }

    /// <summary>The number of directions.</summary>
    public int Count { get; }

    public int[] Order { get; }

    public double[][] Columns { get; }

    /// <summary>The zonotope's centre.</summary>
    public double[] Centre { get; }

    /// <summary>For each row, its entry in every direction.</summary>
    public float[] Directions { get; }

    /// <summary>For each column, half its shadow in every direction.</summary>
    public float[] Halves { get; }

    /// <summary>For each column, the half-width in every direction of the zonotope of the columns after it.</summary>
    public float[] Reach { get; }

    /// <summary>A random direction at right angles to some vectors.</summary>
    public static double[] Normal(IEnumerable<double[]> vectors, int dimension, Random random)
    {
        List<double[]> basis = [];
        double[] normal = [.. Enumerable.Range(0, dimension).Select(_ => random.NextDouble() - 0.5)];
        foreach (double[] vector in vectors)
        {
            double[] rest = [.. vector];
            basis.ForEach(earlier => Vectors.RemoveComponent(rest, earlier));
            if (Vectors.Dot(rest, rest) > 1e-18 * Vectors.Dot(vector, vector))
            {
                basis.Add(rest);
                Vectors.RemoveComponent(normal, rest);
            }
        }

        double norm = normal.Sum(Math.Abs) + double.Epsilon;
        return Array.ConvertAll(normal, entry => entry / norm);
    }
}
