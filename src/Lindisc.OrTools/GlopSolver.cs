using System.Globalization;
using Google.OrTools.LinearSolver;
using Lindisc.Execution;
using Lindisc.Programs;

namespace Lindisc.OrTools;

/// <summary>
/// For <see cref="ModelRounding"/>: GLOP for linear programs, and SCIP for the choice among roundings where the exact searches cannot
/// make it. Both work in floating point.
/// </summary>
/// <remarks>OR-Tools also has HiGHS, but cannot interrupt it, and it writes to standard output.</remarks>
public sealed class GlopSolver : RelaxationSolver
{
    /// <summary>A node of SCIP's tree takes about this many nanoseconds for each variable, row and term.</summary>
    private const double NodeWorkPerEntry = 500;

    /// <summary>However large the model, so many nodes are allowed. SCIP's heuristics find little in fewer.</summary>
    private const int LeastNodes = 100;

    /// <summary>SCIP takes a number of this size for infinite.</summary>
    private const double ScipInfinity = 1e20;

    internal override LoadedProgram Load(LinearModel model)
    {
        if (!OrToolsLibraries.CanLoad)
        {
            throw new NotSupportedException(
                $"{OrToolsLibraries.Missing}, and a model's relaxation cannot be solved without them; install or copy the whole folder");
        }

        return NativeProgram.Relaxed(model);
    }

    internal override MixedAnswer SolveMixed(LinearModel model, double work, int seed, Deadline deadline)
    {
        IEnumerable<Rational> factors =
            model.Constraints.SelectMany(row => row.Terms.Select(term => term.Coefficient)).Concat(model.LossCosts);
        if (factors.Any(factor => Math.Abs(factor.ToDouble()) >= ScipInfinity))
        {
            return new MixedAnswer(null, IsComplete: false);
        }

        // SCIP has no clock that repeats, so a limit on work is one on nodes. Ctrl+C is left to the caller.
        double size = model.Variables.Count + model.Constraints.Sum(row => row.Terms.Count + 1.0);
        long nodes = (long)Math.Clamp(work / (size * NodeWorkPerEntry), LeastNodes, int.MaxValue);
        string parameters = string.Create(
            CultureInfo.InvariantCulture,
            $"misc/catchctrlc = FALSE\nlimits/totalnodes = {nodes}\nrandomization/randomseedshift = {seed}\n");
        using NativeProgram program = NativeProgram.Whole(model);
        program.SetCosts(model.LossCosts);
        Solver.ResultStatus status = program.Solve(parameters, deadline);
        bool isSolved = status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
        double[]? values = isSolved ? [.. Enumerable.Range(0, model.Variables.Count).Select(program.Value)] : null;
        return new MixedAnswer(values, IsComplete: status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.INFEASIBLE);
    }
}
