namespace Lindisc;

/// <summary>Options of <see cref="LinearDiscrepancy.Compute"/> and <see cref="CoveringRadius.Compute"/>.</summary>
public sealed record ComputeOptions : SearchOptions
{
    /// <summary>The method. The value never depends on it.</summary>
    public ComputeMethod Method { get; init; }

    /// <summary>
    /// The norm of the error. With the Euclidean one, the result's bounds are on the square of the value, and there is no
    /// <see cref="Method"/>, <see cref="Certificate"/> or checkpoint. <see cref="AtMost"/> is still on the value itself.
    /// </summary>
    public BallNorm Norm { get; init; }

    /// <summary>If set, only decide whether the value is at most this, and stop as soon as that is known.</summary>
    public Rational? AtMost { get; init; }

    /// <summary>If set, receives a proof of both bounds when the search ends or is stopped. The stream is left open.
    /// <see cref="Stream.Null"/> keeps the proof in <see cref="Scratch"/> for a later run, and writes none.</summary>
    public Stream? Certificate { get; init; }

    /// <summary>
    /// Where the parts of a certificate wait to be put in order: a stream that reads, writes and seeks. By default they wait in
    /// memory. A checkpoint refers to this stream, so keep it durable and pass it again with <see cref="Resume"/>.
    /// </summary>
    public Stream? Scratch { get; init; }

    /// <summary>If set, called with the state of the search at intervals, and when it ends or is stopped.</summary>
    public Action<Checkpoint>? Save { get; init; }

    /// <summary>The time between calls of <see cref="Save"/>. Five seconds by default.</summary>
    public TimeSpan SaveInterval { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>A saved state to go on from.</summary>
    public Checkpoint? Resume { get; init; }
}
