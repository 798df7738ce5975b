using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Rounding;

namespace Lindisc.Programs;

/// <summary>
/// The choice of floor or ceiling, put to <see cref="LinearRounding"/>: first with the rows as aims, and then with the rows as hard
/// rules and the loss as the one aim. A row's limits are widened by all that its continuous variables could add, so the bounds hold
/// for any model, and are tight for one that has none.
/// </summary>
internal sealed class ChoiceSearch
{
    private const double SolverWorkAtEffortOne = 6e9, OpeningShare = 0.1;
    private const int SolverBits = 52;

    private readonly Relaxation relaxation;
    private readonly int[] places;
    private readonly Rational[] fractions;
    private readonly List<(MatrixRow Entries, Rational? Least, Rational? Most)> rows = [];

    // The violation of the rows in which there is no choice.
    private readonly Rational unavoidable;

    public ChoiceSearch(Relaxation relaxation)
    {
        this.relaxation = relaxation;
        places = [.. relaxation.Point.Select((_, j) => Array.BinarySearch(relaxation.Free, j))];
        fractions = [.. relaxation.Free.Select(j => Relaxation.Clamp(relaxation.Point[j] - relaxation.Lower[j]!.Value, 0, 1))];
        Choices = [.. fractions.Select(fraction => 2 * fraction >= 1 ? 1L : 0)];
        foreach (LinearConstraint row in relaxation.Model.Constraints)
        {
            (Rational? least, Rational? most) = (row.Lower, row.Upper);
            foreach ((int j, Rational coefficient) in row.Terms)
            {
                least += places[j] >= 0 ? -coefficient * relaxation.Lower[j] : relaxation.Least(j, -coefficient);
                most -= places[j] >= 0 ? coefficient * relaxation.Lower[j] : relaxation.Least(j, coefficient);
            }

            if (FreePart(row.Terms) is not MatrixRow entries)
            {
                unavoidable = Rational.Max(unavoidable, Rational.Max(least ?? 0, -most ?? 0));
            }
            else if ((least ?? most) is not null)
            {
                rows.Add((entries, least, most));
            }
        }
    }

    /// <summary>The best choices so far: 1 for the ceiling of a free variable, and 0 for its floor.</summary>
    public long[] Choices { get; private set; }

    /// <summary>Makes the violation least, or at most the tolerance. Returns a proven lower bound on the violation.</summary>
    public Rational ReduceViolation(Rational tolerance, RoundOptions options, CancellationToken cancellationToken)
    {
        if (rows.Count == 0)
        {
            return unavoidable;
        }

        Rational allowed = Rational.Max(tolerance, unavoidable);
        RowRule[] rules = [.. rows.Select(row => RowRule.Near(row.Least - allowed, row.Most + allowed, 1))];
        Rational excess = Improve([], Shifted(options, allowed, 1) with { Rules = rules }, cancellationToken);
        return excess.Sign > 0 ? allowed + excess : unavoidable;
    }

    /// <summary>
    /// Makes the loss least within a violation that the choices already keep, where no continuous variable can move. Returns a proven
    /// lower bound on that loss.
    /// </summary>
    public Rational ReduceLoss(Rational violation, RoundOptions options, CancellationToken cancellationToken)
    {
        LinearModel model = relaxation.Model;
        Rational atFloors = relaxation.Rounded(new long[Choices.Length]).Loss;
        if (FreePart(model.Variables.Select((variable, j) => (j, model.Sense * variable.Cost))) is not MatrixRow costs)
        {
            return atFloors;
        }

        // No rounding gets below the bound, so the error of the last row is the distance above it.
        Rational bound = relaxation.LossBound(violation)!.Value;
        Rational step = costs.CommonFactor(null);
        bound = atFloors + (step * ((bound - atFloors) / step).Ceiling());
        RowRule[] rules =
        [
            .. rows.Select(row => RowRule.Between(row.Least - violation, row.Most + violation)),
            RowRule.Near(null, bound - atFloors, 1),
        ];
        Deadline deadline = new(options.TimeLimit, cancellationToken);
        bool suitsSolver = options.Solver is not null && costs.Values.SumBits <= SolverBits
            && rows.All(row => row.Entries.Values.SumBits <= SolverBits);
        double share = suitsSolver ? OpeningShare : 1;
        RoundOptions opening = Shifted(options, bound, model.Sense) with
        {
            Rules = rules,
            Effort = options.Effort * share,
            TimeLimit = options.TimeLimit * share,
        };
        bound += Improve([costs], opening, cancellationToken);
        return suitsSolver && !deadline.Expired && relaxation.Rounded(Choices).Loss > bound
            && AskSolver(costs, violation, options, deadline)
            ? relaxation.Rounded(Choices).Loss
            : bound;
    }

