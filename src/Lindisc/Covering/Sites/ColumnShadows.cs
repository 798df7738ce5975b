using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Covering.Sites;

/// <summary>
/// The columns, longest first, projected on a fixed set of directions of ℓ₁ norm 1: the axes, and normals to a few columns
/// each, as the zonotope's facets are. Lengths are in units of 2^SumBits.
/// </summary>
internal sealed class ColumnShadows
{
    /// <summary>
    /// The number of directions, unless there are more axes. Each one prunes a little more, and costs time at every step. With two
    /// rows the directions lie on a circle, which a few sample well. More rows need more.
    /// </summary>
    private const int DirectionsInPlane = 32, DirectionsInSpace = 96;

    /// <summary>
    /// One normal in this many is to fewer than m − 1 columns. A cube is added to the zonotope, so its facets are not the only ones.
    /// </summary>
    private const int FewerColumnsEvery = 4;

    /// <summary>The directions are arbitrary, but the same in every run.</summary>
    private const int Seed = 1;

    /// <summary>A vector depends on the earlier ones if they leave less than this share of its squared length.</summary>
    private const double DependentBelow = 1e-18;

    public ColumnShadows(IntegerMatrix matrix)
    {
        int m = matrix.RowCount;
        Order = matrix.ColumnsByNorm;
        BigInteger unit = BigInteger.One << matrix.SumBits;
        double[][] columns = Array.ConvertAll(Order, j => Array.ConvertAll(matrix.Column(j), entry => Doubles.Quotient(entry, unit)));
        Centre = [.. Enumerable.Range(0, m).Select(i => columns.Sum(column => column[i]) / 2)];
        int wanted = m <= 2 ? DirectionsInPlane : DirectionsInSpace;
        Count = Integers.RoundUp(Math.Max(m, wanted), Vector<float>.Count);

        double[][] normals = ChooseNormals(columns, m, Count);
        Normals = [.. Enumerable.Range(0, m).SelectMany(i => normals.Select(normal => (float)normal[i]))];
        Halves = [.. columns.SelectMany(Shadows).Select(shadow => (float)(shadow / 2))];
        Reach = new float[Halves.Length];
        for (int k = Halves.Length - Count - 1; k >= 0; k--)
        {
            Reach[k] = Reach[k + Count] + Math.Abs(Halves[k + Count]);
        }

        IEnumerable<double> Shadows(double[] column) => column.Concat(normals.Select(normal => Vectors.Dot(column, normal)));
    }

    /// <summary>The number of directions, which fill whole vectors.</summary>
    public int Count { get; }

    /// <summary>The matrix's columns, longest first.</summary>
    public int[] Order { get; }

    /// <summary>The zonotope's centre.</summary>
    public double[] Centre { get; }

    /// <summary>For each row, its entry in every direction after the m axes.</summary>
    public float[] Normals { get; }

    /// <summary>For each column, half its shadow in every direction.</summary>
    public float[] Halves { get; }

    /// <summary>For each column, the half-width in every direction of the zonotope of the columns after it.</summary>
    public float[] Reach { get; }

    /// <summary>A random direction at right angles to some vectors.</summary>
    public static double[] Normal(IEnumerable<double[]> vectors, int dimension, Random random)
    {
        List<double[]> basis = [];
        double[] normal = new double[dimension];
        for (int i = 0; i < dimension; i++)
        {
            normal[i] = random.NextDouble() - 0.5;
        }

        // Gram–Schmidt: the basis is orthogonal, so its components can be removed one by one.
        foreach (double[] vector in vectors)
        {
            double[] rest = [.. vector];
            foreach (double[] earlier in basis)
            {
                Vectors.RemoveComponent(rest, earlier);
            }

            if (Vectors.Dot(rest, rest) > DependentBelow * Vectors.Dot(vector, vector))
            {
                basis.Add(rest);
                Vectors.RemoveComponent(normal, rest);
            }
        }

        // Nothing is left if the vectors span the space, and the division must still be defined.
        double norm = normal.Sum(Math.Abs) + double.Epsilon;
        return Array.ConvertAll(normal, entry => entry / norm);
    }

    /// <summary>The directions after the m axes: normals to random columns.</summary>
    private static double[][] ChooseNormals(double[][] columns, int m, int count)
    {
        double[][] normals = new double[count - m][];
        Random random = new(Seed);
        for (int d = m; d < count; d++)
        {
            int wanted = d % FewerColumnsEvery == 0 ? random.Next(m) : m - 1;
            double[][] chosen = random.GetItems(columns, Math.Min(columns.Length, wanted));
            normals[d - m] = Normal(chosen, m, random);
        }

        return normals;
    }
}
