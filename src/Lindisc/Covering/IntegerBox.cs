namespace Lindisc.Covering;

/// <summary>The integer points with Least[i] ≤ s[i] ≤ Greatest[i]. There may be none.</summary>
internal sealed record IntegerBox(BigInteger[] Least, BigInteger[] Greatest)
{
    public bool IsEmpty => Least.Zip(Greatest).Any(range => range.First > range.Second);

    /// <summary>The integer points at most the radius from the centre.</summary>
    public static IntegerBox Within(Rational[] centre, Rational radius) =>
        new(Array.ConvertAll(centre, y => (y - radius).Ceiling()), Array.ConvertAll(centre, y => (y + radius).Floor()));

    /// <summary>The integer points less than the radius from the centre.</summary>
    public static IntegerBox StrictlyWithin(Rational[] centre, Rational radius) =>
        new(Array.ConvertAll(centre, y => (y - radius).Floor() + 1), Array.ConvertAll(centre, y => (y + radius).Ceiling() - 1));
}
