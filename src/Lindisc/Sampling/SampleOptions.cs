namespace Lindisc;

/// <summary>How a balanced sample lands, once the cube method's flight has left a few units open. Both are unbiased.</summary>
public enum SampleMethod
{
    /// <summary>By linear programming: the least expected imbalance for the last ten units, after a walk down to those.</summary>
    Cube,

    /// <summary>By the Gram–Schmidt walk.</summary>
    Walk,
}

/// <summary>Options of <see cref="BalancedSampling.Draw"/>.</summary>
public sealed record SampleOptions
{
    /// <summary>The totals whose Horvitz–Thompson estimates are to be close.</summary>
    public IReadOnlyList<Covariate> Balance { get; init; } = [];

    /// <summary>Each unit's stratum, or null for none.</summary>
    public IReadOnlyList<string>? Strata { get; init; }

    /// <summary>Each unit's cluster, or null for none. A cluster is taken whole, so its units share a probability and a stratum.</summary>
    public IReadOnlyList<string>? Clusters { get; init; }

    /// <summary>Numeric coordinates over which the sample is spread out. Distances are Euclidean, in the numbers as given.</summary>
    public IReadOnlyList<Covariate> Spread { get; init; } = [];

    /// <summary>
    /// Takes the probabilities as exact. Otherwise a sum that is off a whole number by no more than their last decimal can explain is made
    /// whole.
    /// </summary>
    public bool ExactProbabilities { get; init; }

    /// <summary>The number of independent samples.</summary>
    public int Draws { get; init; } = 1;

    /// <summary>The number of <see cref="ReplicateWeights"/> to make for the first draw: none, or at least 2.</summary>
    public int Replicates { get; init; }

    /// <summary>The landing.</summary>
    public SampleMethod Method { get; init; }

    /// <summary>The seed, or null for a fresh one. Within one version, the same seed gives the same samples.</summary>
    public long? Seed { get; init; }

    /// <summary>The number of threads. All cores by default. The samples do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}

/// <summary>Balanced samples.</summary>
public sealed record SampleResult
{
    internal SampleResult(IReadOnlyList<IReadOnlyList<bool>> draws, IReadOnlyList<BalanceLine> balance, long seed)
    {
        Draws = draws;
        Balance = balance;
        Seed = seed;
    }

    /// <summary>For each draw, whether each unit is selected.</summary>
    public IReadOnlyList<IReadOnlyList<bool>> Draws { get; }

    /// <summary>Each total and its estimate.</summary>
    public IReadOnlyList<BalanceLine> Balance { get; }

    /// <summary>The seed that repeats these draws.</summary>
    public long Seed { get; }

    /// <summary>Each unit's inclusion probability, as it was used. Its design weight is one over that.</summary>
    public IReadOnlyList<double> Probabilities { get; internal init; } = [];

    /// <summary>The first draw's replicate weights, if any were asked for.</summary>
    public ReplicateWeights? Replicates { get; internal init; }

    /// <summary>The sum of the probabilities. Unless it is whole, a draw's size is its floor or its ceiling.</summary>
    public double ExpectedSize { get; internal init; }

    /// <summary>The largest amount by which a sum of probabilities was moved to the whole number that it was taken to mean.</summary>
    public double SumAdjustment { get; internal init; }

    /// <summary>The units, from 0, whose probability lay within 10⁻⁶ outside [0,1] and was moved onto it.</summary>
    public IReadOnlyList<int> Clamped { get; internal init; } = [];
}
