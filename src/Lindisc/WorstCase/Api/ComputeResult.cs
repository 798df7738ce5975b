namespace Lindisc;

/// <summary>lindisc(A) or a covering radius, or a proven bracket around it. In the Euclidean norm, all lengths are squared.</summary>
public sealed record ComputeResult : SearchResult
{
    internal ComputeResult(
        Rational lower, Rational upper, string method, TimeSpan elapsed, IReadOnlyList<Rational> deepHole, ComputeStatistics statistics)
        : base(lower, upper, method, elapsed)
    {
        DeepHole = deepHole;
        Statistics = statistics;
    }

    /// <summary>What was computed.</summary>
    public Quantity Quantity { get; internal init; }

    /// <summary>The norm of the error.</summary>
    public BallNorm Norm { get; internal init; }

    /// <summary>
    /// For a covering radius, short columns that generate the same lattice. They are independent unless the reduction was stopped or
    /// past its limit. Null for lindisc, and for a zero matrix.
    /// </summary>
    public Matrix? Basis { get; internal init; }

    /// <summary>
    /// For a covering radius, the ℓ∞ length of a lattice vector that is so short that it looks like a rounding error in the decimals
    /// of the columns. If they were meant to be dependent, their lattice is not the intended one. Null if no such vector was found.
    /// </summary>
    public Rational? NearDependence { get; internal init; }

    /// <summary>The hardest w that was found.</summary>
    public IReadOnlyList<Rational> DeepHole { get; }

    /// <summary>
    /// No rounding of <see cref="DeepHole"/> has an error below this. It equals <see cref="SearchResult.Lower"/>, unless the
    /// search was stopped while the determinant bound, which names no w, was still the better one.
    /// </summary>
    public Rational HoleDepth { get; internal init; }

    /// <summary>The answer to <see cref="ComputeOptions.AtMost"/>, or null if it was not asked or not decided.</summary>
    public bool? AtMost { get; internal init; }

    /// <summary>
    /// Where the sites of the largest block come from: <c>grid</c>, <c>listed</c>, <c>on-demand</c> or <c>lattice</c>. Null if it
    /// needs none.
    /// </summary>
    public string? Sites { get; internal init; }

    /// <summary>The number of boxes that the search examined.</summary>
    public long Nodes { get; internal init; }

    /// <summary>Counts, and time by phase.</summary>
    public ComputeStatistics Statistics { get; }
}
