namespace Lindisc.Programs;

internal enum ProgramStatus
{
    Solved,

    /// <summary>Infeasible or unbounded. A solver need not know which.</summary>
    NoOptimum,

    /// <summary>Stopped by the deadline, or by numerical trouble.</summary>
    Failed,
}

/// <summary>A linear program held by an outside solver, to be minimised.</summary>
internal abstract class LoadedProgram : IDisposable
{
    /// <summary>Like a dual, it can be read only after a solve that succeeded, and before any change.</summary>
    public abstract double Value(int variable);

    public abstract double Dual(int row);

    public abstract void SetCosts(IEnumerable<Rational> costs);

    public abstract ProgramStatus Solve(Deadline deadline);

    public abstract void Dispose();
}
