using Lindisc.Programs;

namespace Lindisc;

/// <summary>An outside solver for linear and mixed programs, such as the one in Lindisc.OrTools. It works in floating point.</summary>
public abstract class RelaxationSolver
{
    private protected RelaxationSolver()
    {
    }

    /// <summary>Loads a model's rows and bounds, with no objective and no demand for whole values.</summary>
    /// <exception cref="NotSupportedException">A number is past the solver's range.</exception>
    internal abstract LoadedProgram Load(LinearModel model);

    /// <summary>
    /// Minimises a model with its demands for whole values. The same work and seed give the same answer, but for the deadline.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="work">About this many nanoseconds' worth.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="deadline">Ends the search.</param>
    internal abstract MixedAnswer SolveMixed(LinearModel model, double work, int seed, Deadline deadline);
}

/// <summary>The best values that a MIP solver has found, if any, and whether it has searched all.</summary>
internal sealed record MixedAnswer(double[]? Values, bool IsComplete);
