namespace Lindisc.Covering.Regions;

/// <summary>The integer points with Least[i] ≤ s[i] ≤ Greatest[i]. There may be none.</summary>
internal sealed record IntegerBox(BigInteger[] Least, BigInteger[] Greatest)
{
    /// <summary>The point that the box was drawn around, if sites near that are wanted most. The sides may have moved in since.</summary>
    public Rational[]? Aim { get; init; }

    public bool IsEmpty => Least.Zip(Greatest).Any(range => range.First > range.Second);

    /// <summary>The integer points at most the radius from the centre.</summary>
    public static IntegerBox Within(Rational[] centre, Rational radius) =>
        new(Array.ConvertAll(centre, y => (y - radius).Ceiling()), Array.ConvertAll(centre, y => (y + radius).Floor()))
        {
            Aim = centre,
        };

    /// <summary>The integer points less than the radius from the centre.</summary>
    public static IntegerBox StrictlyWithin(Rational[] centre, Rational radius) =>
        new(Array.ConvertAll(centre, y => (y - radius).Floor() + 1), Array.ConvertAll(centre, y => (y + radius).Ceiling() - 1));
}
