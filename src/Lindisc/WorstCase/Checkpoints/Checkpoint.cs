using Lindisc.Proofs;
using Lindisc.WorstCase.Checkpoints;

namespace Lindisc;

/// <summary>The state of a search for lindisc(A) or a covering radius, from which it can go on later or elsewhere.</summary>
public sealed class Checkpoint
{
    internal Checkpoint(Subject subject, StoreMark? mark, Witness? witness, IReadOnlyList<CoverState> finished, CoverState? open)
    {
        Subject = subject;
        Mark = mark;
        Witness = witness;
        Finished = finished;
        Open = open;
    }

    /// <summary>Whether the search keeps a proof in <see cref="ComputeOptions.Scratch"/>.</summary>
    public bool HasProof => Mark is not null;

    /// <summary>The depth of its deepest hole, or zero if it holds none deeper than a single row gives.</summary>
    public Rational HoleDepth => Witness?.Depth ?? 0;

    /// <summary>What the search computes.</summary>
    public Quantity Quantity => Subject.Quantity;

    internal Subject Subject { get; }

    internal StoreMark? Mark { get; }

    internal Witness? Witness { get; }

    internal IReadOnlyList<CoverState> Finished { get; }

    /// <summary>The blocks whose upper bound rests on a rule of version 2. Its steps are the one piece.</summary>
    internal IReadOnlyList<CoverState> Bounded { get; init; } = [];

    internal CoverState? Open { get; }

    /// <summary>Reads a checkpoint.</summary>
    /// <exception cref="InvalidDataException">It is damaged, or is no checkpoint. The message gives the cause.</exception>
    public static Checkpoint Read(Stream stream) => CheckpointFormat.Read(stream);

    /// <summary>Writes the checkpoint as versioned text with a checksum.</summary>
    public void Write(Stream stream) => CheckpointFormat.Write(this, stream);
}
