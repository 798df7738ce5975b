namespace Lindisc;

/// <summary>How <see cref="LinearDiscrepancy.Compute"/> goes about it.</summary>
public enum ComputeMethod
{
    /// <summary>Chooses from the matrix.</summary>
    Auto,

    /// <summary>The O(n log n) algorithm for one row.</summary>
    Row,

    /// <summary>The cover search.</summary>
    Cover,
}

/// <summary>Options of <see cref="LinearDiscrepancy.Compute"/>.</summary>
public sealed record ComputeOptions : SearchOptions
{
    /// <summary>The method. The value never depends on it.</summary>
    public ComputeMethod Method { get; init; }

    /// <summary>If set, only decide whether lindisc(A) is at most this, and stop as soon as that is known.</summary>
    public Rational? AtMost { get; init; }
}
