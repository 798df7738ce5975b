using static Lindisc.Tests.Support.Certificates;

namespace Lindisc.Tests.WorstCase.Search;

public class SchedulingTests
{
    [Theory]
    [InlineData(ComputeMethod.Listed, 11, 11, 9)]
    [InlineData(ComputeMethod.Grid, 4, 40, 5)]
    [InlineData(ComputeMethod.OnDemand, 4, 24, 1000)]
    public void OneThreadRepeatsItsRunWhateverTheClockDoes(ComputeMethod method, int rows, int columns, int size)
    {
        Matrix matrix = Matrix.FromRows(Integers(new Random(1), rows, columns, -size, size));
        ComputeOptions plain = new() { Method = method, Threads = 1 };
        ComputeOptions disturbed = plain with
        {
            TimeLimit = TimeSpan.FromHours(1),
            Progress = _ => Thread.Sleep(2),
            Save = _ => { },
            SaveInterval = TimeSpan.FromMilliseconds(10),
        };

        ComputeResult first = LinearDiscrepancy.Compute(matrix, plain, Token);
        ComputeResult second = LinearDiscrepancy.Compute(matrix, disturbed, Token);
        Assert.True(first.Statistics.Counts["ladderTurns"] > 0, "The search is long enough to be scheduled.");
        Assert.Equal(first.Statistics.Counts, second.Statistics.Counts);
        Assert.Equal(first.DeepHole, second.DeepHole);
    }

    [Fact]
    public void EveryBlockHasItsFirstBracketBeforeAnyIsSearched()
    {
        Rational[][] first = Integers(new Random(1), 30, 30, 0, 1);
        Rational[][] second = Integers(new Random(2), 30, 30, 0, 1);
        Rational[] zeros = [.. Enumerable.Repeat<Rational>(0, 30)];
        Rational[][] upperRows = Array.ConvertAll(first, row => row.Concat(zeros).ToArray());
        Rational[][] lowerRows = Array.ConvertAll(second, row => zeros.Concat(row).ToArray());
        Matrix matrix = Matrix.FromRows([.. upperRows, .. lowerRows]);
        using CancellationTokenSource stop = new();
        (ComputeResult result, string proof) = ProveUntil(matrix, new() { Progress = _ => stop.Cancel() }, stop.Token);
        Assert.Equal(0, result.Nodes);
        Assert.Equal(2, proof.Split('\n').Count(line => line.StartsWith("factorisation", StringComparison.Ordinal)));
        Assert.Equal((result.Lower, result.Upper), Verify(matrix, proof));
    }

    [Fact]
    public void CheckpointsWithinARoundLeaveTheCertificateAsItIsAndResume()
    {
        Matrix matrix = Matrix.FromRows(Integers(new Random(1), 9, 9, 0, 1));
        using MemoryStream scratch = new();
        List<Checkpoint> states = [];
        ComputeOptions saving = new() { Threads = 1, Scratch = scratch, SaveInterval = TimeSpan.Zero, Save = states.Add };
        (ComputeResult result, string proof) = Prove(matrix, saving);
        Assert.Equal(Prove(matrix, new() { Threads = 1 }).Proof, proof);
        Assert.Equal(result.Value, ProveAndVerify(matrix, new() { Scratch = scratch, Resume = states[states.Count / 2] }).Result.Value);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void TheStatisticsAccountForEveryNode(int threads)
    {
        Matrix matrix = Matrix.FromRows(Integers(new Random(1), 10, 10, 0, 1));
        ComputeResult result = LinearDiscrepancy.Compute(matrix, new() { Threads = threads }, Token);
        IReadOnlyDictionary<string, long> counts = result.Statistics.Counts;
        long settled = counts["closedByCube"] + counts["closedByBlock"] + counts["closedAsEmpty"] + counts["splits"] + counts["trims"];

        // Several threads can each meet a hole in one round, of which only the deepest counts.
        Assert.InRange(result.Nodes - settled, counts["deeperHoles"], threads * counts["deeperHoles"]);
        Assert.True(result.Statistics.Times["cover"] > TimeSpan.Zero);
    }

    [Fact]
    public void TheCommandReportsStatisticsOnlyWhenAsked()
    {
        string file = Example("fano.csv");
        Assert.False(Shell.Run("compute", file, "--json").Json.TryGetProperty("stats", out _));
        Assert.DoesNotContain("splits", Shell.Run("compute", file).Output);
        Assert.Contains("splits", Shell.Run("compute", file, "--stats").Output);

        Outcome asked = Shell.Run("compute", file, "--json", "--stats");
        long nodes = asked.Json.GetProperty("stats").GetProperty("counts").GetProperty("nodes").GetInt64();
        Assert.Equal(asked.Json.GetProperty("nodes").GetInt64(), nodes);
    }
}
