using System.Numerics;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Plots;

/// <summary>
/// An exact interval, seen as doubles. A power of ten is divided out when the numbers are huge or tiny, and an origin is subtracted when
/// the interval is narrow for its place. The axis title owns up to both.
/// </summary>
internal sealed class Scale
{
    private readonly Rational origin, unit;
    private readonly string suffix;
    private readonly bool isPlain;

    /// <summary>Makes the scale. With an <c>originName</c>, values are always counted from the middle, which has that name.</summary>
    public Scale(Rational low, Rational high, string? originName = null)
    {
        (Low, High) = low == high ? (low - 1, high + 1) : (low, high);
        Rational middle = (Low + High) / 2;
        int exponent = Exponent(High - Low);
        if (originName is not null)
        {
            (origin, suffix) = (middle, $", from {originName}");
        }
        else if (Rational.Abs(middle) > 1000 * (High - Low))
        {
            origin = (middle / Power(exponent)).Floor() * Power(exponent);
            string rounded = Display.Decimal(origin);
            suffix = origin.ToString().Length <= 16 ? $", from {origin}" : $", from about {rounded}";
        }

        bool isModerate = exponent is >= -2 and <= 4;
        unit = isModerate ? 1 : Power(exponent);
        suffix += isModerate ? "" : $", in units of 1e{exponent}";
        isPlain = isModerate && origin.Sign == 0;
    }

    public Rational Low { get; }

    public Rational High { get; }

    /// <summary>The interval with a little room at each end.</summary>
    public static Scale Around(Rational low, Rational high) => new(low - ((high - low) / 20), high + ((high - low) / 20));

    /// <summary>A square root, good enough to draw.</summary>
    public static Rational Root(Rational square)
    {
        Rational power = Power(Exponent(square) / 2);
        return Rational.FromDouble(Math.Sqrt((square / power / power).ToDouble())) * power;
    }

    public double At(Rational value) => (isPlain ? value : (value - origin) / unit).ToDouble();

    public bool Holds(Rational value) => Low <= value && value <= High;

    public string Title(string name) => name + suffix;

    private static int Exponent(Rational size) =>
        size.Sign == 0 ? 0 : (int)Math.Floor(BigInteger.Log10(size.Numerator) - BigInteger.Log10(size.Denominator));

    private static Rational Power(int exponent) =>
        exponent >= 0 ? BigInteger.Pow(10, exponent) : new Rational(1, BigInteger.Pow(10, -exponent));
}
