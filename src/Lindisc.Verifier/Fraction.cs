namespace Lindisc.Verifier;

/// <summary>A fraction in lowest terms, with a positive denominator.</summary>
public sealed record Fraction
{
    /// <summary>Reduces <paramref name="numerator"/> / <paramref name="denominator"/>.</summary>
    public Fraction(BigInteger numerator, BigInteger denominator)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(denominator);
        BigInteger divisor = BigInteger.GreatestCommonDivisor(numerator, denominator);
        Numerator = numerator / divisor;
        Denominator = denominator / divisor;
    }

    /// <summary>The numerator.</summary>
    public BigInteger Numerator { get; }

    /// <summary>The denominator.</summary>
    public BigInteger Denominator { get; }

    /// <summary>The fraction as <c>3</c> or <c>20/19</c>.</summary>
    public override string ToString() =>
        Denominator.IsOne ? FormattableString.Invariant($"{Numerator}") : FormattableString.Invariant($"{Numerator}/{Denominator}");

    internal Fraction Times(Fraction other) => new(Numerator * other.Numerator, Denominator * other.Denominator);

    internal Fraction Plus(Fraction other) =>
        new((Numerator * other.Denominator) + (other.Numerator * Denominator), Denominator * other.Denominator);

    internal BigInteger Floor()
    {
        (BigInteger towardZero, BigInteger remainder) = BigInteger.DivRem(Numerator, Denominator);
        return remainder.Sign < 0 ? towardZero - 1 : towardZero;
    }

    internal BigInteger Ceiling()
    {
        (BigInteger towardZero, BigInteger remainder) = BigInteger.DivRem(Numerator, Denominator);
        return remainder.Sign > 0 ? towardZero + 1 : towardZero;
    }
}
