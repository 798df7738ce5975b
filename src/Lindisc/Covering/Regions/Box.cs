namespace Lindisc.Covering.Regions;

/// <summary>The open box of points y with Lower[i] &lt; y[i] &lt; Upper[i].</summary>
internal sealed record Box(Rational[] Lower, Rational[] Upper)
{
    /// <summary>Equal for equal boxes.</summary>
    public string Key => field ??= string.Join(' ', Lower.Concat(Upper));

    public static Box Between(BigInteger[] lower, BigInteger[] upper) =>
        new(Array.ConvertAll(lower, edge => (Rational)edge), Array.ConvertAll(upper, edge => (Rational)edge));
}
