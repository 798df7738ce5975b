using Lindisc.Rounding;

namespace Lindisc;

/// <summary>An outside solver for 0/1 programs. The library calls it only when its own methods leave a gap.</summary>
public abstract class RoundingSolver
{
    private protected RoundingSolver()
    {
    }

    /// <summary>What a result calls it, where a bound rests on its word.</summary>
    internal abstract string Name { get; }

    /// <summary>
    /// Looks for a 0/1 vector within the ranges. With the same work and seed it gives the same answer, unless the deadline cuts it short.
    /// </summary>
    /// <param name="program">The question.</param>
    /// <param name="work">About this many nanoseconds' worth.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="deadline">Ends the search.</param>
    internal abstract SolverAnswer Solve(BinaryProgram program, double work, int seed, Deadline deadline);
}
