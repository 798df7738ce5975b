namespace Lindisc;

/// <summary>Options of <see cref="SplitSearch.SolvePart"/>.</summary>
public sealed record PartOptions : SearchOptions
{
    /// <inheritdoc cref="ComputeOptions.Scratch"/>
    public Stream? Scratch { get; init; }

    /// <summary>
    /// Called now and then with a checkpoint that holds only the deepest hole. It returns such checkpoints from other parts.
    /// </summary>
    public Func<Checkpoint, IEnumerable<Checkpoint>>? ExchangeHoles { get; init; }
}
