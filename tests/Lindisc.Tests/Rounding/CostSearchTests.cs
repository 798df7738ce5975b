using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.OrTools;
using Lindisc.Rounding;
using Lindisc.Rounding.Model;
using static Lindisc.Tests.Rounding.ChoiceProblems;

namespace Lindisc.Tests.Rounding;

public class CostSearchTests
{
    /// <summary>Enough groups of choices that the portfolio seldom settles them in one round.</summary>
    private const int ManyGroups = 10;

    /// <summary>The portfolio's share of this is one round, and work is left over for the solver.</summary>
    private const double LittleEffort = 0.005;

    [Fact]
    public void ThePortfolioAloneProvesTheLeastCost() => ForSeeds(150, random =>
    {
        Problem problem = Problem.Draw(random, groups: random.Next(1, 3), Small, Fractional, FitsSolver, TooWideForSolver);
        (long[] choices, ProvenBound bound) = problem.Search(new RoundOptions());
        Assert.True(problem.Admits(choices));
        Assert.Equal((problem.LeastCost, new ProvenBound(problem.LeastCost)), (problem.Cost(choices), bound));
    });

    [Fact]
    public void ASearchCutShortBracketsTheLeastCostAndIsNoWorseThanItsStart() => ForSeeds(20, random =>
    {
        Problem problem = Problem.Draw(random, ManyGroups, Small, Fractional, TooWideForSolver);
        (long[] choices, ProvenBound bound) = problem.Search(Hurried(solver: null));
        Assert.True(problem.Admits(choices));
        Assert.InRange(problem.Cost(choices), problem.LeastCost, problem.Cost(problem.Start));
        Assert.InRange(bound.Value, problem.Floor, problem.LeastCost);
    });

    [Fact]
    public void TheSolverProvesTheLeastCostWhereThePortfolioStops()
    {
        int onItsWord = 0;
        ForSeeds(30, random =>
        {
            Problem problem = Problem.Draw(random, ManyGroups, Small, Fractional, FitsSolver);
            CpSatSolver cpSat = new();
            Scripted solver = new(program => cpSat.Solve(program, work: 1e10, seed: 0, Deadline.Never));
            (long[] choices, ProvenBound bound) = problem.Search(Hurried(solver));
            Assert.True(problem.Admits(choices));
            Assert.Equal((problem.LeastCost, problem.LeastCost), (problem.Cost(choices), bound.Value));
            onItsWord += bound.RestsOn == solver.Name ? 1 : 0;
        });
        Assert.InRange(onItsWord, 5, 30);
    }

    [Fact]
    public void AProposalIsTakenOnlyIfItKeepsTheWindowsAndCostsNoMore()
    {
        int asked = 0;
        ForSeeds(30, random =>
        {
            Problem problem = Problem.Draw(random, ManyGroups, Small, Fractional, FitsSolver);
            long[] proposal = random.Pick(problem.Cheapest, problem.Start, problem.CheapestWithoutWindows);
            long[] hint = null;
            Scripted solver = new(program =>
            {
                asked++;
                hint = Array.ConvertAll(program.Hint, isTaken => isTaken ? 1L : 0);
                return new SolverAnswer(Array.ConvertAll(proposal, choice => choice == 1), IsInfeasible: false);
            });
            (long[] choices, ProvenBound bound) = problem.Search(Hurried(solver));
            Assert.InRange(bound.Value, problem.Floor, problem.LeastCost);
            if (hint is not null)
            {
                bool isGood = problem.Admits(proposal) && problem.Cost(proposal) <= problem.Cost(hint);
                Assert.Equal(isGood ? proposal : hint, choices);
            }
        });
        Assert.InRange(asked, 10, int.MaxValue);
    }

