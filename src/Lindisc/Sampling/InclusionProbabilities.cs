using Lindisc.Numbers;

namespace Lindisc;

/// <summary>Probabilities for a sample of a given size.</summary>
public static class InclusionProbabilities
{
    /// <summary>The same for every unit.</summary>
    /// <exception cref="InfeasibleException">The sample is larger than the population.</exception>
    public static IReadOnlyList<Rational> Equal(int units, int size) =>
        ProportionalTo(RationalVector.Over([.. Enumerable.Repeat(1L, units)], 1), size);

    /// <summary>Proportional to a measure of size. Units that would exceed 1 become certain, and the rest are rescaled.</summary>
    /// <exception cref="BadEntryException">A measure is negative.</exception>
    /// <exception cref="InfeasibleException">Fewer units than the sample's size have a positive measure.</exception>
    public static IReadOnlyList<Rational> ProportionalTo(IReadOnlyList<Rational> measures, int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        RationalVector vector = RationalVector.From(measures);
        return vector.Bits + 32 < 64 ? Scale<long>(vector, size) : vector.Bits + 32 < 128 ? Scale<Int128>(vector, size)
            : Scale<BigInteger>(vector, size);
    }

    private static RationalVector Scale<T>(RationalVector measures, int size)
        where T : IBinaryInteger<T>
    {
        T[] values = measures.Numerators<T>();
        if (Array.FindIndex(values, T.IsNegative) is int negative and >= 0)
        {
            throw new BadEntryException(negative, $"a measure of size cannot be negative, and this is {measures[negative].ToDouble():g9}");
        }

        T[] sorted = Array.FindAll(values, value => !T.IsZero(value));
        if (size > sorted.Length)
        {
            throw new InfeasibleException(
                true, $"a sample of {size} cannot be drawn from {sorted.Length} units"
                    + (sorted.Length < values.Length ? " of positive size" : ""));
        }

        Array.Sort(sorted);
        T sum = sorted.Aggregate(T.Zero, (a, b) => a + b), left = T.CreateChecked(size);
        for (int k = sorted.Length - 1; k >= 0 && sorted[k] * left > sum; k--)
        {
            (sum, left) = (sum - sorted[k], left - T.One);
        }

        return RationalVector.Over(
            Array.ConvertAll(values, value => T.Min(value * left, sum)), BigInteger.Max(1, BigInteger.CreateChecked(sum)));
    }
}
