namespace Lindisc.Bounds.Factorisations;

/// <summary>What the steps of a matrix's factorisation cost, in rough nanoseconds, and how much work it is allowed.</summary>
internal readonly record struct FactorisationWork(long Load, long Round, long Check, long Allowance)
{
    /// <summary>The factors are dense, and a few are held at once, so this many entries take tens of megabytes.</summary>
    private const long MostEntries = 1 << 20;

    /// <summary>A few dozen rounds of a 500 × 500, and a few of the largest matrix.</summary>
    public const long MostAllowance = 4000 * WorkMeter.Millisecond;

    /// <summary>Too short to notice, and enough for a small matrix to converge.</summary>
    private const long LeastAllowance = 25 * WorkMeter.Millisecond;

    /// <summary>Up to this many entries, a round is short whatever the shape.</summary>
    private const long MostEntriesOfAnyShape = 1 << 16;

    /// <summary>Past this ratio of the sides, factorising would take far longer than reading the matrix and all other bounds.</summary>
    private const long MostRatioOfSides = 64;

    /// <summary>The first round has equal weights. The second makes the largest gain.</summary>
    private const int LeastRounds = 2;

    /// <summary>Whether the allowance is enough for a bound worth having.</summary>
    public bool IsAffordable => Load + (LeastRounds * Round) + Check <= Allowance;

    public static bool IsWithinLimit(Matrix matrix) => (long)matrix.RowCount * matrix.ColumnCount <= MostEntries;

    /// <summary>Whether the matrix is large, and very wide or very tall.</summary>
    public static bool IsLongAndNarrow(Matrix matrix)
    {
        long shorter = Math.Min(matrix.RowCount, matrix.ColumnCount);
        long longer = Math.Max(matrix.RowCount, matrix.ColumnCount);
        return shorter * longer > MostEntriesOfAnyShape && longer > MostRatioOfSides * shorter;
    }

    public static FactorisationWork Of(Matrix matrix)
    {
        long shorter = Math.Min(matrix.RowCount, matrix.ColumnCount);
        long longer = Math.Max(matrix.RowCount, matrix.ColumnCount);
        long entries = shorter * longer;
        long stored = matrix.StoredCount;
        long storedWords = matrix.Rows.Sum(row => row.Values.Count * (1L + (row.Values.Bits / 64)));
        long load = (10 * entries) + (500L * matrix.RowCount);

        // Two products of matrices, the eigenproblem, and the new weights.
        long round = (entries * shorter / 3) + (shorter * shorter * (100 + (shorter / 2))) + (4 * entries) + (20 * longer);

        // One product in longs, the remainder in big integers, and a fraction for each row.
        long check = (entries * shorter / 2) + (15 * entries) + (60 * stored) + (30 * storedWords) + (1000L * matrix.RowCount);

        // It goes with the entries that are stored, as reading and elimination do, so a sparse or narrow matrix stays quick.
        long allowance = Math.Min(MostAllowance, LeastAllowance + (32 * stored * shorter));
        return new FactorisationWork(load, round, check, allowance);
    }
}
