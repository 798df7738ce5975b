using Lindisc.Numbers;

namespace Lindisc.Sampling;

/// <summary>The best balance on means, variances and counts that a search finds from a random start.</summary>
internal sealed class TightAssignment
{
    /// <summary>The cube method takes about units × totals² steps for each arm. This many take a second or two.</summary>
    private const double CubeBudget = 4e9;

    /// <summary>With more totals than this, its landing alone is too slow for a mere start.</summary>
    private const int MostCubeTotals = 300;

    private readonly ArmItems items;
    private readonly ArmSizes sizes;
    private readonly ArmFeatures features;
    private readonly Deadline deadline;

    /// <summary>Draws the start for single units. Clusters are packed instead.</summary>
    private readonly CubeAssignment? cube;

    public TightAssignment(ArmItems items, ArmSizes sizes, BalanceRows[] covariates, AssignOptions options, Deadline deadline)
    {
        this.items = items;
        this.sizes = sizes;
        this.deadline = deadline;
        features = ArmFeatures.OfMeansVariancesAndCounts(covariates, items.Clusters, items.Units);
        if (items.Clusters is null)
        {
            double totals = covariates.Sum(rows => rows.Count);
            bool isAffordable = totals <= MostCubeTotals && totals * totals * items.Units * sizes.Shares.Length <= CubeBudget;
            cube = new CubeAssignment(items, new BalanceRows(isAffordable ? options.Balance : [], items.Units), options, deadline);
        }
    }

    /// <summary>Each item's arm.</summary>
    public int[] Draw(RandomSource random)
    {
        ArmImbalance imbalance = new(features, items.Strata, sizes.Shares, cube?.Draw(sizes, random) ?? items.Given);
        if (cube is null)
        {
            PackLargestFirst(imbalance, random);
        }

        new ArmSearch(imbalance, items.OpenMembers, random, deadline) { AllowsMoves = cube is null }.Minimise();
        return items.HasGiven ? imbalance.Arms : ShuffleEqualArms(imbalance.Arms, random);
    }

    /// <summary>Puts each open cluster where it adds least to the imbalance. The small ones come last, to fill the gaps.</summary>
    private void PackLargestFirst(ArmImbalance imbalance, RandomSource random)
    {
        int[] open = [.. items.OpenMembers.SelectMany(stratum => stratum)];
        random.Shuffle<int>(open);
        int[] arms = [.. Enumerable.Range(0, imbalance.ArmCount)];
        int left = open.Length;
        foreach (int item in open.OrderByDescending(item => Vectors.Dot(features[item], features[item])))
        {
            deadline.ThrowIfExpired();

            // The last clusters are kept for any arms that would stay empty.
            int[] empty = Array.FindAll(arms, arm => imbalance.ItemsIn(arm) == 0);
            int[] allowed = empty.Length >= left ? empty : arms;
            imbalance.Move(item, allowed.MinBy(arm => imbalance.JoinCost(item, arm)));
            left--;
        }
    }

    /// <summary>Renames at random the arms that have one share. Whatever the search prefers, an item is then as likely in each.</summary>
    private int[] ShuffleEqualArms(int[] arms, RandomSource random)
    {
        int[] renamed = new int[sizes.Shares.Length];
        foreach (IGrouping<BigInteger, int> equals in Enumerable.Range(0, renamed.Length).GroupBy(arm => sizes.Parts[arm]))
        {
            int[] shuffled = [.. equals];
            random.Shuffle<int>(shuffled);
            foreach ((int arm, int name) in equals.Zip(shuffled))
            {
                renamed[arm] = name;
            }
        }

        return Array.ConvertAll(arms, arm => renamed[arm]);
    }
}
