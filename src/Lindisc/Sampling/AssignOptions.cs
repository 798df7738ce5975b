namespace Lindisc;

/// <summary>Options of <see cref="BalancedAssignment.Draw"/>.</summary>
public sealed record AssignOptions
{
    /// <summary>The columns whose means are to be alike in all arms.</summary>
    public IReadOnlyList<Covariate> Balance { get; init; } = [];

    /// <summary>Each unit's stratum, or null for none.</summary>
    public IReadOnlyList<string>? Strata { get; init; }

    /// <summary>Each unit's cluster, or null for none. A cluster goes to one arm whole, and sizes count clusters.</summary>
    public IReadOnlyList<string>? Clusters { get; init; }

    /// <summary>
    /// Whether to search for the best balance on means, variances and counts. With clusters, it evens out the numbers of units and not
    /// of clusters. A unit is as likely in one arm as in another of the same share, but unequal shares are no longer its chances.
    /// </summary>
    public bool Tight { get; init; }

    /// <summary>
    /// Each unit's arm, from 0, or null for a unit that has none yet. Those are assigned so that the whole is balanced, with sizes as
    /// near to the shares as can be, so their chances depend on the given arms. A cluster takes the arm that any of its units has.
    /// </summary>
    public IReadOnlyList<int?>? Given { get; init; }

    /// <summary>The number of independent assignments.</summary>
    public int Draws { get; init; } = 1;

    /// <summary>The seed, or null for a fresh one. Within one version, the same seed gives the same assignments.</summary>
    public long? Seed { get; init; }

    /// <summary>The number of threads. All cores by default. The assignments do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}

/// <summary>Balanced assignments.</summary>
public sealed record AssignResult
{
    internal AssignResult(IReadOnlyList<IReadOnlyList<int>> draws, IReadOnlyList<ArmBalance> balance, long seed)
    {
        Draws = draws;
        Balance = balance;
        Seed = seed;
    }

    /// <summary>For each draw, each unit's arm, from 0.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Draws { get; }

    /// <summary>Each column's means in the arms of the first draw.</summary>
    public IReadOnlyList<ArmBalance> Balance { get; }

    /// <summary>The seed that repeats these draws.</summary>
    public long Seed { get; }
}

/// <summary>How alike the arms are in one column, in floating point. For a category, a mean is its share.</summary>
public sealed record ArmBalance
{
    internal ArmBalance(string name) => Name = name;

    /// <summary>The covariate's name, or <c>name=category</c>.</summary>
    public string Name { get; }

    /// <summary>The mean over all units.</summary>
    public double Mean { get; internal init; }

    /// <summary>The standard deviation over all units.</summary>
    public double StandardDeviation { get; internal init; }

    /// <summary>Each arm's mean. It is NaN for an arm with no unit.</summary>
    public IReadOnlyList<double> ArmMeans { get; internal init; } = [];

    /// <summary>Each arm's mean less that of all units, in standard deviations.</summary>
    public IReadOnlyList<double> StandardisedDifferences { get; internal init; } = [];

    /// <summary>The largest difference between two arms' means, in standard deviations.</summary>
    public double LargestDifference { get; internal init; }

    /// <summary>The root mean square of the standardised differences, over the arms of all draws.</summary>
    public double TypicalDifference { get; internal init; }

    /// <summary>About what that would be with no balancing and no strata.</summary>
    public double BaselineDifference { get; internal init; }
}
