namespace Lindisc;

/// <summary>One proven bound on the linear discrepancy.</summary>
public sealed record NamedBound
{
    internal NamedBound(string name, bool isUpper, Rational value, string description)
    {
        Name = name;
        IsUpper = isUpper;
        Value = value;
        Description = description;
    }

    /// <summary>A short fixed name, such as <c>beck-fiala</c>.</summary>
    public string Name { get; }

    /// <summary>True for an upper bound, false for a lower one.</summary>
    public bool IsUpper { get; }

    /// <summary>The bound. An irrational one is rounded outward.</summary>
    public Rational Value { get; }

    /// <summary>What the bound is, in a few words.</summary>
    public string Description { get; }
}
