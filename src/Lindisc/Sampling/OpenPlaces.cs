using Lindisc.Numbers;

namespace Lindisc.Sampling;

/// <summary>
/// How many of each stratum's open items each arm gets, where other items have their arms already. The sizes come as near to the shares
/// as the given arms allow: first in each stratum, and then in all. An arm that is over its share in a stratum gets no more there.
/// </summary>
internal sealed class OpenPlaces
{
    /// <summary>Far above the rounding error of a share times a size, and far below one item.</summary>
    private const double Slack = 1e-7;

    /// <summary>By stratum and arm, the share of the items less those that the arm has.</summary>
    private readonly double[][] deficits;

    /// <summary>Each arm's deficit over the strata that have been filled.</summary>
    private readonly double[] totalDeficits;

    private readonly double[][] places;

    /// <summary>The arms and the strata in random order, which breaks ties.</summary>
    private readonly int[] armOrder;
    private readonly int[] stratumOrder;

    private OpenPlaces(ArmItems items, double[] shares, RandomSource random)
    {
        deficits = Array.ConvertAll(items.Members, members => Array.ConvertAll(shares, share => share * members.Length));
        places = Array.ConvertAll(items.Members, _ => new double[shares.Length]);
        totalDeficits = new double[shares.Length];
        armOrder = [.. Enumerable.Range(0, shares.Length)];
        stratumOrder = [.. Enumerable.Range(0, places.Length)];
        random.Shuffle<int>(stratumOrder);
        foreach (int item in Enumerable.Range(0, items.Count).Where(item => !items.IsOpen(item)))
        {
            deficits[items.Strata.Codes[item]][items.Given[item]]--;
        }
    }

    /// <summary>The whole numbers of places, by stratum and arm.</summary>
    public static double[][] Of(ArmItems items, double[] shares, RandomSource random)
    {
        OpenPlaces table = new(items, shares, random);
        foreach (int stratum in table.stratumOrder)
        {
            random.Shuffle<int>(table.armOrder);
            table.Fill(stratum, items.OpenMembers[stratum].Length);
        }

        bool hasImproved = true;
        while (hasImproved)
        {
            hasImproved = table.armOrder.Any(table.TryPassOnPlace);
        }

        return table.places;
    }

    /// <summary>Brings the arms up to their floors. Each place that is left raises to its ceiling an arm that lags in all.</summary>
    private void Fill(int stratum, int openItems)
    {
        double[] here = deficits[stratum];
        Vectors.AddMultiple(totalDeficits, here, 1);
        for (int place = 0; place < openItems; place++)
        {
            int neediest = armOrder.MaxBy(arm => here[arm]);
            if (here[neediest] < 1 - Slack)
            {
                neediest = armOrder.Where(arm => here[arm] > 0).MaxBy(arm => totalDeficits[arm]);
            }

            Add(stratum, neediest, 1);
        }
    }

    /// <summary>
    /// Looks, breadth first, for a chain of arms from the donor to one that lags it by more than an item in all. Each arm of the chain
    /// hands the next a place in some stratum, so only the two ends change in size.
    /// </summary>
    private bool TryPassOnPlace(int donor)
    {
        Dictionary<int, (int Arm, int Stratum)> reachedFrom = [];
        Queue<int> queue = new([donor]);
        while (queue.TryDequeue(out int arm))
        {
            if (totalDeficits[arm] - totalDeficits[donor] > 1 + Slack)
            {
                for (int taker = arm; taker != donor; taker = reachedFrom[taker].Arm)
                {
                    (int giver, int stratum) = reachedFrom[taker];
                    Add(stratum, giver, -1);
                    Add(stratum, taker, 1);
                }

                return true;
            }

            foreach (int stratum in stratumOrder.Where(stratum => places[stratum][arm] > 0))
            {
                foreach (int taker in armOrder)
                {
                    if (taker != donor && CanHandOver(stratum, arm, taker) && reachedFrom.TryAdd(taker, (arm, stratum)))
                    {
                        queue.Enqueue(taker);
                    }
                }
            }
        }

        return false;
    }

    /// <summary>Whether both arms stay between floor and ceiling in the stratum, or merely trade their deficits.</summary>
    private bool CanHandOver(int stratum, int giver, int taker)
    {
        double[] here = deficits[stratum];
        bool staysRounded = here[giver] < -Slack && here[taker] > Slack;
        return staysRounded || here[taker] - here[giver] > 1 - Slack;
    }

    private void Add(int stratum, int arm, int count)
    {
        places[stratum][arm] += count;
        deficits[stratum][arm] -= count;
        totalDeficits[arm] -= count;
    }
}