    [Fact]
    public void ASolverThatCallsAFeasibleProblemInfeasibleLosesNoChoices() => ForSeeds(20, random =>
    {
        Problem problem = Problem.Draw(random, ManyGroups, Small, Fractional);
        (long[] choices, _) = problem.Search(Hurried(new Scripted(_ => new SolverAnswer(null, IsInfeasible: true))));
        Assert.True(problem.Admits(choices));
        Assert.InRange(problem.Cost(choices), problem.LeastCost, problem.Cost(problem.Start));
    });

    [Fact]
    public void CostsTooWideForTheSolverAreKeptFromIt() => ForSeeds(8, random =>
    {
        Problem problem = Problem.Draw(random, ManyGroups, TooWideForSolver);
        int asked = 0;
        Scripted solver = new(_ =>
        {
            asked++;
            return new SolverAnswer(null, IsInfeasible: false);
        });
        (long[] choices, _) = problem.Search(Hurried(solver));
        Assert.Equal((0, true), (asked, problem.Admits(choices)));
    });

    private static RoundOptions Hurried(RoundingSolver solver) => new() { Solver = solver, Effort = LittleEffort };

    /// <summary>
    /// Windows that a start keeps. Each lies within one small group of choices, so brute force finds the cheapest group by group.
    /// </summary>
    private sealed record Problem(Window[] Windows, MatrixRow Costs, long[] Start, long[] Cheapest)
    {
        private const int GroupSize = 5;

        public Rational LeastCost => Cost(Cheapest);

        public long[] CheapestWithoutWindows => [.. Start.Select((_, j) => Costs[j] < 0 ? 1L : 0)];

        public Rational Floor => Cost(CheapestWithoutWindows);

        public static Problem Draw(Random random, int groups, params Func<Random, Rational>[] kinds)
        {
            int n = groups * GroupSize;
            long[] start = SomeChoices(random, n);
            MatrixRow costs = Row(random, n, random.Pick(kinds));
            List<Window> windows = [];
            long[] cheapest = start;
            for (int first = 0; first < n; first += GroupSize)
            {
                Window[] own = [.. Enumerable.Range(0, random.Next(3)).Select(_ => WindowOfGroup(first))];
                windows.AddRange(own);
                cheapest = AllChoices(GroupSize)
                    .Select(group => (long[])[.. cheapest[..first], .. group, .. cheapest[(first + GroupSize)..]])
                    .Where(choices => own.All(window => Keeps(window, choices)))
                    .MinBy(choices => Total(costs, choices));
            }

            return new Problem([.. windows], costs, start, cheapest);

            Window WindowOfGroup(int first)
            {
                Func<Random, Rational> entry = random.Pick(kinds);
                Rational[] entries = new Rational[n];
                Table(1, GroupSize, () => entry(random))[0].CopyTo(entries, first);
                MatrixRow row = MatrixRow.Of(RationalVector.From(entries));
                return new Window(row, Total(row, start) - Slack(), Total(row, start) + Slack());
            }

            Rational? Slack() => random.Pick<Rational?>(null, 0, new Rational(1, 2), 3, (Rational)Huge);
        }

        public bool Admits(long[] choices) => Windows.All(window => Keeps(window, choices));

        public Rational Cost(long[] choices) => Total(Costs, choices);

        public (long[] Choices, ProvenBound Bound) Search(RoundOptions options)
        {
            WeightVector halves = new(RationalVector.From(Array.ConvertAll(Start, _ => new Rational(1, 2))), keepWhole: false);
            Budget budget = new(options, new Deadline(options.TimeLimit, Token));
            return new CostSearch(Windows, Costs, halves, budget).Run(Start, Floor);
        }
    }

    /// <summary>Answers the programs that have costs. The portfolio's own questions have none, and get no answer.</summary>
    private sealed class Scripted(Func<BinaryProgram, SolverAnswer> answer) : RoundingSolver
    {
        internal override string Name => "a script";

        internal override SolverAnswer Solve(BinaryProgram program, double work, int seed, Deadline deadline) =>
            program.Costs is null ? new SolverAnswer(null, IsInfeasible: false) : answer(program);
    }
}
