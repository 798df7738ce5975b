namespace Lindisc.Rounding;

/// <summary>Least ≤ Σ Coefficients[k] · z[Columns[k]] ≤ Most.</summary>
internal sealed record BinaryConstraint(int[] Columns, long[] Coefficients, long Least, long Most);

/// <summary>Constraints on a 0/1 vector z, and a vector near which to start.</summary>
internal sealed record BinaryProgram(IReadOnlyList<BinaryConstraint> Constraints, bool[] Hint)
{
    /// <summary>A cost for each entry, if Σ Costs[j] · z[j] is to be least. Their magnitudes sum to less than 2^53.</summary>
    public long[]? Costs { get; init; }
}

/// <summary>A solution; or none, with or without a proof that there is none.</summary>
internal sealed record SolverAnswer(bool[]? Solution, bool IsInfeasible)
{
    /// <summary>Whether no solution is cheaper, by proof.</summary>
    public bool IsCheapest { get; init; }
}
