namespace Lindisc.Covering;

/// <summary>The open box of points y with Lower[i] &lt; y[i] &lt; Upper[i].</summary>
internal sealed record Box(Rational[] Lower, Rational[] Upper)
{
    public static Box Between(BigInteger[] lower, BigInteger[] upper) =>
        new(Array.ConvertAll(lower, v => (Rational)v), Array.ConvertAll(upper, v => (Rational)v));

    /// <summary>The part above a cut in one row.</summary>
    public Box Above(int row, Rational cut) => this with { Lower = [.. Lower[..row], cut, .. Lower[(row + 1)..]] };

    /// <summary>The part below a cut in one row.</summary>
    public Box Below(int row, Rational cut) => this with { Upper = [.. Upper[..row], cut, .. Upper[(row + 1)..]] };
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
