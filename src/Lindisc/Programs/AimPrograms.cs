namespace Lindisc.Programs;

/// <summary>
/// The program of each <see cref="Aim"/>, within the box of roundings and with every row widened by the tolerance. The model's variables
/// come first, and those that loosen its rows follow. All are minimised.
/// </summary>
/// <param name="relaxation">The model and the box.</param>
/// <param name="tolerance">The tolerance.</param>
/// <param name="fixedAt">If given, the integer variables have no choice, and take their values from here.</param>
internal sealed class AimPrograms(Relaxation relaxation, Rational tolerance, Solution? fixedAt = null)
{
    private readonly LinearModel model = relaxation.Model;

    /// <summary>The least loss with no row loosened.</summary>
    public LinearModel Feasible() => new(Variables(withLoss: true), model.Constraints.Select(Widen));

    /// <summary>The program of an aim, in which the earlier aims are no worse than at some solution.</summary>
    public LinearModel For(Aim aim, Solution reached) => aim == Aim.LargestViolation ? WithOneSlack() : WithSlacks(aim, reached);

    private LinearModel WithOneSlack()
    {
        int slack = model.Variables.Count;
        List<LinearConstraint> rows = [];
        foreach (LinearConstraint row in model.Constraints.Select(Widen))
        {
            if (row.Lower is not null)
            {
                rows.Add(row with { Terms = [.. row.Terms, (slack, 1)], Upper = null });
            }

            if (row.Upper is not null)
            {
                rows.Add(row with { Terms = [.. row.Terms, (slack, -1)], Lower = null });
            }
        }

        return new LinearModel([.. Variables(withLoss: false), new("", Cost: 1, Lower: 0, Upper: null, IsInteger: false)], rows);
    }

    /// <summary>Each limit has a slack of its own, up to the largest violation.</summary>
    private LinearModel WithSlacks(Aim aim, Solution reached)
    {
        Rational largest = reached.Measure(Aim.LargestViolation, tolerance);
        LinearVariable slack = new("", Cost: aim == Aim.TotalViolation ? 1 : 0, Lower: 0, Upper: largest, IsInteger: false);
        List<LinearVariable> variables = [.. Variables(withLoss: aim == Aim.Loss)];
        List<LinearConstraint> rows = [];
        foreach (LinearConstraint row in model.Constraints.Select(Widen))
        {
            List<(int, Rational)> terms = [.. row.Terms];
            AddSlack(row.Lower, 1);
            AddSlack(row.Upper, -1);
            rows.Add(row with { Terms = terms });

            void AddSlack(Rational? limit, int sign)
            {
                if (limit is not null)
                {
                    terms.Add((variables.Count, sign));
                    variables.Add(slack);
                }
            }
        }

        if (aim == Aim.Loss)
        {
            IEnumerable<int> slacks = Enumerable.Range(model.Variables.Count, variables.Count - model.Variables.Count);
            rows.Add(new("", [.. slacks.Select(j => (j, (Rational)1))], Lower: null, reached.Measure(Aim.TotalViolation, tolerance)));
        }

        return new LinearModel(variables, rows);
    }

    private LinearConstraint Widen(LinearConstraint row) => row with { Lower = row.Lower - tolerance, Upper = row.Upper + tolerance };

    private IEnumerable<LinearVariable> Variables(bool withLoss) => model.Variables.Select((variable, j) =>
    {
        Rational? value = variable.IsInteger ? fixedAt?.X[j] : null;
        return variable with
        {
            Cost = withLoss ? model.Sense * variable.Cost : 0,
            Lower = value ?? relaxation.Lower[j],
            Upper = value ?? relaxation.Upper[j],
        };
    });
}
