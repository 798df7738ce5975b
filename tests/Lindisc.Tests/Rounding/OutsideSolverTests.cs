using Lindisc.Cli.Output;
using Lindisc.OrTools;
using Lindisc.Rounding;

namespace Lindisc.Tests.Rounding;

public class OutsideSolverTests
{
    private static readonly Rational[] Halves = [.. Enumerable.Repeat(new Rational(1, 2), 80)];

    [Fact]
    public void ABoundOnTheSolversWordIsLabelledInTheTextAndTheJson()
    {
        RoundResult labelled = new(1, 1, "auto", default, []) { RestsOn = "a naysayer" };
        Assert.All([Report.OfError(labelled, "error"), Report.Of(labelled, "disc")], report =>
        {
            using MemoryStream json = new();
            report.WriteJson(json, default);
            Assert.Contains("\"restsOn\":\"a naysayer\"", System.Text.Encoding.UTF8.GetString(json.ToArray()));
            Assert.Contains("according to a naysayer", report.Text);
            Assert.DoesNotContain("proven", report.Text);
        });
    }

    [Theory]
    [InlineData(1, "a naysayer")]
    [InlineData(1000, null)]
    public void AFalseBoundIsLabelledOrDroppedOnceItIsRefuted(int largestEntry, string restsOn)
    {
        // With small entries the best error soon stops falling, and with large ones it falls in every round.
        Matrix matrix = MatrixFamilies.Random(largestEntry == 1 ? 80 : 12, 80, 0, largestEntry, seed: 1);
        RoundResult alone = LinearRounding.Round(matrix, Halves, new() { Effort = 0.2 }, Token);
        RoundResult helped = LinearRounding.Round(matrix, Halves, new() { Solver = new Naysayer(), Effort = 0.2 }, Token);
        Assert.Equal((restsOn, restsOn is not null), (helped.RestsOn, helped.Lower > alone.Lower));
        Assert.True(helped.Lower <= helped.Upper);
    }

    [Fact]
    public void OurOwnProofRestsOnNobody()
    {
        RoundResult result = LinearRounding.Round(MatrixFamilies.Hadamard(8), Halves[..8], new() { Solver = new CpSatSolver() }, Token);
        Assert.Equal((true, null), (result.IsOptimal, result.RestsOn));
    }

    [Fact]
    public void AnInvalidModelIsNeverPassedOverInSilence()
    {
        BinaryProgram overflowing = new([new([0, 1, 2], [long.MaxValue / 2, long.MaxValue / 2, long.MaxValue / 2], 1, 2)], new bool[3]);
        Assert.Throws<NotSupportedException>(() => new CpSatSolver().Solve(overflowing, 1e9, 0, Deadline.Never));
        List<string> told = [];
        Assert.False(new CpSatSolver { Unavailable = told.Add }.Solve(overflowing, 1e9, 0, Deadline.Never).IsInfeasible);
        Assert.Contains("overflow", Assert.Single(told));
    }

    /// <summary>Calls every program infeasible.</summary>
    private sealed class Naysayer : RoundingSolver
    {
        internal override string Name => "a naysayer";

        internal override SolverAnswer Solve(BinaryProgram program, double work, int seed, Deadline deadline) =>
            new(null, IsInfeasible: true);
    }
}
