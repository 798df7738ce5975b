using Lindisc.Numbers;

namespace Lindisc.Sampling;

/// <summary>Draws the arms in random order, each as a balanced sample of the items that are left. The last gets the rest.</summary>
internal sealed class CubeAssignment
{
    private readonly ArmItems items;
    private readonly CubeDesign design;
    private readonly Deadline deadline;

    public CubeAssignment(ArmItems items, BalanceRows rows, AssignOptions options, Deadline deadline)
    {
        this.items = items;
        this.deadline = deadline;

        // With clusters, arms have equal means if they have equal centred totals. Equal numbers of units are worth having too.
        BalanceRows assigned = rows;
        if (items.Clusters is Clusters clusters)
        {
            Covariate[] totals = [.. clusters.Totals(rows, centred: true), Covariate.Numeric("units", clusters.Sizes())];
            assigned = new BalanceRows(totals, clusters.Count);
        }

        design = new CubeDesign(BalancingEquations.OfSums(assigned, null, options.Threads), items.OpenMembers, [])
        {
            Threads = RepeatedDraws.ThreadsEach(options.Draws, options.Threads),
        };
    }

    /// <summary>Each item's arm. Given arms count towards the sizes, but their imbalance is not made up for.</summary>
    public int[] Draw(ArmSizes sizes, RandomSource random)
    {
        int[] turns = [.. Enumerable.Range(0, sizes.Shares.Length)];
        random.Shuffle<int>(turns);
        double[][] claims = items.HasGiven ? OpenPlaces.Of(items, sizes.Shares, random) : sizes.Claims(random);
        double[] claimsLeft = Array.ConvertAll(claims, stratum => stratum.Sum());

        // An open item stays in the last arm until an earlier one takes it.
        int last = turns[^1];
        int[] arms = [.. items.Given];
        arms.AsSpan().Replace(ArmImbalance.Open, last);
        foreach (int arm in turns[..^1])
        {
            double[] probabilities = new double[arms.Length];
            for (int h = 0; h < claims.Length; h++)
            {
                double chance = claims[h][arm] == 0 ? 0 : Math.Min(1, claims[h][arm] / claimsLeft[h]);
                claimsLeft[h] -= claims[h][arm];
                foreach (int item in design.Strata[h])
                {
                    probabilities[item] = arms[item] == last ? chance : 0;
                }
            }

            bool[] taken = StratifiedCube.Draw(design with { Probabilities = probabilities }, random, deadline);
            for (int item = 0; item < arms.Length; item++)
            {
                if (taken[item])
                {
                    arms[item] = arm;
                }
            }
        }

        return arms;
    }
}
