using Lindisc.Numbers;
using Lindisc.Rounding;
using Lindisc.Rounding.Model;

namespace Lindisc.Counts;

/// <summary>
/// Whole counts that keep the totals of each stratum. The zones are independent, so they run side by side. All get a little work at
/// first, and those that are not settled get more, in rounds, for as long as the budget lasts.
/// </summary>
internal static class Zones
{
    /// <summary>
    /// A zone's work in the first round, in the portfolio's rough nanoseconds. Most zones of a few hundred units need less.
    /// </summary>
    private const double FirstWork = 4e6;

    /// <summary>A round repeats the work of those before it, which at this growth is a third of its own.</summary>
    private const double Growth = 4;

    /// <summary>With no time limit, the budget grows by this much for each zone.</summary>
    private const double WorkPerZone = 8e6;

    public static WholeCounts Round(IntegerizeOptions options, RationalVector weights, int[][] zones, BigInteger[] sizes, Deadline deadline)
    {
        RandomSource[] coins = new RandomSource(options.Seed).Forks(zones.Length);
        WholeCounts?[] found = new WholeCounts?[zones.Length];
        double[] spent = new double[zones.Length];
        double budget = options.TimeLimit is null
            ? options.Effort * (Portfolio.WorkAtEffortOne + (WorkPerZone * zones.Length))
            : double.PositiveInfinity;
        int[] open = [.. Enumerable.Range(0, zones.Length)];
        double work = Math.Min(FirstWork, budget / zones.Length);
        bool isWorthARound = true;
        while (isWorthARound)
        {
            int threadsEach = Math.Max(1, options.Threads / open.Length);
            Parallelism.For(open.Length, options.Threads, k => Improve(open[k], work, threadsEach));
            open = Array.FindAll(open, zone => !found[zone]!.IsSettled);
            options.Progress?.Invoke(Progress());
            double affordable = (budget - spent.Sum()) / open.Length;
            isWorthARound = open.Length > 0 && !deadline.Expired && affordable >= work;
            work = Math.Min(work * Growth, affordable);
        }

        long[] counts = new long[weights.Count];
        foreach ((int[] units, WholeCounts? zone) in zones.Zip(found))
        {
            foreach ((int unit, long count) in units.Zip(zone!.Counts))
            {
                counts[unit] = count;
            }
        }

        return new WholeCounts(counts, Lower(), [.. found.SelectMany(zone => zone!.Totals)]);

        ProvenBound Lower() => found.Select(zone => zone!.Lower).Aggregate(ProvenBound.Max);

        SearchProgress Progress()
        {
            double settledShare = 1 - ((double)open.Length / zones.Length);
            return new SearchProgress(Lower().Value, found.Max(zone => zone!.Error), settledShare, deadline.Elapsed);
        }

        void Improve(int zone, double allowance, int threads)
        {
            WholeCounts? before = found[zone];
            if (before is not null && deadline.Expired)
            {
                return;
            }

            int[] units = zones[zone];
            RoundingOptions own = options with
            {
                TimeLimit = null,
                Effort = allowance / Portfolio.WorkAtEffortOne,
                Threads = threads,
                Seed = (long)coins[zone].NextBits(),
                Progress = null,
            };
            Covariate[] covariates = [.. options.Balance.Select(covariate => covariate.Of(units))];
            WeightVector w = new(weights.Select(units), keepWhole: true);
            int[] onlyStratum = [.. Enumerable.Range(0, units.Length)];
            CountSearch search = new(covariates, w, [onlyStratum], [sizes[zone]]);
            Budget zoneBudget = new(own, deadline);
            WholeCounts after = search.Run(zoneBudget, own, before?.Counts);
            found[zone] = after with { Lower = ProvenBound.Max(after.Lower, before?.Lower ?? after.Lower) };
            spent[zone] += zoneBudget.Spent;
        }
    }
}
