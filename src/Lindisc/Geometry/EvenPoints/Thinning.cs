using Lindisc.Numbers;

namespace Lindisc.Geometry.EvenPoints;

/// <summary>
/// Chooses an even subset. A large population is first cut down by strata to a pool. Two stratified draws from the pool are
/// annealed, and the better is kept. A subset and its complement have the same error, so the smaller of them is sought.
/// </summary>
internal static class Thinning
{
    private const int Chains = 2, MostPool = 1 << 15, MostSweeps = 2000;

    // Coordinates visited in one chain at effort 1, and in setting up the pool.
    private const double ChainWork = 2e9, PoolWork = 3.3e9;

    public static int PoolSize(int dimension) => (int)Math.Min(MostPool, Math.Sqrt(PoolWork / dimension));

    /// <summary>The chosen points, ascending.</summary>
    public static int[] Choose(Cloud population, int count, RoundingOptions options, Deadline deadline)
    {
        int smaller = Math.Min(count, population.Count - count);
        int[] found = smaller == 0 ? [] : Search(population, smaller, options, deadline);
        return smaller == count ? [.. found.Order()] : [.. Enumerable.Range(0, population.Count).Except(found)];
    }

    private static int[] Search(Cloud population, int count, RoundingOptions options, Deadline deadline)
    {
        RandomSource random = new(options.Seed);
        int size = Math.Min(population.Count, PoolSize(population.Dimension));
        if (population.Dimension == 1 || (size < population.Count && count > size / 4) || deadline.Expired)
        {
            return Strata.Draw(population, count, random);
        }

        int[] members = size == population.Count ? [.. Enumerable.Range(0, size)] : Strata.Draw(population, size, random);
        Cloud pool = population.Select(members);
        RandomSource[] coins = [.. Enumerable.Range(0, Chains).Select(_ => random.Fork())];
        int[][] chains = Array.ConvertAll(coins, coin => Strata.Draw(pool, count, coin));
        try
        {
            Annealer annealer = new(pool, options.Threads, deadline);
            double steps = deadline.Limit is null
                ? options.Effort * Math.Min((double)MostSweeps * count, ChainWork / size / (pool.Dimension + 1))
                : 10.0 * MostSweeps * count;
            Parallelism.For(Chains, options.Threads, chain =>
            {
                TimeSpan? time = (deadline.Limit - deadline.Elapsed) / (options.Threads == 1 ? Chains - chain : 1);
                annealer.Run(chains[chain], steps, coins[chain], deadline.Within(time));
            });
        }
        catch (OperationCanceledException)
        {
            // The stratified draws stand.
        }

        int[] best = chains.MinBy(chain => BoxMeasure.Quick(pool.Select(chain), Target.Population(pool)).Lower)!;
        return Array.ConvertAll(best, member => members[member]);
    }
}
