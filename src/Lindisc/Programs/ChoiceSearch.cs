using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Rounding;
using Lindisc.Rounding.Model;

namespace Lindisc.Programs;

/// <summary>
/// The choice of floor or ceiling, put to <see cref="LinearRounding"/>: first with the rows as aims, and then with the rows as hard
/// rules and the loss as the one aim. A row's limits are widened by all that its continuous variables could add, so the bounds hold
/// for any model, and are tight for one that has none.
/// </summary>
internal sealed class ChoiceSearch
{
    /// <summary>The objective is what users came for, so it gets more than the usual work.</summary>
    private const double EffortsForLoss = 1.6;

    private readonly Relaxation relaxation;
    private readonly Rational[] fractions;

    /// <summary>For each variable, its place among the free ones, or null if it is not free.</summary>
    private readonly int?[] places;

    /// <summary>The rows that have a choice and a limit, over the choices.</summary>
    private readonly List<Window> rows = [];

    /// <summary>The violation of the rows in which there is no choice.</summary>
    private readonly Rational unavoidable;

    public ChoiceSearch(Relaxation relaxation)
    {
        this.relaxation = relaxation;
        places = new int?[relaxation.Point.Length];
        for (int k = 0; k < relaxation.Free.Length; k++)
        {
            places[relaxation.Free[k]] = k;
        }

        fractions = [.. relaxation.Free.Select(j => Relaxation.Clamp(relaxation.Point[j] - relaxation.Floor(j), 0, 1))];
        Choices = [.. fractions.Select(fraction => 2 * fraction >= 1 ? 1L : 0)];
        foreach (LinearConstraint row in relaxation.Model.Constraints)
        {
            (Rational? least, Rational? most) = LimitsOfFreePart(row);
            if (FreePart(row.Terms) is not MatrixRow entries)
            {
                Rational missOfZero = Rational.Max(least ?? 0, -most ?? 0);
                unavoidable = Rational.Max(unavoidable, missOfZero);
            }
            else if (least is not null || most is not null)
            {
                rows.Add(new Window(entries, least, most));
            }
        }
    }

    /// <summary>The best choices so far: 1 for the ceiling of a free variable, and 0 for its floor.</summary>
    public long[] Choices { get; set; }

    /// <summary>Makes the violation least, or at most the tolerance. Returns a proven lower bound on the violation.</summary>
    public ProvenBound ReduceViolation(Rational tolerance, RoundOptions options, CancellationToken cancellationToken)
    {
        if (rows.Count == 0)
        {
            return new ProvenBound(unavoidable);
        }

        Rational allowed = Rational.Max(tolerance, unavoidable);
        RowRule[] rules = [.. rows.Select(row => RowRule.Near(row.Least - allowed, row.Most + allowed, 1))];
        Matrix matrix = new([.. rows.Select(row => row.Row)], fractions.Length);
        RoundOptions step = options with { Rules = rules, Start = Choices, Progress = InModelTerms(options.Progress, allowed, sense: 1) };
        RoundResult result = LinearRounding.Round(matrix, fractions, step, cancellationToken);
        Choices = [.. result.X];

        // The error is the violation past what is allowed.
        return result.Lower.Sign > 0 ? new ProvenBound(allowed + result.Lower, result.RestsOn) : new ProvenBound(unavoidable);
    }

    /// <summary>
    /// Makes the loss least within a violation that the choices already keep, where no continuous variable can move. Returns a proven
    /// lower bound on that loss.
    /// </summary>
    public ProvenBound ReduceLoss(Rational violation, RoundOptions options, CancellationToken cancellationToken)
    {
        LinearModel model = relaxation.Model;
        Rational atFloors = relaxation.Rounded(new long[Choices.Length]).Loss;
        if (FreePart(model.LossCosts.Index()) is not MatrixRow costs)
        {
            return new ProvenBound(atFloors);
        }

        // Losses differ by multiples of the costs' common factor.
        Rational step = costs.CommonFactor(null);
        Rational dualBound = relaxation.LossBound(violation)!.Value;
        Rational bound = step * ((dualBound - atFloors) / step).Ceiling();
        Window[] windows = [.. rows.Select(row => new Window(row.Row, row.Least - violation, row.Most + violation))];
        Budget budget = new(options with { Effort = options.Effort * EffortsForLoss }, new Deadline(options.TimeLimit, cancellationToken));
        CostSearch search = new(windows, costs, new WeightVector(RationalVector.From(fractions), keepWhole: false), budget);
        (Choices, ProvenBound proven) = search.Run(Choices, bound, InModelTerms(options.Progress, atFloors + bound, model.Sense));
        return proven with { Value = atFloors + proven.Value };
    }

    /// <summary>Reports progress in the model's own terms: sense · (offset + error).</summary>
    private static Action<SearchProgress> InModelTerms(Action<SearchProgress>? progress, Rational offset, int sense) => step =>
    {
        Rational lower = offset + step.Lower;
        Rational upper = offset + step.Upper;
        progress?.Invoke(sense > 0
            ? new SearchProgress(lower, upper, step.Done, step.Elapsed)
            : new SearchProgress(-upper, -lower, step.Done, step.Elapsed));
    };

    /// <summary>
    /// A row's limits, less the floors of its free variables and widened by all that the others could add. A limit is null if the row has
    /// none, or if an unbounded variable can always meet it.
    /// </summary>
    private (Rational? Least, Rational? Most) LimitsOfFreePart(LinearConstraint row)
    {
        Rational? least = row.Lower;
        Rational? most = row.Upper;
        foreach ((int j, Rational coefficient) in row.Terms)
        {
            if (places[j] is null)
            {
                least += relaxation.LeastTerm(j, -coefficient);
                most -= relaxation.LeastTerm(j, coefficient);
            }
            else
            {
                Rational atFloor = coefficient * relaxation.Floor(j);
                least -= atFloor;
                most -= atFloor;
            }
        }

        return (least, most);
    }

    /// <summary>The terms of the free variables, as a row over the choices. Null if there are none.</summary>
    private MatrixRow? FreePart(IEnumerable<(int Variable, Rational Coefficient)> terms)
    {
        List<int> columns = [];
        List<Rational> coefficients = [];
        foreach ((int j, Rational coefficient) in terms)
        {
            if (places[j] is int place && coefficient.Sign != 0)
            {
                columns.Add(place);
                coefficients.Add(coefficient);
            }
        }

        return columns.Count == 0 ? null : new MatrixRow(RationalVector.From([.. coefficients]), [.. columns]);
    }
}
