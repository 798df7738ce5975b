using Lindisc.Rounding.Model;
using Lindisc.Sampling;

namespace Lindisc.Counts;

/// <summary>Measures how far whole counts miss the totals inside each stratum.</summary>
internal sealed class MissFinder
{
    /// <summary>A total that lies halfway between two whole counts is missed by a half, which rounding errors must not make more.</summary>
    private const double MostUnmissed = 0.5 + 1e-9;

    private StrataMisses? worst;
    private double worstShare = double.NegativeInfinity;
    private long totals;
    private long missed;

    /// <summary>Null if there is no total.</summary>
    public static StrataMisses? Of(IReadOnlyList<Covariate> covariates, WeightVector w, long[] counts, Categories strata)
    {
        MissFinder finder = new();
        foreach ((string stratum, int[] units) in strata.Names.Zip(strata.Members()))
        {
            BalanceRows rows = new([.. covariates.Select(covariate => covariate.Of(units))], units.Length);
            foreach (BalanceRow row in rows.All)
            {
                finder.Add(stratum, row, Measure(row, units, w, counts));
            }
        }

        return finder.worst is null ? null : finder.worst with { Totals = finder.totals, Missed = finder.missed };
    }

    private static Sums Measure(BalanceRow row, int[] units, WeightVector w, long[] counts)
    {
        double[] entries = new double[row.Exact.Values.Count];
        row.Exact.Values.CopyNormalised(0, entries);
        double total = 0;
        double magnitude = 0;
        double miss = 0;
        double largestEntry = 0;
        for (int k = 0; k < entries.Length; k++)
        {
            int unit = units[row.Exact.Column(k)];
            double weight = w.Floors[unit] + w.Fractions[unit];
            total += entries[k] * weight;
            magnitude += Math.Abs(entries[k]) * weight;
            miss += entries[k] * (counts[unit] - w.Floors[unit] - w.Fractions[unit]);
            largestEntry = Math.Max(largestEntry, Math.Abs(entries[k]));
        }

        return new Sums(total, magnitude, miss, largestEntry);
    }

    private void Add(string stratum, BalanceRow row, Sums sums)
    {
        totals++;
        if (Math.Abs(sums.Miss) > MostUnmissed * sums.LargestEntry)
        {
            missed++;
        }

        double share = Math.Abs(sums.Miss) / Math.Max(double.Epsilon, Math.Max(sums.Magnitude, sums.LargestEntry));
        if (share > worstShare)
        {
            worstShare = share;
            worst = new StrataMisses(stratum, row.Name, sums.Total * row.Unit, (sums.Total + sums.Miss) * row.Unit);
        }
    }

    /// <summary>One total in one stratum, in multiples of its row's <see cref="BalanceRow.Unit"/>.</summary>
    private readonly record struct Sums(double Total, double Magnitude, double Miss, double LargestEntry);
}
