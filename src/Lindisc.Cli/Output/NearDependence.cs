using System.Numerics;

namespace Lindisc.Cli.Output;

/// <summary>
/// Dependent columns that are written as rounded decimals, such as 0.866025 for half the root of 3, generate a far denser lattice than
/// the one that was meant. Its covering radius is proven, and of no use.
/// </summary>
internal static class NearDependence
{
    /// <summary>Decimals with fewer places are taken to be meant exactly.</summary>
    private const int LeastDenominator = 500;

    /// <summary>Rounding errors add up to a vector that is shorter than the given columns by at least this factor.</summary>
    private const int LeastShrinking = 100;

    /// <summary>A warning if the lattice has a vector that looks like a rounding error, and otherwise null.</summary>
    public static string? Note(Matrix matrix, ComputeResult result)
    {
        if (result.Basis is not Matrix basis || !Entries(matrix).Any(entry => IsLongDecimal(entry.Value)))
        {
            return null;
        }

        Rational shortest = ShortestColumn(basis);
        if (shortest * LeastShrinking >= Rational.Min(1, ShortestColumn(matrix)))
        {
            return null;
        }

        return $"the columns generate a vector with no entry above {Display.Decimal(shortest)}. If they are rounded, and were meant to be "
            + "dependent, this is not their lattice: give exact fractions, or only a basis";
    }

    private static IEnumerable<(int Column, Rational Value)> Entries(Matrix matrix) =>
        Enumerable.Range(0, matrix.RowCount).SelectMany(matrix.NonZeroEntries);

    private static bool IsLongDecimal(Rational value) =>
        value.Denominator >= LeastDenominator && BigInteger.ModPow(10, value.Denominator.GetBitLength(), value.Denominator).IsZero;

    /// <summary>In the ℓ∞ norm, among those that are not zero.</summary>
    private static Rational ShortestColumn(Matrix matrix) =>
        Entries(matrix).GroupBy(entry => entry.Column).Min(column => column.Max(entry => Rational.Abs(entry.Value)));
}
