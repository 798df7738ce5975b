namespace Lindisc;

/// <summary>The state of a running search.</summary>
public sealed record SearchProgress
{
    internal SearchProgress(Rational lower, Rational upper, double? done, TimeSpan elapsed)
    {
        Lower = lower;
        Upper = upper;
        Done = done;
        Elapsed = elapsed;
    }

    /// <summary>The best proven lower bound.</summary>
    public Rational Lower { get; }

    /// <summary>The best proven upper bound.</summary>
    public Rational Upper { get; }

    /// <summary>A rough share of the search that is finished, from 0 to 1, or null where there is none.</summary>
    public double? Done { get; }

    /// <summary>The time since the search began.</summary>
    public TimeSpan Elapsed { get; }
}
