using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Rounding;
using Lindisc.Rounding.Model;
using Lindisc.Sampling;

namespace Lindisc.Counts;

/// <summary>
/// Whole counts for one set of totals. It makes the largest relative error least, holds the worst totals where they are, and goes on
/// with the rest. So a total that cannot be met does not excuse the others.
/// </summary>
internal sealed class CountSearch
{
    /// <summary>Each step may use this share of what is left, so that one which cannot be proven leaves the others something.</summary>
    private const double SharePerStep = 0.75;

    /// <summary>After this many steps that ran out of their share, under 2% of the budget is left.</summary>
    private const int MostUnprovenSteps = 3;

    /// <summary>A total that is not proven least may miss by this many times as much, to give the others room.</summary>
    private static readonly Rational Leeway = new(5, 4);

    /// <summary>That is worth it only if the next worst error falls by more than this many times what then remains of it.</summary>
    private static readonly Rational LeastGain = 2;

    private readonly BalanceRows rows;
    private readonly WeightVector w;
    private readonly int[][] strata;
    private readonly BigInteger[] sizes;
    private readonly Matrix matrix;
    private readonly KeptTotal[] totals;

    /// <param name="covariates">The totals to keep.</param>
    /// <param name="w">The weights.</param>
    /// <param name="strata">The units of each stratum.</param>
    /// <param name="sizes">The sum of each stratum's counts.</param>
    public CountSearch(IReadOnlyList<Covariate> covariates, WeightVector w, int[][] strata, BigInteger[] sizes)
    {
        this.w = w;
        this.strata = strata;
        this.sizes = sizes;
        rows = new BalanceRows(covariates, w.Exact.Count);
        matrix = new Matrix([.. rows.All.Select(row => row.Exact), .. strata.Select(MatrixRow.Ones)], rows.Units);
        Rational[] targets = ExactProducts.Of(matrix, 1, w.Exact)[0];
        totals = [.. rows.All.Select((row, i) => new KeptTotal(row.Place, row.Name, targets[i], Magnitude(i, targets[i])))];
    }

    /// <param name="budget">The work or time to use.</param>
    /// <param name="options">The seed, the threads and where progress goes.</param>
    /// <param name="start">Counts with the right sizes to improve on, if there are any.</param>
    public WholeCounts Run(Budget budget, RoundingOptions options, long[]? start)
    {
        RowRule[] rules = [.. totals.Select(total => RowRule.Scaled(total.Scale)), .. sizes.Select(size => RowRule.Exactly(size))];
        HashSet<int> open = [.. Enumerable.Range(0, totals.Length)];
        start ??= BalancedStart(options);
        RoundResult step = budget.Round(matrix, w, rules, start, ShareOfStep(open));
        ProvenBound lower = new(step.Lower, step.RestsOn);
        int unprovenSteps = step.IsOptimal ? 0 : 1;
        int[] held = TakeWorst(step, open);
        while (open.Count > 0 && !budget.IsSpent && unprovenSteps < MostUnprovenSteps)
        {
            RoundResult? next = null;
            if (!step.IsOptimal)
            {
                next = TryWithLeeway(step, held, open, rules, budget);
            }

            if (next is null)
            {
                Hold(step, held, rules, 1);
                next = budget.Round(matrix, w, rules, [.. step.X], ShareOfStep(open), progress: _ => { });
            }

            step = next;
            unprovenSteps += step.IsOptimal ? 0 : 1;
            held = TakeWorst(step, open);
        }

        return new WholeCounts([.. step.X], lower, Reached(step)) { IsSettled = open.Count == 0 && unprovenSteps == 0 };
    }

    /// <summary>The last open total may use all that is left.</summary>
    private static double ShareOfStep(HashSet<int> open) => open.Count > 1 ? SharePerStep : 1;

