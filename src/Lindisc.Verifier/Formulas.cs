namespace Lindisc.Verifier;

/// <summary>
/// The bounds that a formula gives. Each takes a bound t that is already scaled like the block, and says whether it follows.
/// </summary>
internal static class Formulas
{
    private const int MostPowerBits = 1 << 22;

    public static bool ProvesLower(string rule, Block block, Fraction t) => rule switch
    {
        "single-row" => block.M == 1 && WidestGap(block) * t.Denominator >= 2 * t.Numerator,
        "determinant" => block.M == block.N && (t.Numerator + t.Denominator).GetBitLength() * block.N <= MostPowerBits
            && Eliminate(block) is var (rank, minor) && rank == block.N
            && BigInteger.Abs(minor) * BigInteger.Pow(t.Denominator, rank) >= BigInteger.Pow(2 * t.Numerator, rank),
        _ => false,
    };

    public static bool ProvesUpper(string rule, Block block, Fraction t, ProofReader proof)
    {
        switch (rule)
        {
            case "single-row":
                return block.M == 1 && WidestGap(block) * t.Denominator <= 2 * t.Numerator;
            case "half-norm":
                return Largest(block, block.N, power: 1) * t.Denominator <= 2 * t.Numerator;
            case "beck-fiala":
                return block.Entries.SelectMany(row => row).GroupBy(entry => entry.Column, entry => BigInteger.Abs(entry.Value.Big))
                    .All(column => column.Aggregate(BigInteger.Add) * t.Denominator <= t.Numerator);
            case "rank":
                return Largest(block, ReadRank(block, proof), power: 1) * t.Denominator <= 2 * t.Numerator;
            case "hoeffding":
                // 2t² ≥ (sum of squares) · L, where L = 0.693148 · (bit length of (2m)^64) / 64 is above ln 2m.
                BigInteger logarithm = 693_148 * BigInteger.Pow(2L * block.M, 64).GetBitLength();
                return Largest(block, ReadRank(block, proof), power: 2) * logarithm * t.Denominator * t.Denominator
                    <= 2 * 64_000_000 * t.Numerator * t.Numerator;
            default:
                return false;
        }
    }

    /// <summary>The widest gap between the subset sums of one row: the most by which a magnitude exceeds all before it.</summary>
    private static BigInteger WidestGap(Block block)
    {
        BigInteger gap = 0, sum = 0;
        foreach (BigInteger size in Magnitudes(block.Entries[0]).Order())
        {
            (gap, sum) = (BigInteger.Max(gap, size - sum), sum + size);
        }

        return gap;
    }

    /// <summary>The largest sum, in any row, of a power of its few largest magnitudes.</summary>
    private static BigInteger Largest(Block block, int count, int power) => block.Entries.Max(row =>
        Magnitudes(row).OrderDescending().Take(count).Select(size => BigInteger.Pow(size, power)).Aggregate(BigInteger.Add));

    private static IEnumerable<BigInteger> Magnitudes((int Column, Whole Value)[] row) =>
        row.Select(entry => BigInteger.Abs(entry.Value.Big));

    private static int ReadRank(Block block, ProofReader proof)
    {
        int claimed = proof.Index(block.N) + 1;
        proof.Require(claimed >= Math.Min(block.M, block.N) || claimed >= Eliminate(block).Rank, "the rank is larger than stated");
        return claimed;
    }

    /// <summary>Bareiss elimination. For a square matrix of full rank, the last pivot is the determinant, up to sign.</summary>
    private static (int Rank, BigInteger Minor) Eliminate(Block block)
    {
        List<BigInteger[]> rows = [.. block.Entries.Select(_ => new BigInteger[block.N])];
        for (int i = 0; i < block.M; i++)
        {
            Array.ForEach(block.Entries[i], entry => rows[i][entry.Column] = entry.Value.Big);
        }

        BigInteger minor = 1;
        for (int j = 0; j < block.N; j++)
        {
            if (rows.Find(row => !row[j].IsZero) is BigInteger[] pivot)
            {
                rows = [.. rows.Where(row => row != pivot)
                    .Select(row => row.Zip(pivot, (a, b) => ((a * pivot[j]) - (b * row[j])) / minor).ToArray())];
                minor = pivot[j];
            }
        }

        return (block.M - rows.Count, minor);
    }
}
