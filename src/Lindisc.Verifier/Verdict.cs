namespace Lindisc.Verifier;

/// <summary>What a valid certificate proves: Lower ≤ lindisc(A) ≤ Upper.</summary>
public sealed record Verdict
{
    internal Verdict(Fraction lower, Fraction upper, long lines) => (Lower, Upper, Lines) = (lower, upper, lines);

    /// <summary>The proven lower bound.</summary>
    public Fraction Lower { get; }

    /// <summary>The proven upper bound.</summary>
    public Fraction Upper { get; }

    /// <summary>The number of lines checked.</summary>
    public long Lines { get; }
}

/// <summary>The certificate does not prove its claim. The message says which step fails, and why.</summary>
public sealed class RejectedException : Exception
{
    internal RejectedException(long line, string cause)
        : base($"line {line}: {cause}") => Line = line;

    /// <summary>The line of the failing step, from 1.</summary>
    public long Line { get; }
}
