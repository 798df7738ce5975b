namespace Lindisc.Covering;

/// <summary>The open box of points y with Lower[i] &lt; y[i] &lt; Upper[i].</summary>
internal sealed record Box(Rational[] Lower, Rational[] Upper)
{
    /// <summary>Equal for equal boxes.</summary>
    public string Key => field ??= string.Join(' ', Lower.Concat(Upper));

    public static Box Between(BigInteger[] lower, BigInteger[] upper) =>
        new(Array.ConvertAll(lower, v => (Rational)v), Array.ConvertAll(upper, v => (Rational)v));
}

/// <summary>The integer points with Least[i] ≤ s[i] ≤ Greatest[i]. There may be none.</summary>
internal sealed record IntegerBox(BigInteger[] Least, BigInteger[] Greatest)
{
    /// <summary>The integer points at most the radius from the centre.</summary>
    public static IntegerBox Within(Rational[] centre, Rational radius) =>
        new(Array.ConvertAll(centre, y => (y - radius).Ceiling()), Array.ConvertAll(centre, y => (y + radius).Floor()));

    /// <summary>The integer points less than the radius from the centre.</summary>
    public static IntegerBox StrictlyWithin(Rational[] centre, Rational radius) =>
        new(Array.ConvertAll(centre, y => (y - radius).Floor() + 1), Array.ConvertAll(centre, y => (y + radius).Ceiling() - 1));
}
