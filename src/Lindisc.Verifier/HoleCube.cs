namespace Lindisc.Verifier;

/// <summary>The integer points strictly within t of Aw. A site is a vector of integers, so no other point of the cube matters.</summary>
internal sealed class HoleCube
{
    /// <summary>Reads w, which is the rest of the line.</summary>
    public HoleCube(Block block, Fraction t, ProofReader proof)
    {
        Lower = new Whole[block.M];
        Upper = new Whole[block.M];
        Fraction[] w = new Fraction[block.N];
        for (int j = 0; j < w.Length; j++)
        {
            w[j] = proof.ReadFraction();
        }

        proof.Require(w.All(value => value.Numerator.Sign >= 0 && value.Numerator <= value.Denominator), "w is outside the unit cube");

        // The least common denominator of t and w.
        BigInteger unit = t.Denominator;
        foreach (Fraction value in w)
        {
            unit *= value.Denominator / BigInteger.GreatestCommonDivisor(unit, value.Denominator);
        }

        BigInteger radius = t.Numerator * (unit / t.Denominator);
        for (int i = 0; i < block.M; i++)
        {
            BigInteger centre = 0;
            foreach ((int j, Whole entry) in block.Entries[i])
            {
                centre += entry.Big * w[j].Numerator * (unit / w[j].Denominator);
            }

            Lower[i] = new Fraction(centre - radius, unit).Floor() + 1;
            Upper[i] = new Fraction(centre + radius, unit).Ceiling() - 1;
        }
    }

    /// <summary>The least of those points in each row.</summary>
    public Whole[] Lower { get; }

    /// <summary>The greatest of them.</summary>
    public Whole[] Upper { get; }

    public bool IsEmpty => !Lower.Zip(Upper).All(range => range.First <= range.Second);
}