    /// <summary>The row over its common denominator, with limits cut to what its totals can reach.</summary>
    private static BinaryConstraint InWholeNumbers(MatrixRow row, Rational? least, Rational? most)
    {
        long[] entries = row.Values.Numerators<long>();
        long reach = entries.Sum(Math.Abs);
        return new BinaryConstraint(
            [.. entries.Select((_, k) => row.Column(k))],
            entries,
            (long)BigInteger.Max(-reach, (least * row.Values.Denominator)?.Ceiling() ?? -reach),
            (long)BigInteger.Min(reach, (most * row.Values.Denominator)?.Floor() ?? reach));
    }

    /// <summary>Gives the outside solver the loss as its objective. Returns whether it proved the choices best.</summary>
    private bool AskSolver(MatrixRow costs, Rational violation, RoundOptions options, Deadline deadline)
    {
        BinaryProgram program = new(
            [.. rows.Select(row => InWholeNumbers(row.Entries, row.Least - violation, row.Most + violation))],
            [.. Choices.Select(choice => choice == 1)])
        {
            Costs = [.. Choices.Select((_, k) => (long)(costs[k] * costs.Values.Denominator).Numerator)],
        };
        double work = options.TimeLimit is null ? SolverWorkAtEffortOne * options.Effort : 1e18;
        SolverAnswer answer = options.Solver!.Solve(program, work, new RandomSource(options.Seed).Next(int.MaxValue), deadline);
        long[] proposed = answer.Solution is null ? Choices : [.. answer.Solution.Select(taken => taken ? 1L : 0)];
        Solution found = relaxation.Rounded(proposed);
        bool isGood = found.Violation <= violation && found.Loss <= relaxation.Rounded(Choices).Loss;
        Choices = isGood ? proposed : Choices;
        return isGood && answer.IsCheapest;
    }

    /// <summary>Reports progress in the model's own terms: sense · (offset + error).</summary>
    private static RoundOptions Shifted(RoundOptions options, Rational offset, int sense) => options with
    {
        Progress = step => options.Progress?.Invoke(sense > 0
            ? new SearchProgress(offset + step.Lower, offset + step.Upper, step.Done, step.Elapsed)
            : new SearchProgress(-offset - step.Upper, -offset - step.Lower, step.Done, step.Elapsed)),
    };

    private Rational Improve(MatrixRow[] extra, RoundOptions options, CancellationToken cancellationToken)
    {
        Matrix matrix = new([.. rows.Select(row => row.Entries), .. extra], fractions.Length);
        RoundResult result = LinearRounding.Round(matrix, fractions, options with { Start = Choices }, cancellationToken);
        Choices = [.. result.X];
        return result.Lower;
    }

    private MatrixRow? FreePart(IEnumerable<(int Variable, Rational Coefficient)> terms)
    {
        (int Variable, Rational Coefficient)[] free = [.. terms.Where(term => places[term.Variable] >= 0 && term.Coefficient.Sign != 0)];
        return free.Length == 0 ? null
            : new(RationalVector.From([.. free.Select(term => term.Coefficient)]), [.. free.Select(term => places[term.Variable])]);
    }
}
