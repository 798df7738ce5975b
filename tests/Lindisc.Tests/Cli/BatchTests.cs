using System.IO.Compression;
using System.Text;
using System.Text.Json;

namespace Lindisc.Tests.Cli;

public sealed class BatchTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("compute")]
    [InlineData("covering-radius")]
    [InlineData("bounds")]
    [InlineData("disc")]
    [InlineData("herdisc")]
    public void EachLineGetsTheAnswerOfASingleRun(string command)
    {
        Random random = new(1);
        Rational[][][] matrices = [.. Enumerable.Range(0, 20).Select(_ => Integers(random, random.Next(1, 5), 4, -3, 3))];
        string input = string.Concat(matrices.Select(rows => $"[{string.Join(',', rows.Select(row => $"[{string.Join(',', row)}]"))}]\n"));
        IEnumerable<string> singly =
            matrices.Select(rows =>
                Shell.Run(command, shell.Write("a.csv", Csv(rows)), "--header", "no", "--labels", "no", "--json")["upper"]);
        Assert.Equal(singly, Column(Shell.Run([command, "-", "--batch", "--threads", "3"], input, false, Token), "upper"));
    }

    [Theory]
    [InlineData("[[1,2],[3]]", "line 2, column 10: row 2 has a length of 1")]
    [InlineData("[[1,null]]", "line 2, column 5: expected a number")]
    [InlineData("[[1,\"1/0\"]]", "line 2, column 5")]
    [InlineData("[1,2]", "expected a list of rows")]
    [InlineData("[[1]] [[2]]", "not one line of JSON")]
    [InlineData("[[1],", "not one line of JSON")]
    [InlineData("{\"\\ud800\":1}", "not one line of JSON")]
    [InlineData("[[]]", "no entries")]
    [InlineData("{\"A\":[[1]]}", "no key")]
    [InlineData(" ", "line 2: the line is blank")]
    public void ABadLineKeepsItsPlaceAndLosesNoOther(string line, string cause)
    {
        Outcome outcome =
            Shell.Run(["compute", "-", "--batch"], $"[[0.1]]\r\n{line}\n{{\"id\":[1],\"matrix\":[[\"1\\/3\"]]}}\n\n", false, Token);
        Assert.Equal(2, outcome.Code);
        Assert.Equal(["1/20", null, "1/6"], Column(outcome, "value"));
        Assert.Contains(cause, Column(outcome, "error")[1]);
    }

    [Fact]
    public void PackedUtf16IsRead()
    {
        using (GZipStream file = new(File.Create(shell.PathOf("a.gz")), CompressionMode.Compress))
        {
            file.Write([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("[[2,1],[1,0]]\r\n[[3]]")]);
        }

        Assert.Equal(["2/3", "3/2"], Column(Shell.Run("compute", shell.PathOf("a.gz"), "--batch"), "value"));
    }

    [Fact]
    public void ATimeLimitCountsForEachMatrix()
    {
        string hard = Shell.Run("generate", "random", "24", "--json").Output;
        Outcome outcome =
            Shell.Run(["compute", "-", "--batch", "--time-limit", "0.5", "--threads", "1"], hard + "[[2,1],[1,0]]", false, Token);
        Assert.Equal(["bounded", "optimal"], Column(outcome, "status"));
    }

    [Fact]
    public void AnOptionThatNamesOneFileIsRefused() =>
        Assert.Contains("takes no --certificate", Shell.Run("compute", "-", "--batch", "--certificate", shell.PathOf("proof")).Errors);

    [Fact]
    public void AResultComesBeforeTheNextInputAndInputsMayBeEndless()
    {
        using SemaphoreSlim answered = new(0);
        int read = 0;
        foreach (int square in Batch.Run(OneAtATime(), k => k * k, threads: 2, Token))
        {
            Assert.Equal((read - 1) * (read - 1), square);
            answered.Release();
        }

        Assert.Equal(Enumerable.Range(0, 5000), Batch.Run(Enumerable.InfiniteSequence(0, 1), k => k, threads: 3, Token).Take(5000));

        IEnumerable<int> OneAtATime()
        {
            while (read < 5)
            {
                yield return read++;
                answered.Wait(Token);
            }
        }
    }

    [Fact]
    public void AFailureComesInItsPlace()
    {
        List<int> before = [];
        Assert.Throws<DivideByZeroException>(() => before.AddRange(Batch.Run([1, 2, 0, 3], k => 6 / k, threads: 2, Token)));
        Assert.Equal([6, 3], before);
    }

    private static string[] Column(Outcome outcome, string key) =>
    [
        .. outcome.Output.Split('\n')[..^1]
            .Select(line => JsonDocument.Parse(line).RootElement.TryGetProperty(key, out JsonElement value) ? value.ToString() : null),
    ];
}
