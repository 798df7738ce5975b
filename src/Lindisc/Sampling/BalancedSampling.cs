using Lindisc.Numbers;
using Lindisc.Rounding;
using Lindisc.Sampling;

namespace Lindisc;

/// <summary>Unbiased balanced sampling, and treatment assignment.</summary>
public static class BalancedSampling
{
    /// <summary>
    /// Draws samples in which each unit has its probability. The size, in all and in each stratum, is the sum of the probabilities
    /// where that is whole, and otherwise its floor or its ceiling.
    /// </summary>
    /// <exception cref="BadEntryException">A probability is outside [0,1].</exception>
    /// <exception cref="NotSupportedException">There are more totals, or more units times draws, than the limit.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static SampleResult Draw(
        IReadOnlyList<Rational> probabilities, SampleOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(probabilities);
        options ??= new SampleOptions();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Draws, 1);
        int n = probabilities.Count;
        if ((long)n * options.Draws > Limits.SelectionCells)
        {
            throw new NotSupportedException($"{options.Draws} draws of {n} units are past the limit of {Limits.SelectionCells:N0} in all");
        }

        WeightVector given = new(RationalVector.From(probabilities), keepWhole: false, "the probability of unit {0}");
        Categories strata = Categories.OrOne(options.Strata, n);
        double[] chances = given.Fractions;
        double adjustment = WholeSums.Repair(chances, given.Exact, strata.Members(), options.ExactProbabilities);
        double[] factors = Array.ConvertAll(chances, chance => chance > 0 ? 1 / Math.Max(chance, 1e-150) : 0);
        BalanceRows rows = new(options.Balance, n, options.Threads);
        double[] magnitudes = rows.Sum(Enumerable.Range(0, n), (_, entry) => Math.Abs(entry));
        StratifiedCube cube = new(rows, strata, chances, factors, magnitudes);

        long seed = options.Seed ?? Random.Shared.Next();
        RandomSource random = new(seed);
        RandomSource[] coins = [.. Enumerable.Range(0, options.Draws).Select(_ => random.Fork())];
        (bool[][] draws, double[][] estimates) = (new bool[options.Draws][], new double[options.Draws][]);
        Parallelism.For(options.Draws, options.Threads, d =>
        {
            draws[d] = cube.Draw(coins[d], options.Method == SampleMethod.Cube, new Deadline(null, cancellationToken));
            estimates[d] = rows.Sum(Enumerable.Range(0, n).Where(unit => draws[d][unit]), (unit, entry) => entry * factors[unit]);
        });
        return new SampleResult(draws, Balance(rows, chances, magnitudes, estimates), seed)
        {
            ExpectedSize = chances.Sum(),
            SumAdjustment = adjustment,
            Clamped = given.Clamped
        };
    }

    private static BalanceLine[] Balance(BalanceRows rows, double[] chances, double[] magnitudes, double[][] estimates)
    {
        // Hájek's approximation to the variance in a random sample of fixed size.
        int[] open = [.. Enumerable.Range(0, chances.Length).Where(unit => chances[unit] is > 0 and < 1)];
        double spread = open.Sum(unit => chances[unit] * (1 - chances[unit])) + double.Epsilon;
        double[] first = rows.Sum(open, (unit, entry) => (1 - chances[unit]) * entry);
        double[] second = rows.Sum(open, (unit, entry) => (1 - chances[unit]) * entry * entry / chances[unit]);
        double[] totals = rows.Sum(Enumerable.Range(0, chances.Length), (_, entry) => entry);
        return Array.ConvertAll(rows.Shown, i =>
        {
            double unit = rows.Exact[i].NormalisedUnit.ToDouble();
            totals[i] = Math.Abs(totals[i]) > 1e-11 * magnitudes[i] ? totals[i] : 0;
            double size = Math.Max(totals[i] == 0 ? magnitudes[i] : Math.Abs(totals[i]), double.Epsilon);
            double baseline = Math.Sqrt(Math.Max(0, second[i] - (first[i] * first[i] / spread))) / size;
            return new BalanceLine(rows.Names[i], totals[i] * unit, estimates[0][i] * unit, (estimates[0][i] - totals[i]) / size, baseline)
            {
                TypicalError = Math.Sqrt(estimates.Average(draw => Math.Pow((draw[i] - totals[i]) / size, 2))),
            };
        });
    }
}
