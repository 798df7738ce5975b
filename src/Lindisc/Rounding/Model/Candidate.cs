namespace Lindisc.Rounding.Model;

/// <summary>A choice z for the free columns of a <see cref="RoundingModel"/>, and its exact error.</summary>
internal sealed record Candidate(bool[] Z, ErrorBound Error)
{
    public bool Beats(Candidate other) => Error < other.Error;
}
