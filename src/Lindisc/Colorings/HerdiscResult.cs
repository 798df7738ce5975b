namespace Lindisc;

/// <summary>A bracket around herdisc(A), with the columns that give its lower end.</summary>
public sealed record HerdiscResult : SearchResult
{
    internal HerdiscResult(Rational lower, Rational upper, TimeSpan elapsed, IReadOnlyList<int> subset)
        : base(lower, upper, "subsets", elapsed) => Subset = subset;

    /// <summary>Columns, ascending and counted from 0, whose disc is the lower bound. There is at least one.</summary>
    public IReadOnlyList<int> Subset { get; }
}
