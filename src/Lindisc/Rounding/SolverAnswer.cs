namespace Lindisc.Rounding;

/// <summary>A solution; or none, with or without the solver's word that there is none.</summary>
internal sealed record SolverAnswer(bool[]? Solution, bool IsInfeasible)
{
    /// <summary>Whether the solver says that no solution is cheaper.</summary>
    public bool IsCheapest { get; init; }

    /// <summary>The work that it took, in the portfolio's rough nanoseconds.</summary>
    public double Work { get; init; }
}
