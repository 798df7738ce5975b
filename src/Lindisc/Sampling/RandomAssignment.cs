using Lindisc.Numbers;

namespace Lindisc.Sampling;

/// <summary>
/// The default assignment: a draw by the cube method. Swaps follow where that is not enough: with given arms, whose imbalance the
/// open items must make up for, and with few clusters, where much of the draw is left to its landing.
/// </summary>
/// <remarks>
/// Swaps between arms of unequal share are not fair: they push large and unusual clusters into the large arm. So the clusters are
/// split into equal parts, which stand in a ring. Each arm takes as many neighbouring parts as its share asks for, from a random
/// starting point. With shares of 2 to 1 there are three parts, and each is in the small arm for one starting point of the three.
/// </remarks>
internal sealed class RandomAssignment
{
    /// <summary>With more clusters, the cube method alone is far better than the best tenth of plain randomisations.</summary>
    private const int FewClusters = 500;

    /// <summary>Smaller parts leave swaps too little room to make them alike.</summary>
    private const int LeastClustersPerPart = 3;

    /// <summary>Orders of the parts to try for one that keeps the arms' sizes. With one stratum, a few tries nearly always do.</summary>
    private const int RingAttempts = 30;

    private readonly ArmItems items;
    private readonly ArmSizes sizes;
    private readonly CubeAssignment cube;
    private readonly Deadline deadline;

    /// <summary>What swaps balance, or null if there are to be none.</summary>
    private readonly ArmFeatures? features;

    /// <summary>The arm at each place of the ring, or null if no ring is used.</summary>
    private readonly int[]? ring;

    public RandomAssignment(ArmItems items, ArmSizes sizes, BalanceRows rows, AssignOptions options, Deadline deadline)
    {
        this.items = items;
        this.sizes = sizes;
        this.deadline = deadline;
        cube = new CubeAssignment(items, rows, options, deadline);
        if (rows.Count == 0)
        {
            return;
        }

        bool hasFewClusters = items.Clusters is { Count: <= FewClusters };
        bool hasRoomForParts = sizes.Parts.Aggregate(BigInteger.Add) * LeastClustersPerPart <= items.Count;
        if (items.HasGiven || (hasFewClusters && sizes.AreEqual))
        {
            features = ArmFeatures.OfMeans(rows, items.Clusters);
        }
        else if (hasFewClusters && hasRoomForParts)
        {
            features = ArmFeatures.OfMeans(rows, items.Clusters);
            ring = [.. sizes.Parts.SelectMany((parts, arm) => Enumerable.Repeat(arm, (int)parts))];
        }
    }

    /// <summary>Each item's arm.</summary>
    public int[] Draw(RandomSource random) =>
        ring is null ? DrawAndSwap(sizes, random) : TryDrawByParts(ring, random) ?? cube.Draw(sizes, random);

    /// <summary>A second pass would balance better, but leave too few outcomes for a randomisation test.</summary>
    private int[] DrawAndSwap(ArmSizes wanted, RandomSource random)
    {
        int[] arms = cube.Draw(wanted, random);
        if (features is null)
        {
            return arms;
        }

        ArmImbalance imbalance = new(features, items.Strata, wanted.Shares, arms);
        new ArmSearch(imbalance, items.OpenMembers, random, deadline).PassLightly();
        return imbalance.Arms;
    }

    /// <summary>Null if the parts' sizes do not add up to the arms' from every starting point. To leave one out would be unfair.</summary>
    private int[]? TryDrawByParts(int[] armAt, RandomSource random)
    {
        int count = armAt.Length;
        ArmSizes equalParts = new([.. Enumerable.Repeat((Rational)1, count)], items.Members);
        int[] parts = DrawAndSwap(equalParts, random);
        int[] places = [.. Enumerable.Range(0, count)];
        for (int attempt = 0; attempt < RingAttempts; attempt++)
        {
            random.Shuffle<int>(places);
            if (Enumerable.Range(0, count).All(start => sizes.AreKept(ArmsFrom(start), items.Members)))
            {
                return ArmsFrom(random.Next(count));
            }
        }

        return null;

        int[] ArmsFrom(int start) => Array.ConvertAll(parts, part => armAt[(start + places[part]) % count]);
    }
}
