namespace Lindisc.Tests.Cli;

public sealed class RoundCommandTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("0.5,0.5,0.5\n")]
    [InlineData("0.5\n1/2\n5e-1\n")]
    public void WMayBeARowOrAColumn(string w)
    {
        Outcome outcome = Round(w, "--json", "--output", shell.PathOf("x.csv"));
        Assert.Equal(("optimal", "1/2", "1/2", "2", "3"),
            (outcome["status"], outcome["error"], outcome["upper"], outcome["worstRow"], outcome["nearestError"]));
        Assert.Equal(outcome["x"].Trim('[', ']').Split(','), File.ReadAllLines(shell.PathOf("x.csv")));
    }

    [Fact]
    public void KeepWholeTakesAnyWAndMovesNoWholeEntry() => Assert.Equal("[-3,7,3]", Round("-2.5,7,2.75\n", "--keep-whole", "--json")["x"]);

    [Theory]
    [InlineData("0.5,0.5\n", "w has 2 entries, but the matrix has 3 columns")]
    [InlineData("0.5,1.3,0\n", "entry 2 of w is 1.3, outside [0, 1]; correct it, or use --keep-whole")]
    [InlineData("0.5\nNA\n0\n", "line 2")]
    public void ABadWIsNamed(string w, string message)
    {
        Outcome outcome = Round(w);
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public void AnExcessOfRoundingSizeIsClampedWithAWarning()
    {
        Outcome outcome = Round("1.000000001,-1e-12,0\n", "--json");
        Assert.Equal(("0", "[1,0,0]"), (outcome["error"], outcome["x"]));
        Assert.Contains("entry 1 and 1 more", outcome.Errors);
    }

    [Fact]
    public void TheOutputNeverOverwritesAnInput() =>
        Assert.Equal((2, "0,1,0\n"), (Round("0,1,0\n", "--output", shell.PathOf("w.csv")).Code, File.ReadAllText(shell.PathOf("w.csv"))));

    private Outcome Round(string w, params string[] options) =>
        Shell.Run(["round", shell.Write("a.csv", "1,2,3\n1,0,0\n"), shell.Write("w.csv", w), .. options]);
}
