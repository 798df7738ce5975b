namespace Lindisc.Verifier;

/// <summary>What a certificate is about.</summary>
public enum ProvenQuantity
{
    /// <summary>lindisc(A), in the ℓ∞ norm.</summary>
    LinearDiscrepancy,

    /// <summary>The covering radius of the lattice that the columns of A generate, in the ℓ∞ norm.</summary>
    CoveringRadius,
}

/// <summary>What a valid certificate proves: its quantity lies between Lower and Upper.</summary>
public sealed record Verdict
{
    internal Verdict(ProvenQuantity quantity, Fraction lower, Fraction upper, long lines)
    {
        Quantity = quantity;
        Lower = lower;
        Upper = upper;
        Lines = lines;
    }

    /// <summary>The quantity that the bounds are on.</summary>
    public ProvenQuantity Quantity { get; }

    /// <summary>The proven lower bound.</summary>
    public Fraction Lower { get; }

    /// <summary>The proven upper bound.</summary>
    public Fraction Upper { get; }

    /// <summary>The number of lines checked.</summary>
    public long Lines { get; }
}
