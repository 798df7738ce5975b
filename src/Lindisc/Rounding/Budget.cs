using System.Diagnostics;
using Lindisc.Numbers;
using Lindisc.Rounding.Model;

namespace Lindisc.Rounding;

/// <summary>
/// What is left for a question that takes several searches in turn: time if there is a time limit, and otherwise a count of work, so
/// that a seed repeats. Each search takes a share of what is left, and what it does not use stays.
/// </summary>
internal sealed class Budget(RoundingOptions options, Deadline deadline)
{
    // The work of setting up a search, in rough nanoseconds. The portfolio does not count it, and many small searches must not be free.
    private const double LeastSetUp = 100_000;
    private const double SetUpPerEntry = 300;

    /// <summary>The outside solver's allowance when only the clock is to stop it.</summary>
    private const double Endless = 1e18;

    private readonly RandomSource random = new(options.Seed);
    private double workLeft = Portfolio.WorkAtEffortOne * options.Effort;

    public bool HasSolver => options.Solver is not null;

    public string? SolverName => options.Solver?.Name;

    public bool IsSpent => deadline.Expired || (options.TimeLimit is null && workLeft <= 0);

    /// <summary>The work so far.</summary>
    public double Spent { get; private set; }

    /// <summary>Runs the portfolio from a start that keeps the hard rules.</summary>
    public RoundResult Round(
        Matrix matrix, WeightVector w, IReadOnlyList<RowRule> rules, long[] start, double share, Action<SearchProgress>? progress = null)
    {
        Deadline part = ShareOfTime(share);
        RoundOptions step = new(options)
        {
            Rules = rules,
            Start = start,
            TimeLimit = part.Limit,
            Effort = Math.Max(LeastSetUp, workLeft * share) / Portfolio.WorkAtEffortOne,
            Progress = progress ?? options.Progress,
        };
        RoundResult result = LinearRounding.Round(matrix, w, step, part, CancellationToken.None);
        Spend(result.Work + LeastSetUp + (SetUpPerEntry * matrix.StoredCount));
        return result;
    }

    /// <summary>The same from any start. Null if nothing that keeps the hard rules was found.</summary>
    public RoundResult? TryRound(
        Matrix matrix, WeightVector w, IReadOnlyList<RowRule> rules, long[] start, double share, out bool isHopeless)
    {
        isHopeless = false;
        try
        {
            return Round(matrix, w, rules, start, share, progress: _ => { });
        }
        catch (InfeasibleException failure)
        {
            isHopeless = failure.IsProven;
            Spend((isHopeless ? 0 : Math.Max(0, workLeft) * share) + LeastSetUp + (SetUpPerEntry * matrix.StoredCount));
            return null;
        }
    }

    /// <summary>Runs a question of its own on a share of what is left.</summary>
    public T Lend<T>(double share, Func<Budget, T> run)
    {
        Deadline part = ShareOfTime(share);
        double effort = Math.Max(LeastSetUp, workLeft * share) / Portfolio.WorkAtEffortOne;
        Budget loan = new(options with { TimeLimit = part.Limit, Effort = effort }, part);
        T result = run(loan);
        Spend(loan.Spent);
        return result;
    }

    /// <summary>Asks the outside solver.</summary>
    public SolverAnswer Ask(BinaryProgram program, double share)
    {
        Debug.Assert(options.Solver is not null, "Callers check HasSolver first.");
        if (IsSpent)
        {
            return new SolverAnswer(null, IsInfeasible: false);
        }

        double work = options.TimeLimit is null ? Math.Min(Endless, workLeft * share) : Endless;
        SolverAnswer answer = options.Solver.Solve(program, work, random.Next(int.MaxValue), ShareOfTime(share));
        Spend(answer.Work);
        return answer;
    }

    private void Spend(double work)
    {
        workLeft -= work;
        Spent += work;
    }

    private Deadline ShareOfTime(double share)
    {
        if (options.TimeLimit is not TimeSpan limit)
        {
            return deadline.Within(null);
        }

        TimeSpan timeLeft = limit - deadline.Elapsed;
        return deadline.Within(timeLeft < TimeSpan.Zero ? TimeSpan.Zero : timeLeft * share);
    }
}
