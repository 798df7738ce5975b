using Lindisc.Numbers;
using Lindisc.Sampling;

namespace Lindisc;

/// <summary>
/// Weights from which any survey software gets standard errors that credit a sample's design. Compute a statistic once with the design
/// weights and once with each replicate's. Its variance is <see cref="Scale"/> times the sum of the squared differences.
/// </summary>
/// <remarks>
/// This is the generalised replication of Fay (1989). A replicate's weight is (1 + εδ)/π, where the δ change any total by as much, on
/// average, as <see cref="Estimation"/> gives for its error. The damping ε keeps the weights positive, and the scale undoes it.
/// </remarks>
public sealed class ReplicateWeights
{
    /// <summary>The share of its weight that a unit keeps at the least, so that the mean of a small domain exists in every replicate.</summary>
    private const double LeastFactor = 0.05;

    /// <summary>For each replicate, the weight of each drawn unit or cluster.</summary>
    private readonly double[][] weights;

    /// <summary>For each unit of the frame, its place among those, or −1.</summary>
    private readonly int[] places;

    /// <param name="count">The number of replicates.</param>
    /// <param name="variance">The design.</param>
    /// <param name="chances">The probabilities of what was drawn.</param>
    /// <param name="places">For each unit of the frame, its place among those, or −1.</param>
    /// <param name="random">For the signs.</param>
    internal ReplicateWeights(int count, BalancedVariance variance, double[] chances, int[] places, RandomSource random)
    {
        this.places = places;
        weights = [.. Signs(count, variance.SignCount, random).Select(variance.Perturbation)];
        double deepest = weights.Max(changes => -changes.Min());
        double damping = deepest > 1 - LeastFactor ? (1 - LeastFactor) / deepest : 1;
        foreach (double[] replicate in weights)
        {
            for (int place = 0; place < replicate.Length; place++)
            {
                replicate[place] = (1 + (damping * replicate[place])) / chances[place];
            }
        }

        Scale = 1 / (count * damping * damping);
        DegreesOfFreedom = Math.Min(variance.DegreesOfFreedom, count - 1);
        PooledStrata = variance.PooledStrata;
    }

    /// <summary>The number of replicates.</summary>
    public int Count => weights.Length;

    /// <summary>The factor on the sum of squared differences from the full sample's estimate.</summary>
    public double Scale { get; }

    /// <summary>For intervals: those of the design, and fewer than the replicates.</summary>
    public int DegreesOfFreedom { get; }

    /// <inheritdoc cref="EstimateResult.PooledStrata"/>
    public IReadOnlyList<string> PooledStrata { get; }

    /// <summary>A unit's weight in a replicate, both from 0. It is 0 for a unit that was not drawn.</summary>
    public double this[int replicate, int unit] => places[unit] < 0 ? 0 : weights[replicate][places[unit]];

    /// <summary>
    /// Each replicate's signs, from random rows and columns of Sylvester's Hadamard matrix. Each column is flipped at random, so two signs
    /// are unrelated on average. If the replicates are a power of two and outnumber the signs, they are so exactly.
    /// </summary>
    private static IEnumerable<double[]> Signs(int count, int length, RandomSource random)
    {
        int order = (int)BitOperations.RoundUpToPowerOf2((uint)count);
        int[] rows = [.. Enumerable.Range(0, order)];
        random.Shuffle<int>(rows);

        // The first column is constant, and would shift all replicates alike.
        int[] columns = [.. Enumerable.Range(0, Math.Max(length, order - 1)).Select(k => 1 + (k % (order - 1)))];
        random.Shuffle<int>(columns);
        int[] flips = [.. Enumerable.Range(0, length).Select(_ => random.Next(2))];
        return rows.Take(count).Select(row => flips.Select((flip, k) => Sign(flip + int.PopCount(row & columns[k]))).ToArray());

        static double Sign(int power) => power % 2 == 0 ? 1 : -1;
    }
}
