using Lindisc.OrTools;
using Lindisc.Programs;

namespace Lindisc.Tests.Programs;

public sealed class ModelRoundingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheRoundingIsTheBestThatBruteForceFinds(bool mixed)
    {
        int violated = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            LinearModel model = RandomModel(new Random(seed), mixed);
            Rational tolerance = seed % 3 == 0 ? new Rational(3, 2) : 0;
            Rational slack = mixed ? new Rational(1, 100_000) : 0;
            ModelResult result = ModelRounding.Round(model, new GlopSolver(), tolerance, null, Token);
            Relaxation relaxed = Relaxation.Solve(model, new GlopSolver(), Deadline.Never, Token);
            Rational[][] roundings = [.. Roundings(model, relaxed.Point)];
            Rational least = roundings.SelectMany(x => Completions(model, x, 0, 0)).Min(x => Violation(model, x));
            Rational level = Rational.Max(least, tolerance);
            (Rational total, Rational loss) = roundings.SelectMany(x => Completions(model, x, level, tolerance))
                .Where(x => Violation(model, x) <= level).Min(x => (Total(model, x, tolerance), model.Sense * Objective(model, x)));

            Assert.Equal((Violation(model, result.X), Objective(model, result.X)), (result.Violation, result.Objective));
            Assert.Contains(roundings, x => x.Skip(1).SequenceEqual(result.X.Skip(1)));
            Assert.True(result.ViolationBound <= least && result.Violation <= level + slack, $"violation, seed {seed}");
            Assert.True(Rational.Abs(Total(model, result.X, tolerance) - total) <= slack, $"total violation, seed {seed}");
            Assert.True(Rational.Abs((model.Sense * result.Objective) - loss) <= slack, $"objective, seed {seed}");
            Assert.False(model.Sense * result.ObjectiveBound > loss, $"bound, seed {seed}");
            Assert.True(result.IsFeasible == (least <= tolerance), $"feasible, seed {seed}: {result.Violation.ToDouble():R}");
            Assert.True(result.IsOptimal ? model.Sense * result.Objective == loss : result.IsSearchComplete, $"status, seed {seed}");
            Assert.False(result.IsOptimal && !result.IsFeasible);
            violated += least.Sign;
        }

        Assert.InRange(violated, 10, 140);
    }

    [Theory]
    [InlineData(1, "unbounded")]
    [InlineData(-1, "infeasible")]
    public void InfeasibleAndUnboundedAreToldApart(int limit, string word)
    {
        LinearModel model = new([new("x", -1, 0, null, true), new("y", 0, 0, null, true)], [new("r", [(1, 1)], null, limit)]);
        Assert.Contains(
            word, Assert.Throws<InfeasibleException>(() => ModelRounding.Round(model, new GlopSolver(), 0, null, Token)).Message);
    }

    [Fact]
    public void TheOutsideSolverProvesWhatTheLibraryProvesAlone()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            Random random = new(seed);
            LinearModel model = new(
                Enumerable.Range(0, 40).Select(j => new LinearVariable($"x{j}", new Rational(random.Next(900, 999), 10), 0, 1, true)),
                Enumerable.Range(0, 30).Select(i => new LinearConstraint(
                    $"r{i}", [.. Enumerable.Range(0, 40).Select(j => (j, new Rational(random.Next(100), 4)))], null, new(1001, 5))))
            {
                Maximize = true,
            };
            RoundingOptions helped = new() { Solver = new CpSatSolver(), Effort = 0.2 };
            ModelResult result = ModelRounding.Round(model, new GlopSolver(), seed % 2, helped, Token);
            ModelResult alone = ModelRounding.Round(model, new GlopSolver(), seed % 2, null, Token);
            Assert.Equal((true, true, alone.Objective), (result.IsOptimal, alone.IsOptimal, result.Objective));
        }
    }

    [Fact]
    public void AFractionalBoundIsNeverCrossed()
    {
        LinearModel model = new([new("x", -1, 0, new Rational(29, 10), true)], []);
        ModelResult result = ModelRounding.Round(model, new GlopSolver(), 0, null, Token);
        Assert.Equal((2, new Rational(-29, 10)), (result.X[0], result.Relaxation));
    }

    [Fact]
    public void WithNoTimeLeftTheRelaxationIsStillRounded()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            LinearModel model = RandomModel(new Random(seed), mixed: false);
            Relaxation relaxed = Relaxation.Solve(model, new GlopSolver(), Deadline.Never, Token);
            ChoiceSearch search = new(relaxed);
            RoundOptions hurried = new() { TimeLimit = TimeSpan.Zero };
            search.ReduceViolation(0, hurried, Token);
            Solution first = relaxed.Rounded(search.Choices);
            search.ReduceLoss(first.Violation, hurried, Token);
            Solution last = relaxed.Rounded(search.Choices);
            Assert.True(last.Violation <= first.Violation && last.Loss <= first.Loss);
        }
    }

    /// <summary>A model that holds a point of halves. Only its first variable may be continuous.</summary>
    private static LinearModel RandomModel(Random random, bool mixed)
    {
        Rational[] inside = [.. Enumerable.Range(0, 7).Select(_ => new Rational(random.Next(-4, 7), 2))];
        return new LinearModel(
            inside.Select((_, j) => new LinearVariable($"x{j}", new Rational(random.Next(-20, 21), 4), -2, 3, j > 0 || !mixed)),
            Enumerable.Range(0, random.Next(1, 6)).Select(i =>
            {
                (int, Rational)[] terms = [.. inside.Select((_, j) => (j, (Rational)random.Next(-6, 7)))];
                Rational total = Total(terms, inside);
                int kind = random.Next(4);
                return new LinearConstraint($"r{i}", terms, kind == 0 ? null : total, kind == 1 ? null : total + (2 * (kind % 2)));
            }))
        {
            Maximize = random.Next(2) == 0,
            Constant = random.Next(10),
        };
    }

    private static IEnumerable<Rational[]> Roundings(LinearModel model, Rational[] point)
    {
        IEnumerable<Rational[]> all = [[]];
        foreach ((LinearVariable variable, Rational value) in model.Variables.Zip(point))
        {
            Rational near = new(1, 1_000_000);
            Rational[] choices = variable.IsInteger ? [(value + near).Floor(), (value - near).Ceiling()] : [value];
            all = all.SelectMany(x => choices.Distinct().Select(choice => x.Append(choice).ToArray()));
        }

        return all;
    }

    /// <summary>Each excess is a line in the continuous variable, so its best is a bound, or where two lines or a level meet.</summary>
    private static IEnumerable<Rational[]> Completions(LinearModel model, Rational[] x, Rational level, Rational tolerance)
    {
        if (model.Variables[0].IsInteger)
        {
            return [x];
        }

        (Rational Start, Rational Slope)[] lines =
            [(level, 0), (tolerance, 0),
                .. Excesses(model, [0, .. x[1..]]).Zip(Excesses(model, [1, .. x[1..]]), (zero, one) => (zero, one - zero))];
        return lines.SelectMany(a => lines.Where(b => b.Slope < a.Slope).Select(b => (b.Start - a.Start) / (a.Slope - b.Slope)))
            .Where(y => y > -2 && y < 3).Concat([-2, 3]).Select(y => x[1..].Prepend(y).ToArray());
    }

    private static Rational Total(IEnumerable<(int Variable, Rational Coefficient)> terms, IReadOnlyList<Rational> x) =>
        terms.Aggregate(default(Rational), (sum, term) => sum + (term.Coefficient * x[term.Variable]));

    private static IEnumerable<Rational> Excesses(LinearModel model, IReadOnlyList<Rational> x) =>
        model.Constraints.SelectMany(row => new[] { row.Lower - Total(row.Terms, x), Total(row.Terms, x) - row.Upper }).OfType<Rational>();

    private static Rational Total(LinearModel model, IReadOnlyList<Rational> x, Rational tolerance) =>
        BruteForce.Sum(Excesses(model, x).Select(excess => Rational.Max(0, excess - tolerance)));

    private static Rational Violation(LinearModel model, IReadOnlyList<Rational> x) => Excesses(model, x).Append(0).Max();

    private static Rational Objective(LinearModel model, IReadOnlyList<Rational> x) =>
        model.Constant + Total(model.Variables.Select((variable, j) => (j, variable.Cost)), x);
}
