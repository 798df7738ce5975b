namespace Lindisc.Sampling;

/// <summary>
/// The rows as the cube method sees them: each unit's term, centred and scaled to lie within ±1. With the sample's size held,
/// centring changes no equation. It keeps a column such as the year of birth from looking like a constant.
/// </summary>
internal sealed class BalancingEquations
{
    /// <summary>Terms that differ by less than this share of their size differ only by rounding errors.</summary>
    private const double Noise = 1e-13;

    /// <summary>Keeps the weight of a row that does not matter positive, as the Gram–Schmidt walk needs.</summary>
    private const double LeastWeight = 1e-100;

    /// <summary>The most entries that are kept ready for repeated draws: 8 MB, which a processor's last cache holds.</summary>
    private const int MostStoredEntries = 1 << 20;

    private readonly BalanceRows rows;
    private readonly double[]? divisors;
    private readonly Scaling[] scalings;

    /// <summary>Every unit's column, one after another, if they were stored.</summary>
    private double[]? stored;

    /// <param name="rows">The totals to keep.</param>
    /// <param name="divisors">What each unit's entries are divided by, or null for nothing.</param>
    /// <param name="moments">The moments of those terms.</param>
    /// <param name="tolerances">For each row, the error that counts as much as the others' do.</param>
    private BalancingEquations(BalanceRows rows, double[]? divisors, RowMoments[] moments, IEnumerable<double> tolerances)
    {
        this.rows = rows;
        this.divisors = divisors;
        scalings = [.. moments.Select((row, i) => i < rows.NumericCount ? Centred(row) : Uncentred(row))];
        Weights = [.. tolerances.Select((tolerance, i) => LandingWeight(scalings[i], tolerance))];
    }

    public int Count => rows.Count;

    /// <summary>How much an error of 1 in each scaled row counts in the landing.</summary>
    public double[] Weights { get; }

    /// <summary>Horvitz–Thompson estimates, each with its error counted relative to its sum of magnitudes.</summary>
    public static BalancingEquations Relative(BalanceRows rows, double[] probabilities, RowMoments[] moments) =>
        new(rows, probabilities, moments, moments.Select(row => row.Magnitude));

    /// <summary>
    /// Horvitz–Thompson estimates, each with its error counted in standard errors. Where a stratum's probabilities are equal, adding
    /// a constant to a column then changes nothing.
    /// </summary>
    public static BalancingEquations Standardised(BalanceRows rows, double[] probabilities, RowMoments[] moments) =>
        new(rows, probabilities, moments, moments.Select(row => row.Deviation));

    /// <summary>Plain sums over the units that are taken, with errors counted against the given sizes, or else standardised.</summary>
    public static BalancingEquations OfSums(BalanceRows rows, double[]? sizes, int threads)
    {
        // With every probability one half, the terms are twice the entries and all count alike.
        double[] halves = new double[rows.Units];
        Array.Fill(halves, 0.5);
        RowMoments[] moments = Array.ConvertAll(
            RowMoments.Of(rows, halves, fromMean: false, threads),
            row => row with { Centre = row.Centre / 2, Least = row.Least / 2, Greatest = row.Greatest / 2 });
        return new BalancingEquations(rows, null, moments, sizes ?? moments.Select(row => row.Deviation));
    }

    /// <summary>Works out all columns once, if they are few enough. Call it before several draws, which would each do that.</summary>
    public void StoreColumns()
    {
        if ((long)rows.Units * Count <= MostStoredEntries)
        {
            double[] columns = new double[rows.Units * Count];
            Gather([.. Enumerable.Range(0, rows.Units)], columns, Count);
            stored = columns;
        }
    }

    /// <summary>Writes some units' columns, a stride apart.</summary>
    public void Gather(ReadOnlySpan<int> units, Span<double> columns, int stride)
    {
        if (stored is not null)
        {
            for (int k = 0; k < units.Length; k++)
            {
                stored.AsSpan(units[k] * scalings.Length, scalings.Length).CopyTo(columns[(k * stride)..]);
            }

            return;
        }

        rows.Gather(units, columns, stride);
        for (int k = 0; k < units.Length; k++)
        {
            double factor = divisors is null ? 1 : RowMoments.Weight(divisors[units[k]]);
            Span<double> column = columns.Slice(k * stride, scalings.Length);
            for (int i = 0; i < column.Length; i++)
            {
                Scaling row = scalings[i];
                column[i] = (((column[i] - row.Origin) * factor) - row.Centre) * row.Scale;
            }
        }
    }

    private static double LandingWeight(Scaling row, double tolerance)
    {
        bool matters = tolerance > 0 && row.Scale > 0;
        return matters ? Math.Max(1 / row.Scale / tolerance, LeastWeight) : LeastWeight;
    }

    private static Scaling Centred(RowMoments row)
    {
        double reach = Math.Max(row.Greatest - row.Centre, row.Centre - row.Least);
        bool isConstant = reach <= Noise * Math.Abs(row.Centre);
        return new Scaling(row.Origin, row.Centre, isConstant ? 0 : 1 / reach);
    }

    /// <summary>A category keeps its zeros, which the flight skips, unless taking out its origin has lost them already.</summary>
    private Scaling Uncentred(RowMoments row)
    {
        if (divisors is not null && row.Origin != 0)
        {
            return Centred(row);
        }

        double reach = row.Greatest - Math.Min(0, row.Least);
        return new Scaling(0, 0, reach > 0 ? 1 / reach : 0);
    }

    private readonly record struct Scaling(double Origin, double Centre, double Scale);
}
