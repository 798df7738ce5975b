using Lindisc.Numbers;

namespace Lindisc.Sampling;

/// <summary>
/// An assignment that is being changed, and its imbalance: the sum over the arms of |excess|² / share, where the excess is an arm's
/// totals less its share of the totals of all items.
/// </summary>
internal sealed class ArmImbalance
{
    /// <summary>The arm of an item that has none yet.</summary>
    public const int Open = -1;

    private readonly ArmFeatures features;
    private readonly int[] strata;
    private readonly double[] perShare;
    private readonly int[] itemCounts;

    /// <summary>Each arm's excess divided by its share, which is half the imbalance's gradient in that arm's totals.</summary>
    private readonly double[][] slopes;

    /// <summary>The same for the number of units, by stratum and arm.</summary>
    private readonly double[][] stratumSlopes;

    /// <summary>What the squared excess of units counts for in a stratum. A single stratum's is among the features already.</summary>
    private readonly double stratumWeight;

    /// <summary>The features of no item, so that a move is a swap with nothing.</summary>
    private readonly double[] nothing;

    /// <param name="features">The totals to balance.</param>
    /// <param name="strata">Each item's stratum.</param>
    /// <param name="shares">The arms' shares, with a sum of 1.</param>
    /// <param name="start">Each item's arm, or <see cref="Open"/>.</param>
    public ArmImbalance(ArmFeatures features, Categories strata, double[] shares, int[] start)
    {
        this.features = features;
        this.strata = strata.Codes;
        perShare = Array.ConvertAll(shares, share => 1 / share);
        itemCounts = new int[shares.Length];
        nothing = new double[features.Width];
        stratumWeight = strata.Names.Count > 1 ? features.StratumWeight * features.StratumWeight : 0;

        // An empty arm lacks its share of every total, so its slope is minus that total.
        double[] lacking = new double[features.Width];
        double[] lackingUnits = new double[strata.Names.Count];
        for (int item = 0; item < start.Length; item++)
        {
            Vectors.AddMultiple(lacking, features[item], -1);
            lackingUnits[strata.Codes[item]] -= features.Sizes[item];
        }

        slopes = Array.ConvertAll(shares, _ => lacking.ToArray());
        stratumSlopes = Array.ConvertAll(lackingUnits, units => Enumerable.Repeat(units, shares.Length).ToArray());
        Arms = [.. Enumerable.Repeat(Open, start.Length)];
        MoveAll(start);
    }

    /// <summary>Each item's arm. It is changed only by the methods here.</summary>
    public int[] Arms { get; }

    public int ArmCount => perShare.Length;

    public int Width => features.Width;

    public int ItemsIn(int arm) => itemCounts[arm];

    public double Value()
    {
        double value = 0;
        for (int arm = 0; arm < ArmCount; arm++)
        {
            double inAll = Vectors.Dot(slopes[arm], slopes[arm]);
            double inStrata = stratumSlopes.Sum(stratum => stratum[arm] * stratum[arm]);
            value += (inAll + (stratumWeight * inStrata)) / perShare[arm];
        }

        return value;
    }

    /// <summary>The change in the imbalance if two items of one stratum trade arms.</summary>
    public double SwapCost(int item, int partner)
    {
        double units = features.Sizes[item] - features.Sizes[partner];
        return TransferCost(item, features[partner], units, Arms[partner]);
    }

    /// <summary>The change in the imbalance if an item goes to another arm.</summary>
    public double MoveCost(int item, int arm) => TransferCost(item, nothing, features.Sizes[item], arm);

    /// <summary>The change in the imbalance if an open item joins an arm.</summary>
    public double JoinCost(int item, int arm)
    {
        double[] totals = features[item];
        double units = features.Sizes[item];
        double inAll = (2 * Vectors.Dot(totals, slopes[arm])) + (perShare[arm] * Vectors.Dot(totals, totals));
        double inStratum = units * ((2 * stratumSlopes[strata[item]][arm]) + (perShare[arm] * units));
        return inAll + (stratumWeight * inStratum);
    }

    public void Swap(int item, int partner)
    {
        int arm = Arms[item];
        Move(item, Arms[partner]);
        Move(partner, arm);
    }

    public void Move(int item, int arm)
    {
        Count(item, -1);
        Arms[item] = arm;
        Count(item, 1);
    }

    public void MoveAll(int[] arms)
    {
        for (int item = 0; item < arms.Length; item++)
        {
            if (Arms[item] != arms[item])
            {
                Move(item, arms[item]);
            }
        }
    }

    /// <summary>Adds an item to its arm's totals, or with a sign of −1 takes it out.</summary>
    private void Count(int item, int sign)
    {
        int arm = Arms[item];
        if (arm != Open)
        {
            Vectors.AddMultiple(slopes[arm], features[item], sign * perShare[arm]);
            stratumSlopes[strata[item]][arm] += sign * perShare[arm] * features.Sizes[item];
            itemCounts[arm] += sign;
        }
    }

    /// <summary>Sending net totals d from arm a to arm b costs d · (2 (slope b − slope a) + (1 / share a + 1 / share b) d).</summary>
    private double TransferCost(int item, double[] returned, double netUnits, int to)
    {
        int from = Arms[item];
        double curvature = perShare[from] + perShare[to];
        double[] sent = features[item];
        double[] fromSlope = slopes[from];
        double[] toSlope = slopes[to];
        Vector<double> linear = default;
        Vector<double> squared = default;
        for (nuint k = 0; k < (nuint)sent.Length; k += (nuint)Vector<double>.Count)
        {
            Vector<double> net = Vectors.At(sent, k) - Vectors.At(returned, k);
            linear += net * (Vectors.At(toSlope, k) - Vectors.At(fromSlope, k));
            squared += net * net;
        }

        double[] stratum = stratumSlopes[strata[item]];
        double inAll = (2 * Vector.Sum(linear)) + (curvature * Vector.Sum(squared));
        double inStratum = netUnits * ((2 * (stratum[to] - stratum[from])) + (curvature * netUnits));
        return inAll + (stratumWeight * inStratum);
    }
}
