namespace Lindisc.Lattices;

/// <summary>A whole multiple of one column.</summary>
internal readonly record struct Term(int Column, BigInteger Multiple);

/// <summary>A whole combination of the columns of a matrix.</summary>
/// <param name="Terms">By ascending column. No multiple is zero.</param>
internal sealed record Combination(Term[] Terms)
{
    public static Combination Of(int column) => new([new Term(column, BigInteger.One)]);

    /// <summary>This less a multiple of another.</summary>
    public Combination Less(BigInteger multiple, Combination other)
    {
        if (multiple.IsZero)
        {
            return this;
        }

        List<Term> merged = new(Terms.Length + other.Terms.Length);
        int next = 0;
        foreach ((int column, BigInteger theirs) in other.Terms)
        {
            BigInteger sum = -multiple * theirs;
            for (; next < Terms.Length && Terms[next].Column <= column; next++)
            {
                if (Terms[next].Column == column)
                {
                    sum += Terms[next].Multiple;
                }
                else
                {
                    merged.Add(Terms[next]);
                }
            }

            if (!sum.IsZero)
            {
                merged.Add(new Term(column, sum));
            }
        }

        return new Combination([.. merged, .. Terms.AsSpan(next)]);
    }

    public bool Equals(Combination? other) => other is not null && Terms.SequenceEqual(other.Terms);

    public override int GetHashCode() => Terms.Aggregate(0, HashCode.Combine);
}
