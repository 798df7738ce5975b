using System.Collections;
using System.Diagnostics;

namespace Lindisc.Numbers;

/// <summary>
/// An immutable vector of fractions, held as integers over one denominator. The integers are as narrow as they can
/// be, so that a million entries are one array and not a million objects.
/// </summary>
internal abstract class RationalVector(int count, BigInteger denominator, int bits) : IReadOnlyList<Rational>
{
    public int Count => count;

    /// <summary>A positive common denominator, not always the least.</summary>
    public BigInteger Denominator => denominator;

    /// <summary>Every numerator is below 2^Bits in magnitude.</summary>
    public int Bits => bits;

    /// <summary>Every sum of numerators is below 2^SumBits in magnitude.</summary>
    public int SumBits => bits + Integers.Bits(count);

    public Rational this[int index] => new(Numerator(index), denominator);

    /// <summary>Takes over the array.</summary>
    public static RationalVector Over<T>(T[] numerators, BigInteger denominator)
        where T : IBinaryInteger<T>
    {
        Debug.Assert(denominator.Sign > 0, "The numerators carry the signs.");
        T least = T.Zero;
        T most = T.Zero;
        foreach (T value in numerators)
        {
            least = T.Min(least, value);
            most = T.Max(most, value);
        }

        BigInteger largest = BigInteger.Max(-BigInteger.CreateChecked(least), BigInteger.CreateChecked(most));
        return new Stored<T>(numerators, denominator, Integers.Bits(largest));
    }

    public static RationalVector From(IReadOnlyList<Rational> values)
    {
        if (values is RationalVector vector)
        {
            return vector;
        }

        RationalVectorBuilder builder = new(values.Count);
        for (int k = 0; k < values.Count; k++)
        {
            builder.Set(k, values[k]);
        }

        return builder.Build(cause => new ArgumentException(cause));
    }

    public abstract BigInteger Numerator(int index);

    public abstract bool IsZero(int index);

    /// <summary>Fills the span with the numerators from an index on. They must fit <typeparamref name="T"/>.</summary>
    public abstract void CopyNumerators<T>(int start, Span<T> destination)
        where T : IBinaryInteger<T>;

    /// <summary>Fills the span with the numerators from an index on, over 2^<see cref="Bits"/>.</summary>
    public abstract void CopyNormalised(int start, Span<double> destination);

    /// <summary>Writes the numerators at some indices, over 2^<see cref="Bits"/>, a stride apart.</summary>
    public abstract void GatherNormalised(ReadOnlySpan<int> indices, Span<double> destination, int stride);

    /// <summary>The entries at the given indices.</summary>
    public abstract RationalVector Select(ReadOnlySpan<int> indices);

    public T[] Numerators<T>()
        where T : IBinaryInteger<T>
    {
        T[] numerators = new T[count];
        CopyNumerators<T>(0, numerators);
        return numerators;
    }

    public Rational Sum()
    {
        BigInteger sum = 0;
        for (int index = 0; index < count; index++)
        {
            sum += Numerator(index);
        }

        return new Rational(sum, denominator);
    }

    /// <summary>The vector times a number.</summary>
    public RationalVector Times(Rational factor)
    {
        return (bits + Integers.Bits(factor.Numerator)) switch
        {
            < 63 => Scaled<long>(),
            < 127 => Scaled<Int128>(),
            _ => Scaled<BigInteger>(),
        };

        RationalVector Scaled<T>()
            where T : IBinaryInteger<T>
        {
            T top = T.CreateChecked(factor.Numerator);
            return Over(Array.ConvertAll(Numerators<T>(), value => value * top), denominator * factor.Denominator);
        }
    }

    /// <summary>The same numbers, with every power of ten that they share with their denominator cancelled.</summary>
    public RationalVector WithoutTrailingZeros()
    {
        BigInteger power = BigInteger.One;
        while ((denominator % (10 * power)).IsZero && Enumerable.Range(0, count).All(index => (Numerator(index) % (10 * power)).IsZero))
        {
            power *= 10;
        }

        if (power.IsOne)
        {
            return this;
        }

        return Math.Max(bits, Integers.Bits(power)) < 63 ? Divided<long>() : Divided<BigInteger>();

        RationalVector Divided<T>()
            where T : IBinaryInteger<T>
        {
            T divisor = T.CreateChecked(power);
            return Over(Array.ConvertAll(Numerators<T>(), value => value / divisor), denominator / power);
        }
    }

    public IEnumerator<Rational> GetEnumerator()
    {
        for (int index = 0; index < count; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private sealed class Stored<TStored>(TStored[] numerators, BigInteger denominator, int bits)
        : RationalVector(numerators.Length, denominator, bits)
        where TStored : IBinaryInteger<TStored>
    {
        public override BigInteger Numerator(int index) => BigInteger.CreateTruncating(numerators[index]);

        public override bool IsZero(int index) => TStored.IsZero(numerators[index]);

        public override void CopyNumerators<T>(int start, Span<T> destination)
        {
            for (int k = 0; k < destination.Length; k++)
            {
                destination[k] = T.CreateChecked(numerators[start + k]);
            }
        }

        public override void CopyNormalised(int start, Span<double> destination)
        {
            (int dropped, double scale) = Normalisation();
            for (int k = 0; k < destination.Length; k++)
            {
                destination[k] = double.CreateTruncating(numerators[start + k] >> dropped) * scale;
            }
        }

        public override void GatherNormalised(ReadOnlySpan<int> indices, Span<double> destination, int stride)
        {
            (int dropped, double scale) = Normalisation();
            for (int k = 0; k < indices.Length; k++)
            {
                destination[k * stride] = double.CreateTruncating(numerators[indices[k]] >> dropped) * scale;
            }
        }

        public override RationalVector Select(ReadOnlySpan<int> indices)
        {
            TStored[] chosen = new TStored[indices.Length];
            for (int k = 0; k < chosen.Length; k++)
            {
                chosen[k] = numerators[indices[k]];
            }

            return Over(chosen, Denominator);
        }

        /// <summary>The low bits to drop so that a numerator fits a double, and the factor that then brings it below 1.</summary>
        private (int Dropped, double Scale) Normalisation()
        {
            // A double overflows at 2^1024.
            const int WidestInDouble = 1000;
            int dropped = Math.Max(0, Bits - WidestInDouble);
            return (dropped, Math.ScaleB(1, dropped - Bits));
        }
    }
}
