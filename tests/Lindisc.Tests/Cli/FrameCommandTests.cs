namespace Lindisc.Tests.Cli;

public sealed class FrameCommandTests : IDisposable
{
    private const string Frame = "Id;Unit Size;Kind;p\r\n007;1,5;a;0,5\r\n008;2,5;b;0,5\r\n009;2,5;a;0,5\r\n010;1,5;b;0,5\r\n";

    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public void ASampleKeepsTheFileAsItWasAndRepeatsFromItsSeed()
    {
        Outcome first = Run("sample", Frame, "--weights", "P", "--balance", "unitsize,kind", "--json", "--output", shell.PathOf("out.csv"));
        string[] lines = File.ReadAllText(shell.PathOf("out.csv")).Split("\r\n");
        Assert.Equal(Frame, string.Join("\r\n", lines.Select(line => line[..Math.Max(0, line.LastIndexOf(';'))])));
        Assert.Contains(string.Concat(lines[1..5].Select(line => line[^1])), new[] { "1100", "0011" });
        Assert.Equal(["Unit Size", "Kind=a", "Kind=b"],
            first.Json.GetProperty("balance").EnumerateArray().Select(line => line.GetProperty("name").GetString()));
        Assert.Equal(
            first["rows"], Run("sample", Frame, "--weights", "p", "--balance", "unitsize,kind", "--json", "--seed", first["seed"])["rows"]);
    }

    [Fact]
    public void ProbabilitiesFromASizeAreNeverAdjusted()
    {
        string frame = "zone\n" + string.Concat(Enumerable.Repeat("a\n", 99).Concat(Enumerable.Repeat("b\n", 101)));
        Assert.DoesNotContain("whole", Run("sample", frame, "--size", "22", "--strata", "zone").Errors);
    }

    [Fact]
    public void NamesWithSpacesAreOneColumnAndTheHeaderIsNamed()
    {
        Outcome outcome = Run("sample", "name\nann lee\nbob ray\ncy dow\n", "--size", "3", "--output", "-");
        Assert.Equal("name,selected\nann lee,1\nbob ray,1\ncy dow,1\n", outcome.Output);
        Assert.Contains("took line 1 as the header", outcome.Errors);
    }

    [Fact]
    public void CodesCanBeBalancedAsCategories() =>
        Assert.Contains("zone=02", Run("sample", "zone\n01\n02\n01\n02\n", "--size", "2", "--categories", "zone").Output);

    [Fact]
    public void RowNumbersAreNoDimensionOfALongTable() => Assert.Equal(
        ",a,n\n1,x,1\n2,y,3\n3,Sum,4\n", Run("round-table", ",a,n\n1,x,1.4\n2,y,2.6\n3,Sum,4\n", "--value", "n", "--output", "-").Output);

    [Fact]
    public void SeveralDrawsGetAColumnEach() =>
        Assert.StartsWith(
            "Id;Unit Size;Kind;p;selected_1;selected_2\r\n", Run("sample", Frame, "--size", "2", "--draws", "2", "--output", "-").Output);

    [Theory]
    [InlineData("x,p\n1,0.5\n2,1.3\n", "--weights p", 2, "line 3, column 2")]
    [InlineData("x,p\n1,0.5\nNA,0.5\n3,1\n", "--weights p --balance x", 2, "line 3, column 1")]
    [InlineData("x,p\n1,0.5\n-2,0.5\n", "--size 1 --proportional-to x", 2, "line 3, column 1")]
    [InlineData("income,p\n1,0.5\n2,0.5\n", "--weights p --balance incme", 2, "nearest is 'income'")]
    [InlineData("Selected,p\n1,0.5\n2,0.5\n", "--weights p --output -", 2, "there is one already")]
    [InlineData("x,p\n1,0.5\n2,0.5\n", "--weights p --size 1", 2, "either")]
    [InlineData("x,p\n1,0.5\n2,0.5\n", "--size 3", 1, "cannot be drawn from 2 units")]
    public void WhatCannotBeSampledIsNamed(string frame, string options, int code, string message)
    {
        Outcome outcome = Run("sample", frame, options.Split(' '));
        Assert.Equal((code, ""), (outcome.Code, outcome.Output));
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public void WeightsBecomeCountsWithinTheirStrata() => Assert.Equal(
        "zone,w,x,count\na,1.6,1,2\na,1.4,3,1\nb,0.4,2,0\nb,2.6,4,3\nc,4,0,4\n",
        Run("integerize", "zone,w,x\na,1.6,1\na,1.4,3\nb,0.4,2\nb,2.6,4\nc,4,0\n", "--weights", "w", "--balance", "x", "--strata", "zone",
            "--output", "-").Output);

    [Fact]
    public void ATableKeepsItsLayoutAndGetsNewTotals() => Assert.Equal(
        "who;yes;no;Total\nold;33,3;16,7;50\nyoung;16,7;33,3;50\nTotal;50;50;100\n",
        Run("round-table", "who;yes;no;Total\nold;33,33;16,66;49,99\nyoung;16,68;33,33;50,01\nTotal;50,01;49,99;100\n", "--base", "0.1",
            "--output", "-").Output
            .Replace(",0;", ";").Replace(",0\n", "\n"));

    [Fact]
    public void ALongTablesTotalsAreRecomputed()
    {
        const string Table = "sex,age,n\nf,old,14\nf,young,12\nm,old,9\nf,Total,26\nTotal,Total,35\n";
        Assert.Equal("sex,age,n\nf,old,10\nf,young,10\nm,old,10\nf,Total,20\nTotal,Total,30\n",
            Run("round-table", Table, "--base", "10", "--value", "n", "--output", "-").Output);
        Assert.Contains("line 6", Run("round-table", Table.Replace("35", "53"), "--value", "n").Errors);
    }

    private Outcome Run(string command, string text, params string[] options) =>
        Shell.Run([command, shell.Write("in.csv", text), .. options]);
}
