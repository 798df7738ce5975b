namespace Lindisc.Lattices;

/// <summary>
/// Detects columns that were meant to be dependent, but are written as rounded decimals. For example, 0.866025 and 1.732051 stand for
/// √3/2 and √3, yet twice the first misses the second by 0.000001. That difference is a vector of the lattice, which is therefore far
/// denser than the one that was meant. Its covering radius is proven, and of no use.
/// </summary>
internal static class NearDependence
{
    /// <summary>A decimal with a smaller denominator, such as 0.25 or 0.125, is taken to be meant exactly.</summary>
    private const int LeastDenominator = 500;

    /// <summary>A vector counts as a rounding error if it is this many times shorter than 1 and than every given column.</summary>
    private const int LeastShrinking = 100;

    /// <summary>The ℓ∞ length of the shortest column of the reduced basis, if it looks like a rounding error. Otherwise null.</summary>
    public static Rational? Find(Matrix generators, Matrix? basis)
    {
        if (basis is null || !Entries(generators).Any(entry => IsLongDecimal(entry.Value)))
        {
            return null;
        }

        Rational shortest = ShortestColumn(basis);
        return shortest * LeastShrinking < Rational.Min(1, ShortestColumn(generators)) ? shortest : null;
    }

    private static IEnumerable<(int Column, Rational Value)> Entries(Matrix matrix) =>
        Enumerable.Range(0, matrix.RowCount).SelectMany(matrix.NonZeroEntries);

    /// <summary>A fraction is a decimal if its denominator divides a power of 10. The bit length is a high enough exponent.</summary>
    private static bool IsLongDecimal(Rational value) =>
        value.Denominator >= LeastDenominator && BigInteger.ModPow(10, value.Denominator.GetBitLength(), value.Denominator).IsZero;

    /// <summary>The least ℓ∞ length of a column that is not zero.</summary>
    private static Rational ShortestColumn(Matrix matrix) =>
        Entries(matrix).GroupBy(entry => entry.Column).Min(column => column.Max(entry => Rational.Abs(entry.Value)));
}
