using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Lattices;

/// <summary>The lattice of a whole matrix B with independent columns, and its dual basis.</summary>
internal sealed class Lattice
{
    public Lattice(IntegerMatrix basis, Deadline deadline)
    {
        Basis = basis;
        Columns = [.. Enumerable.Range(0, Rank).Select(basis.Column)];
        Heights = GramSchmidt.Of(Columns, deadline);
        Duals = FindDuals(deadline);
        DualSteps = [.. Duals.Zip(Columns, (dual, column) => Integers.Dot(dual, column))];
    }

    public IntegerMatrix Basis { get; }

    public int Dimension => Basis.RowCount;

    public int Rank => Basis.ColumnCount;

    public BigInteger[][] Columns { get; }

    public GramSchmidt Heights { get; }

    /// <summary>For each column j, a whole direction λ with λ·Bx = xⱼ times the j-th of the <see cref="DualSteps"/>.</summary>
    public BigInteger[][] Duals { get; }

    /// <summary>All are positive.</summary>
    public BigInteger[] DualSteps { get; }

    /// <summary>The point Bx.</summary>
    public BigInteger[] Point(ReadOnlySpan<BigInteger> x)
    {
        BigInteger[] point = new BigInteger[Dimension];
        for (int j = 0; j < Rank; j++)
        {
            for (int i = 0; i < point.Length && !x[j].IsZero; i++)
            {
                point[i] += x[j] * Columns[j][i];
            }
        }

        return point;
    }

    /// <summary>A bound on how far xⱼ can move while Bx moves by at most 1 in every row.</summary>
    public Rational Slope(int column) =>
        new(Duals[column].Aggregate(BigInteger.Zero, (sum, entry) => sum + BigInteger.Abs(entry)), DualSteps[column]);

    /// <summary>The rows of (BᵀB)⁻¹Bᵀ. Times the squared volume, the projection of each axis onto the span is a lattice point.</summary>
    private BigInteger[][] FindDuals(Deadline deadline)
    {
        BigInteger volume = Heights.Volume(Rank);
        BigInteger[][] duals = Array.ConvertAll(Columns, _ => new BigInteger[Dimension]);
        for (int i = 0; i < Dimension; i++)
        {
            deadline.ThrowIfExpired();
            BigInteger[] products = Array.ConvertAll(Basis.CopyRow(i), entry => entry * volume);
            BigInteger[] coordinates = Heights.NearestPlanes(Heights.FromProducts(products));
            for (int j = 0; j < Rank; j++)
            {
                duals[j][i] = coordinates[j];
            }
        }

        Array.ForEach(duals, Integers.DivideByCommonFactor);
        return duals;
    }
}
