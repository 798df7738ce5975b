namespace Lindisc;

/// <summary>A proven bracket around the quantity that a search was asked for.</summary>
public abstract record SearchResult
{
    private protected SearchResult(Rational lower, Rational upper, string method, TimeSpan elapsed)
    {
        Lower = lower;
        Upper = upper;
        Method = method;
        Elapsed = elapsed;
    }

    /// <summary>A proven lower bound.</summary>
    public Rational Lower { get; }

    /// <summary>A proven upper bound.</summary>
    public Rational Upper { get; }

    /// <summary>Whether the bounds meet, so that the value is proven for the numbers as given.</summary>
    public bool IsOptimal => Lower == Upper;

    /// <summary>The proven value, or null if there is only a bracket.</summary>
    public Rational? Value => IsOptimal ? Lower : null;

    /// <summary>
    /// The outside solver, such as <c>CP-SAT</c>, on whose word a bound rests, and with it any claim to be optimal. That word cannot be
    /// checked. Null if Lindisc has proven the bounds itself.
    /// </summary>
    public string? RestsOn { get; internal init; }

    /// <summary>The name of the method that gave the answer.</summary>
    public string Method { get; }

    /// <summary>The wall time taken.</summary>
    public TimeSpan Elapsed { get; }
}
