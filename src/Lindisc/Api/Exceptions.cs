namespace Lindisc;

/// <summary>One entry of the input cannot be used. The message says why, and what to do.</summary>
public sealed class BadEntryException : ArgumentException
{
    internal BadEntryException(int index, string message)
        : base(message) => Index = index;

    /// <summary>The entry's place, from 0.</summary>
    public int Index { get; }
}

/// <summary>No answer that meets the demands was found.</summary>
public sealed class InfeasibleException : Exception
{
    internal InfeasibleException(bool isProven, string message)
        : base(message) => IsProven = isProven;

    /// <summary>Whether there is proven to be none. Otherwise more time or another method may find one.</summary>
    public bool IsProven { get; }

    /// <inheritdoc cref="SearchResult.RestsOn"/>
    public string? RestsOn { get; internal init; }
}
