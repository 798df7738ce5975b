namespace Lindisc.Verifier;

/// <summary>
/// The bounds that a formula gives. Each takes a bound t that is already scaled like the block, and says whether it follows.
/// </summary>
internal static class Formulas
{
    /// <summary>Bounds the size of the n-th powers that a certificate can ask for. The format's description states it.</summary>
    private const int MostPowerBits = 1 << 22;

    /// <summary>0.693148 is ln 2, rounded up. The format fixes it.</summary>
    private const int Ln2Numerator = 693_148, Ln2Denominator = 1_000_000;

    /// <summary>The bit length of v⁶⁴, over 64, is just above log₂ v. The format fixes it.</summary>
    private const int LogarithmPower = 64;

    /// <summary>A gap between subset sums may hold other whole combinations, so it proves nothing about a lattice.</summary>
    public static bool ProvesLower(string rule, Block block, Fraction t, bool isLattice) => rule switch
    {
        "divisor" when isLattice => block.M == 1 && Divisor(block) * t.Denominator >= 2 * t.Numerator,
        "single-row" when !isLattice => block.M == 1 && WidestGap(block) * t.Denominator >= 2 * t.Numerator,
        "determinant" => DeterminantProves(block, t),
        _ => false,
    };

    /// <summary>The rules that take a rank read it from the rest of the line.</summary>
    public static bool ProvesUpper(string rule, Block block, Fraction t, ProofReader proof)
    {
        switch (rule)
        {
            case "single-row":
                return block.M == 1 && HalfIsAtMost(WidestGap(block), t);
            case "half-norm":
                return HalfIsAtMost(LargestRowSum(block, block.N, power: 1), t);
            case "beck-fiala":
                // Beck and Fiala (1981).
                return LargestColumnNorm(block) * t.Denominator <= t.Numerator;
            case "rank":
                int rank = ReadRank(block, proof);
                return HalfIsAtMost(LargestRowSum(block, rank, power: 1), t);
            case "hoeffding":
                return HoeffdingProves(block, ReadRank(block, proof), t);
            default:
                return false;
        }
    }

    /// <summary>The fraction just above ln v that the format fixes.</summary>
    public static Fraction LogarithmAbove(long v) =>
        new(Ln2Numerator * BigInteger.Pow(v, LogarithmPower).GetBitLength(), Ln2Denominator * LogarithmPower);

    private static bool HalfIsAtMost(BigInteger value, Fraction t) => value * t.Denominator <= 2 * t.Numerator;

    /// <summary>Whether |det| ≥ (2t)ⁿ, for a square block (Lovász, Spencer and Vesztergombi, 1986).</summary>
    private static bool DeterminantProves(Block block, Fraction t)
    {
        int n = block.N;
        if (block.M != n || (t.Numerator + t.Denominator).GetBitLength() * n > MostPowerBits)
        {
            return false;
        }

        Elimination elimination = Eliminate(block);
        return elimination.Rank == n
            && BigInteger.Abs(elimination.LastPivot) * BigInteger.Pow(t.Denominator, n) >= BigInteger.Pow(2 * t.Numerator, n);
    }

    /// <summary>Whether 2t² ≥ (sum of squares) · L, for a fraction L that is above ln 2m (Hoeffding, 1963).</summary>
    private static bool HoeffdingProves(Block block, int rank, Fraction t)
    {
        Fraction logarithm = LogarithmAbove(2L * block.M);
        BigInteger squares = LargestRowSum(block, rank, power: 2);
        return squares * logarithm.Numerator * t.Denominator * t.Denominator <= 2 * logarithm.Denominator * t.Numerator * t.Numerator;
    }

    /// <summary>
    /// The widest gap between the subset sums of one row: the most by which a magnitude exceeds the sum of the smaller ones before it
    /// (Li and Nikolov, 2020).
    /// </summary>
    private static BigInteger WidestGap(Block block)
    {
        BigInteger gap = 0;
        BigInteger sum = 0;
        foreach (BigInteger size in Magnitudes(block.Entries[0]).Order())
        {
            gap = BigInteger.Max(gap, size - sum);
            sum += size;
        }

        return gap;
    }

    /// <summary>The gap between the whole combinations of one row.</summary>
    private static BigInteger Divisor(Block block) => Magnitudes(block.Entries[0]).Aggregate(BigInteger.GreatestCommonDivisor);

    /// <summary>The largest sum, in any row, of a power of its few largest magnitudes.</summary>
    private static BigInteger LargestRowSum(Block block, int count, int power) => block.Entries.Max(row =>
        Magnitudes(row).OrderDescending().Take(count).Select(size => BigInteger.Pow(size, power)).Aggregate(BigInteger.Add));

    private static BigInteger LargestColumnNorm(Block block)
    {
        BigInteger[] norms = new BigInteger[block.N];
        foreach (BlockEntry entry in block.Entries.SelectMany(row => row))
        {
            norms[entry.Column] += BigInteger.Abs(entry.Value.Big);
        }

        return norms.Max();
    }

    private static IEnumerable<BigInteger> Magnitudes(BlockEntry[] row) => row.Select(entry => BigInteger.Abs(entry.Value.Big));

    /// <summary>Reads a number from 1 to n, and checks that it is at least the block's rank.</summary>
    private static int ReadRank(Block block, ProofReader proof)
    {
        int claimed = proof.ReadIndex(block.N) + 1;
        proof.Require(claimed >= Math.Min(block.M, block.N) || claimed >= Eliminate(block).Rank, "the rank is larger than stated");
        return claimed;
    }

    /// <summary>Fraction-free elimination (Bareiss, 1968), in which every division is exact.</summary>
    private static Elimination Eliminate(Block block)
    {
        List<BigInteger[]> remaining = [.. block.Entries.Select(row => Dense(row, block.N))];
        BigInteger lastPivot = 1;
        for (int j = 0; j < block.N; j++)
        {
            BigInteger[]? pivotRow = remaining.Find(row => !row[j].IsZero);
            if (pivotRow is null)
            {
                continue;
            }

            remaining.Remove(pivotRow);
            BigInteger pivot = pivotRow[j];
            foreach (BigInteger[] row in remaining)
            {
                BigInteger factor = row[j];
                for (int k = 0; k < row.Length; k++)
                {
                    row[k] = ((row[k] * pivot) - (pivotRow[k] * factor)) / lastPivot;
                }
            }

            lastPivot = pivot;
        }

        return new Elimination(block.M - remaining.Count, lastPivot);
    }

    private static BigInteger[] Dense(BlockEntry[] row, int length)
    {
        BigInteger[] dense = new BigInteger[length];
        foreach (BlockEntry entry in row)
        {
            dense[entry.Column] = entry.Value.Big;
        }

        return dense;
    }

    /// <summary>For a square matrix of full rank, the last pivot is the determinant, up to sign.</summary>
    private sealed record Elimination(int Rank, BigInteger LastPivot);
}
