using System.Globalization;
using Lindisc.Numbers;

namespace Lindisc.Rounding;

/// <summary>A checked w, taken apart: each x is a whole base plus a choice of 0 or 1.</summary>
internal sealed class WeightVector
{
    private static readonly Rational Excess = new(1, 1_000_000);

    private readonly string entryName;

    /// <param name="w">The vector.</param>
    /// <param name="keepWhole">Whether each entry goes to its floor or ceiling.</param>
    /// <param name="entryName">What messages call an entry, with {0} for its number.</param>
    /// <exception cref="BadEntryException">An entry is out of range.</exception>
    public WeightVector(RationalVector w, bool keepWhole, string entryName = "entry {0} of w")
    {
        (Exact, KeepWhole, this.entryName) = (w, keepWhole, entryName);
        (Floors, Nearest, Fractions, IsWhole) = (new long[w.Count], new long[w.Count], new double[w.Count], new bool[w.Count]);
        int bits = Math.Max(w.Bits, Integers.Bits(w.Denominator));
        Action split = bits < 62 ? Split<long> : bits < 126 ? Split<Int128> : Split<BigInteger>;
        split();
        if (Clamped.Count > 0)
        {
            BigInteger[] numerators = w.Numerators<BigInteger>();
            Clamped.ForEach(j => numerators[j] = Nearest[j] * w.Denominator);
            Exact = RationalVector.Over(numerators, w.Denominator);
        }
    }

    public RationalVector Exact { get; }

    public bool KeepWhole { get; }

    /// <summary>The base: the floors, or zeros unless whole entries are kept.</summary>
    public long[] Floors { get; }

    public long[] Nearest { get; }

    /// <summary>w less the base, in floating point.</summary>
    public double[] Fractions { get; }

    public bool[] IsWhole { get; }

    public List<int> Clamped { get; } = [];

    /// <summary>Whether an entry has a choice.</summary>
    public bool IsFree(int column) => !KeepWhole || !IsWhole[column];

    private BadEntryException Refuse(int j, string cause) =>
        new(j, $"{string.Format(CultureInfo.InvariantCulture, entryName, j + 1)} {cause}");

    private void Split<T>()
        where T : IBinaryInteger<T>
    {
        T[] numerators = Exact.Numerators<T>();
        T unit = T.CreateChecked(Exact.Denominator);
        double inverse = 1 / double.CreateTruncating(unit);
        for (int j = 0; j < numerators.Length; j++)
        {
            T rest = numerators[j];
            if (T.IsNegative(rest) || rest > unit || (KeepWhole && rest == unit))
            {
                T floor = Integers.FloorDivide(rest, unit);
                (Floors[j], rest) = KeepWhole ? (Floor(j, long.CreateSaturating(floor)), rest - (floor * unit)) : (0, Clamp(j) * unit);
            }

            IsWhole[j] = T.IsZero(rest) || rest == unit;
            Nearest[j] = Floors[j] + (rest + rest >= unit ? 1 : 0);
            Fractions[j] = rest == unit ? 1
                : typeof(T) == typeof(BigInteger) ? Doubles.Quotient(BigInteger.CreateTruncating(rest), Exact.Denominator)
                : Math.Min(1, double.CreateTruncating(rest) * inverse);
        }

        T Clamp(int j)
        {
            Rational value = Exact[j];
            Clamped.Add(j);
            return value < -Excess || value > 1 + Excess
                ? throw Refuse(j, $"is {value.ToDouble():g9}, outside [0, 1]")
                : value.Sign < 0 ? T.Zero : T.One;
        }

        long Floor(int j, long floor) => floor is > -(1L << 62) and < 1L << 62
            ? floor
            : throw Refuse(j, "is past the limit of 2^62");
    }
}