    /// <summary>
    /// A search that ends unproven has spent all freedom on the last sliver of its worst total. So that total may give way a little,
    /// if the rest then gain much. Null if they do not.
    /// </summary>
    private RoundResult? TryWithLeeway(RoundResult step, int[] held, HashSet<int> open, RowRule[] rules, Budget budget)
    {
        KeptTotal[] before = Reached(step);
        Hold(step, held, rules, Leeway);
        RoundResult next = budget.Round(matrix, w, rules, [.. step.X], SharePerStep, progress: _ => { });
        KeptTotal[] after = Reached(next);
        Rational gained = open.Max(i => before[i].Error) - next.Error;
        Rational lost = held.Max(i => after[i].Error) - held.Max(i => before[i].Error);
        return lost.Sign <= 0 || gained > next.Error * LeastGain ? next : null;
    }

    /// <summary>Keeps some totals within a multiple of their present misses.</summary>
    private void Hold(RoundResult step, int[] held, RowRule[] rules, Rational factor)
    {
        foreach (int i in held)
        {
            Rational miss = Rational.Abs(step.Totals[i] - totals[i].Target) * factor;
            rules[i] = RowRule.Between(totals[i].Target - miss, totals[i].Target + miss);
        }
    }

    private KeptTotal[] Reached(RoundResult step) =>
        [.. totals.Select((total, i) => total with { Reached = step.Totals[i], Nearest = step.NearestTotals[i] })];

    /// <summary>
    /// Takes open totals, from the worst down, for as long as each is as near as it can be. If the very worst is not, it is taken
    /// anyway: the step has shown that it cannot improve unless another gets as bad, or has given up on it.
    /// </summary>
    private int[] TakeWorst(RoundResult step, HashSet<int> open)
    {
        Rational[] errors = Array.ConvertAll(Reached(step), total => total.Error);
        int[] worstFirst = [.. open.OrderByDescending(i => errors[i]).ThenByDescending(i => step.RowBounds[i])];
        int atTheirBest = worstFirst.TakeWhile(i => errors[i] == step.RowBounds[i]).Count();
        int[] taken = [.. worstFirst.Take(Math.Max(1, atTheirBest))];
        open.ExceptWith(taken);
        return taken;
    }

    /// <summary>The sum of the magnitudes of a total's terms.</summary>
    private Rational Magnitude(int row, Rational target)
    {
        RationalVector values = rows[row].Exact.Values;
        bool hasNegatives = row < rows.NumericCount && Enumerable.Range(0, values.Count).Any(unit => values.Numerator(unit).Sign < 0);
        if (!hasNegatives)
        {
            return target;
        }

        BigInteger sum = 0;
        for (int unit = 0; unit < values.Count; unit++)
        {
            sum += BigInteger.Abs(values.Numerator(unit) * w.Exact.Numerator(unit));
        }

        return new Rational(sum, values.Denominator * w.Exact.Denominator);
    }

    /// <summary>Counts with the right sum in every stratum, drawn as a balanced sample of the fractional parts.</summary>
    private long[] BalancedStart(RoundingOptions options)
    {
        double[] fractions = [.. w.Fractions];
        foreach ((int[] units, BigInteger size) in strata.Zip(sizes))
        {
            BigInteger raised = units.Aggregate(size, (left, unit) => left - w.Floors[unit]);
            WholeSums.MoveSum(fractions, Array.FindAll(units, w.IsFree), (double)raised);
        }

        double[] tolerances = [.. Enumerable.Range(0, totals.Length).Select(Tolerance)];
        CubeDesign design = new(BalancingEquations.OfSums(rows, tolerances, options.Threads), strata, fractions)
        {
            Landing = SampleMethod.Walk,
            Threads = options.Threads,
        };
        bool[] isRaised = StratifiedCube.Draw(design, new RandomSource(options.Seed), Deadline.Never);
        return [.. w.Floors.Zip(isRaised, (floor, raised) => raised ? floor + 1 : floor)];

        // The miss that is a relative error of 1, on the scale of the row's entries in floating point.
        double Tolerance(int i) => totals[i].Scale.Sign == 0 ? 0 : (1 / totals[i].Scale / rows[i].Exact.NormalisedUnit).ToDouble();
    }
}
