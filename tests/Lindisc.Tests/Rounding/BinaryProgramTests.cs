using Lindisc.Matrices;
using Lindisc.OrTools;
using Lindisc.Rounding;
using Lindisc.Rounding.Model;
using static Lindisc.Tests.Rounding.ChoiceProblems;

namespace Lindisc.Tests.Rounding;

public class BinaryProgramTests
{
    [Fact]
    public void AConstraintAdmitsJustTheChoicesThatItsWindowDoes() => ForSeeds(400, random =>
    {
        int n = random.Next(1, 7);
        Window window = AnyWindow(random, n);
        BinaryConstraint constraint = Assert.Single(BinaryProgram.Of([window], new long[n]).Constraints);
        Assert.All(AllChoices(n), choices =>
        {
            long total = constraint.Columns.Zip(constraint.Coefficients, (j, entry) => choices[j] * entry).Sum();
            Assert.Equal(Keeps(window, choices), constraint.Least <= total && total <= constraint.Most);
        });
    });

    [Fact]
    public void TheSolverFindsTheCheapestChoicesOrThatThereAreNone()
    {
        int infeasible = 0;
        ForSeeds(80, random =>
        {
            int n = random.Next(1, 8);
            Window[] windows = [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => AnyWindow(random, n))];
            long[] costs = Table(1, n, () => (long)random.Next(-3, 4))[0];
            long[][] feasible = [.. AllChoices(n).Where(choices => windows.All(window => Keeps(window, choices)))];

            BinaryProgram program = BinaryProgram.Of(windows, new long[n]) with { Costs = costs };
            SolverAnswer answer = new CpSatSolver().Solve(program, work: 1e10, seed: 0, Deadline.Never);

            Assert.Equal((feasible.Length == 0, feasible.Length == 0), (answer.IsInfeasible, answer.Solution is null));
            if (answer.IsInfeasible)
            {
                infeasible++;
                return;
            }

            long[] found = Array.ConvertAll(answer.Solution, isTaken => isTaken ? 1L : 0);
            Assert.Contains(found, feasible);
            Assert.Equal((feasible.Min(Cost), true), (Cost(found), answer.IsCheapest));

            long Cost(long[] choices) => choices.Zip(costs, (choice, cost) => choice * cost).Sum();
        });
        Assert.InRange(infeasible, 10, 70);
    }

    [Fact]
    public void TheHintIsTheChoicesGiven() => Assert.Equal([true, false, true], BinaryProgram.Of([], [1, 0, 1]).Hint);

    /// <summary>Limits that are absent, on a total, just beside one, or far outside a long. They may cross.</summary>
    private static Window AnyWindow(Random random, int n)
    {
        MatrixRow row = Row(random, n, random.Pick(Small, Fractional, FitsSolver));
        return new Window(row, Limit(), Limit());

        Rational? Limit()
        {
            Rational total = Total(row, SomeChoices(random, n));
            Rational tiny = new(1, Huge);
            return random.Pick<Rational?>(null, null, total, total, total + tiny, total - tiny, (Rational)Huge, -(Rational)Huge);
        }
    }
}
