using Lindisc.Programs;

namespace Lindisc;

/// <summary>An outside solver for linear programs, such as the one in Lindisc.OrTools. It works in floating point.</summary>
public abstract class RelaxationSolver
{
    private protected RelaxationSolver()
    {
    }

    /// <summary>Loads a model's rows and bounds, with no objective and no demand for whole values.</summary>
    /// <exception cref="NotSupportedException">A number is past the solver's range.</exception>
    internal abstract LoadedProgram Load(LinearModel model);
}
