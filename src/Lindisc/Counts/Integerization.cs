using Lindisc.Counts;
using Lindisc.Numbers;
using Lindisc.Rounding;
using Lindisc.Rounding.Model;
using Lindisc.Sampling;

namespace Lindisc;

/// <summary>Turns fractional weights into whole counts.</summary>
public static class Integerization
{
    /// <summary>
    /// Sends each weight to its floor or its ceiling, with the least largest relative error in the totals, then the least next largest,
    /// and so on. The counts sum to the whole number nearest the weights' sum, which is shared among the strata by largest remainders.
    /// With nothing to balance, so is each stratum's among its units. There is always an answer.
    /// </summary>
    /// <exception cref="BadEntryException">A weight is negative.</exception>
    /// <exception cref="NotSupportedException">There are more totals than the limit.</exception>
    public static IntegerizeResult Round(
        IReadOnlyList<Rational> weights, IntegerizeOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(weights);
        options ??= new IntegerizeOptions();
        Deadline deadline = new(options.TimeLimit, cancellationToken);
        WeightVector w = new(RationalVector.From(weights), keepWhole: true, "the weight of unit {0}");
        int negative = Array.FindIndex(w.Floors, floor => floor < 0);
        if (negative >= 0)
        {
            throw new BadEntryException(negative, $"a weight cannot be negative, and this is {weights[negative].ToDouble():g9}");
        }

        BalanceRows.RequireValues(options.Balance, weights.Count);
        Categories strata = Categories.OrOne(options.Strata, weights.Count);
        int[][] members = strata.Members();
        Rational[] sums = Array.ConvertAll(members, units => w.Exact.Select(units).Sum());
        Rational sum = sums.Aggregate((Rational)0, (total, part) => total + part);
        BigInteger[] sizes = LargestRemainders(sums, (sum + new Rational(1, 2)).Floor());
        WholeCounts found;
        if (options.Balance.Count == 0)
        {
            found = new WholeCounts(Unbalanced(w, members, sizes), new ProvenBound(0), []);
        }
        else if (options.WithinStrata)
        {
            found = Zones.Round(options, w.Exact, members, sizes, deadline);
        }
        else
        {
            CountSearch search = new(options.Balance, w, members, sizes);
            found = search.Run(new Budget(options, deadline), options, start: null);
        }

        BalanceLine[] balance = [.. KeptTotal.Merge(found.Totals).Select(total => total.ToLine())];
        return new IntegerizeResult(found.Lower.Value, found.Error, deadline.Elapsed, found.Counts, balance)
        {
            RestsOn = found.Lower.RestsOn,
            InStrata = options.Strata is null ? null : MissFinder.Of(options.Balance, w, found.Counts, strata),
        };
    }

    /// <summary>Each value's floor, and one more for those with the largest remainders, the earlier first among equals.</summary>
    private static BigInteger[] LargestRemainders(IReadOnlyList<Rational> values, BigInteger sum)
    {
        BigInteger[] counts = [.. values.Select(value => value.Floor())];
        Rational[] remainders = [.. values.Zip(counts, (value, floor) => value - floor)];
        int raised = (int)counts.Aggregate(sum, (left, floor) => left - floor);
        foreach (int index in Enumerable.Range(0, counts.Length).OrderByDescending(index => remainders[index]).Take(raised))
        {
            counts[index]++;
        }

        return counts;
    }

    private static long[] Unbalanced(WeightVector w, int[][] strata, BigInteger[] sizes)
    {
        long[] counts = new long[w.Exact.Count];
        foreach ((int[] units, BigInteger size) in strata.Zip(sizes))
        {
            foreach ((int unit, BigInteger count) in units.Zip(LargestRemainders(w.Exact.Select(units), size)))
            {
                counts[unit] = (long)count;
            }
        }

        return counts;
    }
}
