using System.Diagnostics;
using Lindisc.Rounding.Model;

namespace Lindisc.Rounding.Engines;

/// <summary>
/// The solutions modulo 2 of the rows that one level of error leaves a single sum: z plus any sum of some directions. A z is the bits of
/// one word.
/// </summary>
internal sealed class ParitySolutions
{
    /// <summary>A point is too cheap to be counted singly.</summary>
    private const int PointsPerBatch = 4096;

    /// <summary>A branch after every row would be mispredicted too often.</summary>
    private const int RowsPerBranch = 4;

    /// <summary>The narrowest first, since they are the likeliest to refuse a point.</summary>
    private readonly MaskedRow[] rows;

    private readonly ulong[] directions;
    private ulong z;
    private long tried;

    public ParitySolutions(RoundingModel model, ErrorBound level)
    {
        Debug.Assert(model.Columns.Length <= 64, "A z fits one word.");
        Level = level;
        rows = [.. model.Rows.Select(row => ToMasks(row, level)).OrderBy(row => row.Most - row.Least)];
        List<ulong> free = [.. Enumerable.Range(0, model.Columns.Length).Select(j => 1UL << j)];
        foreach (MaskedRow row in rows.Where(row => row.Least == row.Most))
        {
            free = Eliminate(row, free);
        }

        directions = IsExhausted ? [] : [.. free];
    }

    public ErrorBound Level { get; }

    public int FreeBits => directions.Length;

    /// <summary>Whether all solutions have been tried, or there are none.</summary>
    public bool IsExhausted { get; private set; }

    /// <summary>Tries some more solutions, in Gray code order, and stops at one that lies in every window.</summary>
    /// <param name="terms">How many terms it added up, as a measure of its work.</param>
    public ulong? Next(out long terms)
    {
        terms = 0;
        for (int k = 0; k < PointsPerBatch && !IsExhausted; k++)
        {
            ulong point = z;
            tried++;
            if (tried == 1L << directions.Length)
            {
                IsExhausted = true;
            }
            else
            {
                z ^= directions[BitOperations.TrailingZeroCount(tried)];
            }

            if (Fits(point, ref terms))
            {
                return point;
            }
        }

        return null;
    }

    private static bool IsOdd(ulong bits) => BitOperations.PopCount(bits) % 2 == 1;

    private static MaskedRow ToMasks(ModelRow row, ErrorBound level)
    {
        (double least, double most) = row.SafeWindow(level);
        IEnumerable<Term> terms = Enumerable.Range(0, row.Columns.Length)
            .GroupBy(k => row.Coefficients[k], k => row.Columns[k])
            .Select(columns => new Term(columns.Aggregate(0UL, (mask, j) => mask | (1UL << j)), columns.Key));
        return new MaskedRow(least, most, [.. terms]);
    }

    /// <summary>A step of Gaussian elimination: makes z keep a row's equation, and returns the directions that keep it too.</summary>
    private List<ulong> Eliminate(MaskedRow row, List<ulong> free)
    {
        ulong oddColumns = row.Terms.Where(term => term.Coefficient % 2 != 0).Aggregate(0UL, (mask, term) => mask | term.Mask);
        bool holds = IsOdd(z & oddColumns) == (row.Least % 2 != 0);
        ulong pivot = free.Find(ChangesParity);
        if (pivot == 0)
        {
            // The earlier equations imply this one, or contradict it.
            IsExhausted |= !holds;
            return free;
        }

        if (!holds)
        {
            z ^= pivot;
        }

        IEnumerable<ulong> others = free.Where(direction => direction != pivot);
        return [.. others.Select(direction => ChangesParity(direction) ? direction ^ pivot : direction)];

        bool ChangesParity(ulong direction) => IsOdd(direction & oddColumns);
    }

    private bool Fits(ulong point, ref long terms)
    {
        bool fits = true;
        for (int i = 0; i < rows.Length; i++)
        {
            MaskedRow row = rows[i];
            double sum = 0;
            foreach ((ulong mask, double coefficient) in row.Terms)
            {
                sum += coefficient * BitOperations.PopCount(point & mask);
            }

            terms += 1 + row.Terms.Length;
            fits &= (sum >= row.Least) & (sum <= row.Most);
            if (i % RowsPerBranch == RowsPerBranch - 1 && !fits)
            {
                return false;
            }
        }

        return fits;
    }

    /// <summary>The columns that share one coefficient in a row.</summary>
    private readonly record struct Term(ulong Mask, double Coefficient);

    /// <summary>A row's allowed sums, and its terms.</summary>
    private sealed record MaskedRow(double Least, double Most, Term[] Terms);
}
