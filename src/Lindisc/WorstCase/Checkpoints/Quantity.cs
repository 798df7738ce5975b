namespace Lindisc;

/// <summary>What a search computes: the largest, over w, of the least ‖A(w − x)‖.</summary>
public enum Quantity
{
    /// <summary>lindisc(A): w lies in [0,1]ⁿ, and x in {0,1}ⁿ.</summary>
    LinearDiscrepancy,

    /// <summary>The covering radius of the lattice that the columns generate: w is any vector, and x any whole one.</summary>
    CoveringRadius,
}
