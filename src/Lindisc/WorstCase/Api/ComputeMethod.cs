namespace Lindisc;

/// <summary>How <see cref="LinearDiscrepancy.Compute"/> goes about it.</summary>
public enum ComputeMethod
{
    /// <summary>Chooses from the matrix.</summary>
    Auto,

    /// <summary>The O(n log n) algorithm for one row.</summary>
    Row,

    /// <summary>The cover search on a bitset of the subset sums, for few rows with small entries.</summary>
    Grid,

    /// <summary>The cover search, on <see cref="Listed"/> or <see cref="OnDemand"/> sites as suits the matrix.</summary>
    Cover,

    /// <summary>The cover search on a list of all subset sums, for up to about 20 columns.</summary>
    Listed,

    /// <summary>The cover search on subset sums that are found one at a time, for few rows with entries of any size.</summary>
    OnDemand,
}
