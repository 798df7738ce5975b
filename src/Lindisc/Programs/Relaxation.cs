using System.Globalization;
using Lindisc.Numbers;

namespace Lindisc.Programs;

/// <summary>
/// The relaxation as the outside solver sees it, and the box of roundings that it leaves: an integer variable lies between its floor
/// and its ceiling, and any other between its own bounds.
/// </summary>
internal sealed class Relaxation
{
    private const double WholeWithin = 1e-6;

    private readonly double[] duals;

    private Relaxation(LinearModel model, double[] values, double[] duals)
    {
        (Model, this.duals) = (model, duals);
        Point = [.. model.Variables.Select((variable, j) => Clamp(Decimal(values[j]), variable.Lower, variable.Upper))];
        (Lower, Upper) = ([.. model.Variables.Select(variable => variable.Lower)], [.. model.Variables.Select(variable => variable.Upper)]);
        foreach (int j in Enumerable.Range(0, values.Length).Where(j => model.Variables[j].IsInteger))
        {
            double value = Math.Abs(values[j] - Math.Round(values[j])) <= WholeWithin ? Math.Round(values[j]) : values[j];
            (Rational? least, Rational? most) = (Lower[j]?.Ceiling(), Upper[j]?.Floor());
            Lower[j] = Clamp(Rational.FromDouble(Math.Floor(value)), least, most);
            Upper[j] = Clamp(Rational.FromDouble(Math.Ceiling(value)), least, most);
        }

        Free = [.. Enumerable.Range(0, values.Length).Where(j => model.Variables[j].IsInteger && Lower[j] != Upper[j])];
    }

    public LinearModel Model { get; }

    /// <summary>The relaxed values, as decimals within their bounds.</summary>
    public Rational[] Point { get; }

    public Rational?[] Lower { get; }

    public Rational?[] Upper { get; }

    /// <summary>The integer variables that have a choice.</summary>
    public int[] Free { get; }

    /// <summary>Whether some continuous variable can move.</summary>
    public bool IsMixed => Model.Variables.Any(variable => !variable.IsInteger && !(variable.Lower >= variable.Upper));

    public static Relaxation Solve(LinearModel model, RelaxationSolver solver, Deadline deadline, CancellationToken cancellationToken)
    {
        RequireRoom(model);
        using LoadedProgram program = solver.Load(model);
        program.SetCosts(model.Variables.Select(variable => model.Sense * variable.Cost));
        ProgramStatus status = program.Solve(deadline);
        if (status == ProgramStatus.Solved)
        {
            return new Relaxation(
                model, [.. model.Variables.Select((_, j) => program.Value(j))], [.. model.Constraints.Select((_, i) => program.Dual(i))]);
        }

        // With no objective nothing is unbounded, which tells the two cases apart.
        program.SetCosts([]);
        status = status == ProgramStatus.NoOptimum ? program.Solve(deadline) : status;
        cancellationToken.ThrowIfCancellationRequested();
        throw status switch
        {
            ProgramStatus.Solved => new InfeasibleException(false, "the relaxation is unbounded, as judged in floating point"),
            ProgramStatus.NoOptimum => new InfeasibleException(false, "the relaxation is infeasible, as judged in floating point"),
            _ when deadline.Expired => new InfeasibleException(false, "the relaxation was not solved within the time limit"),
            _ => new NotSupportedException("the relaxation could not be solved in floating point; rescale the model"),
        };
    }

    /// <summary>Fifteen digits, which drop a double's last bits.</summary>
    public static Rational Decimal(double value) => Rational.Parse(value.ToString("g15", CultureInfo.InvariantCulture));

    /// <summary>Nine places at most, which recover a short decimal from under the solver's noise.</summary>
    public static Rational ShortDecimal(double value) => Decimal(Math.Round(value, 9));

    public static Rational Clamp(Rational value, Rational? lower, Rational? upper) =>
        value < lower ? lower.Value : value > upper ? upper.Value : value;

    /// <summary>The rounding that takes the ceiling of the chosen free variables, with continuous ones at their relaxed values.</summary>
    public Solution Rounded(IReadOnlyList<long> choices)
    {
        Rational[] x = [.. Point.Select((value, j) => Model.Variables[j].IsInteger ? Lower[j]!.Value : value)];
        for (int k = 0; k < Free.Length; k++)
        {
            x[Free[k]] += choices[k];
        }

        return Model.Evaluate(x);
    }

    /// <summary>The least value of coefficient · x[j] in the box, or null if it has none.</summary>
    public Rational? Least(int j, Rational coefficient) =>
        coefficient.Sign == 0 ? 0 : coefficient * (coefficient.Sign > 0 ? Lower[j] : Upper[j]);

    /// <summary>
    /// A proven bound on the loss of any point in the box with at most this violation, or null if none was found. It is weak duality,
    /// which holds for any multipliers, so the solver's errors can weaken it but cannot make it false.
    /// </summary>
    public Rational? LossBound(Rational violation) => new[] { LossBound(violation, Decimal), LossBound(violation, ShortDecimal) }.Max();

    private Rational? LossBound(Rational violation, Func<double, Rational> exact)
    {
        Rational[] reduced = [.. Model.Variables.Select(variable => Model.Sense * variable.Cost)];
        Rational? bound = Model.Sense * Model.Constant;
        foreach ((LinearConstraint row, double dual) in Model.Constraints.Zip(duals))
        {
            if (dual != 0 && (dual > 0 ? row.Lower - violation : row.Upper + violation) is Rational limit)
            {
                Rational multiplier = exact(dual);
                bound += multiplier * limit;
                foreach ((int j, Rational coefficient) in row.Terms)
                {
                    reduced[j] -= multiplier * coefficient;
                }
            }
        }

        return reduced.Select((cost, j) => Least(j, cost)).Aggregate(bound, (sum, term) => sum + term);
    }

    private static void RequireRoom(LinearModel model)
    {
        string? crossed = model.Variables.FirstOrDefault(variable => variable.Lower > variable.Upper)?.Name
            ?? model.Constraints.FirstOrDefault(row => row.Lower > row.Upper)?.Name;
        if (crossed is not null)
        {
            throw new InfeasibleException(
                true, $"the relaxation is infeasible: the lower bound of {NumberParser.Quote(crossed)} is above its upper bound");
        }

        if (model.Variables.FirstOrDefault(each => each.IsInteger && each.Lower?.Ceiling() > each.Upper?.Floor()) is { } narrow)
        {
            throw new InfeasibleException(true, $"no whole number lies within the bounds of {NumberParser.Quote(narrow.Name)}");
        }
    }
}
