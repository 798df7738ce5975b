using Google.OrTools.LinearSolver;
using Lindisc.Execution;
using Lindisc.Programs;

namespace Lindisc.OrTools;

/// <summary>A model held by one of the solvers behind OR-Tools' linear interface.</summary>
internal sealed class NativeProgram : LoadedProgram
{
    // GLOP refuses a model with larger numbers.
    private const double LargestNumber = 1e30;

    // The solver cannot poll a deadline, so a timer does, often enough that a stop seems immediate.
    private const int PollMilliseconds = 10;

    private readonly Solver solver;
    private readonly Lock gate = new();
    private readonly Variable[] variables;
    private readonly Constraint[] rows;
    private Deadline? running;

    private NativeProgram(LinearModel model, bool keepsWhole)
    {
        Solver.OptimizationProblemType type = keepsWhole
            ? Solver.OptimizationProblemType.SCIP_MIXED_INTEGER_PROGRAMMING
            : Solver.OptimizationProblemType.GLOP_LINEAR_PROGRAMMING;
        solver = new Solver("", type);
        variables = new Variable[model.Variables.Count];
        for (int j = 0; j < variables.Length; j++)
        {
            LinearVariable variable = model.Variables[j];
            variables[j] = solver.MakeVar(LowerBound(variable.Lower), UpperBound(variable.Upper), keepsWhole && variable.IsInteger, "");
        }

        rows = new Constraint[model.Constraints.Count];
        for (int i = 0; i < rows.Length; i++)
        {
            LinearConstraint row = model.Constraints[i];
            rows[i] = solver.MakeConstraint(LowerBound(row.Lower), UpperBound(row.Upper));
            foreach ((int j, Rational coefficient) in row.Terms)
            {
                rows[i].SetCoefficient(variables[j], ToDouble(coefficient));
            }
        }
    }

    /// <summary>The relaxation, in GLOP.</summary>
    public static NativeProgram Relaxed(LinearModel model) => new(model, keepsWhole: false);

    /// <summary>The model with its demands for whole values, in SCIP.</summary>
    public static NativeProgram Whole(LinearModel model) => new(model, keepsWhole: true);

    public override double Value(int variable) => variables[variable].SolutionValue();

    public override double Dual(int row) => rows[row].DualValue();

    public override void SetCosts(IEnumerable<Rational> costs)
    {
        Objective objective = solver.Objective();
        objective.Clear();
        foreach ((int j, Rational cost) in costs.Index())
        {
            if (cost.Sign != 0)
            {
                objective.SetCoefficient(variables[j], ToDouble(cost));
            }
        }
    }

    public override ProgramStatus Solve(Deadline deadline) => Solve("", deadline) switch
    {
        Solver.ResultStatus.OPTIMAL => ProgramStatus.Solved,
        Solver.ResultStatus.INFEASIBLE or Solver.ResultStatus.UNBOUNDED => ProgramStatus.NoOptimum,
        _ => ProgramStatus.Failed,
    };

    /// <summary>Solves with no gap allowed, and with some parameters in the solver's own words.</summary>
    /// <exception cref="NotSupportedException">The solver calls the model invalid.</exception>
    public Solver.ResultStatus Solve(string parameters, Deadline deadline)
    {
        solver.SetSolverSpecificParametersAsString(parameters);
        using MPSolverParameters common = new();
        if (solver.IsMip())
        {
            common.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        }

        running = deadline;
        using Timer watch = new(_ => InterruptIfExpired(), null, PollMilliseconds, PollMilliseconds);
        Solver.ResultStatus status = solver.Solve(common);
        lock (gate)
        {
            running = null;
        }

        return status == Solver.ResultStatus.MODEL_INVALID
            ? throw new NotSupportedException($"{solver.SolverVersion()} refuses the model as invalid; rescale its largest numbers")
            : status;
    }

    public override void Dispose() => solver.Dispose();

    private static double ToDouble(Rational value)
    {
        double number = value.ToDouble();
        if (Math.Abs(number) >= LargestNumber)
        {
            throw new NotSupportedException("the model has a number of 1e30 or more, which is past the range of GLOP; rescale it");
        }

        return number;
    }

    private static double LowerBound(Rational? bound) => bound is Rational value ? ToDouble(value) : double.NegativeInfinity;

    private static double UpperBound(Rational? bound) => bound is Rational value ? ToDouble(value) : double.PositiveInfinity;

    // A timer may fire after it is disposed, so the lock keeps it from a solver that is gone.
    private void InterruptIfExpired()
    {
        lock (gate)
        {
            if (running?.Expired == true)
            {
                solver.InterruptSolve();
            }
        }
    }
}
