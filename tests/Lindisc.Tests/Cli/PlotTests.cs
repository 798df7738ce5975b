using System.Globalization;
using System.Xml.Linq;

namespace Lindisc.Tests.Cli;

public sealed class PlotTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("compute", "1,2,9", "lindisc = 3, half the widest gap")]
    [InlineData("compute", "0,0\n0,0", "lindisc = 0")]
    [InlineData("compute", "1e400,1\n3,1e-400", "in units of 1e400")]
    [InlineData("compute", "1,0,0\n0,1,0\n0,0,1", "lindisc = 1/2 = 0.5, proven")]
    [InlineData("empty-ball", "0\n1e-400\n5e-400", "interval has radius ≈ 2e-400")]
    [InlineData("empty-ball", "3,4", "square has radius = 0")]
    [InlineData("empty-ball", "0,0,0\n2,2,2", "Only the first 2 of 3 coordinates")]
    public void ThePictureStatesTheResult(string command, string input, string expected) =>
        Assert.Contains(Texts(Plot(command, shell.Write("a.csv", input))), text => text.Contains(expected));

    [Fact]
    public void EverySiteIsDrawnAndTheSquareTouchesTheNearest()
    {
        int[][] rows = [[9, 7, 2, -3], [1, 4, 8, 6]];
        XDocument svg = Plot("compute", shell.Write("a.csv", string.Join('\n', rows.Select(row => string.Join(',', row)))));
        double[] square = [.. Named(svg, "polygon").Last().Attribute("points").Value.Split(' ', ',').Select(Number)];
        (double x, double y, double radius) = ((square[0] + square[4]) / 2, (square[1] + square[5]) / 2, (square[4] - square[0]) / 2);
        double[] distances = [.. Named(svg, "ellipse").Select(dot =>
            Math.Max(Math.Abs(Number(dot.Attribute("cx").Value) - x), Math.Abs(Number(dot.Attribute("cy").Value) - y)))];
        Assert.Equal(16, distances.Length);
        Assert.Equal(radius, distances.Min(), 0.01);
    }

    [Fact]
    public void ALongRowGetsACloseUpAndOwnsUpToMissingSites() => Assert.Contains(
        "Close-up at the cross (only some sites)",
        Texts(Plot("compute", shell.Write("a.csv", string.Join(',', Enumerable.Range(10, 3000))))));

    [Fact]
    public void OfManyRowsTheWorstAreShown()
    {
        string[] texts = Texts(
            Plot("round", shell.Write("a.csv", string.Join('\n', Enumerable.Range(1, 500))), shell.Write("w.csv", "0.25")));
        Assert.Contains("row 500", texts);
        Assert.Contains(texts, text => text.StartsWith("Only 24 of 500 rows", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("<b>&amp;</b>", "<b>&amp;</b>")]
    [InlineData("x^{2}_{i} \"q\" 'r'", "x^{2}_{i} \"q\" 'r'")]
    [InlineData("a\u0007b\uFFFFc", "a?b?c")]
    public void LabelsStayText(string name, string shown)
    {
        string frame = shell.Write("f.csv", $"w,\"{name.Replace("\"", "\"\"")}\"\n0.5,1\n0.5,2\n0.5,4\n0.5,8\n");
        Assert.Contains(shown, Texts(Plot("integerize", frame, "--weights", "w", "--balance", name)));
        Assert.Contains(shown, Texts(Plot("sample", frame, "--weights", "w", "--balance", name, "--seed", "1")));
    }

    [Fact]
    public void ThePictureOverwritesNoOtherFile()
    {
        string input = shell.Write("a.svg", "1,2"), other = shell.PathOf("b.svg");
        Assert.Contains("two purposes", Shell.Run("compute", input, "--plot", input).Errors);
        Assert.Contains("two purposes", Shell.Run("points", "--count", "1", "--from", input, "--plot", input).Errors);
        Assert.Contains("two purposes", Shell.Run("compute", input, "--certificate", other, "--plot", other).Errors);
        Assert.Contains("two purposes", Shell.Run("empty-ball", input, "--output", other, "--plot", other).Errors);
        Assert.Contains("ends in .svg", Shell.Run("compute", input, "--plot", shell.PathOf("b.png")).Errors);
        Assert.Contains("folder does not exist", Shell.Run("compute", "missing.csv", "--plot", shell.PathOf("no/b.svg")).Errors);
        Assert.Equal("1,2", File.ReadAllText(input));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<XElement> Named(XDocument svg, string name) =>
        svg.Descendants().Where(element => element.Name.LocalName == name);

    private static string[] Texts(XDocument svg) => [.. Named(svg, "text").Select(text => text.Value)];

    private XDocument Plot(params string[] arguments)
    {
        string path = shell.PathOf("plot.svg");
        Outcome outcome = Shell.Run([.. arguments, "--plot", path]);
        Assert.True(outcome.Code == 0, outcome.Errors);
        Assert.InRange(new FileInfo(path).Length, 1, 300_000);
        return XDocument.Load(path);
    }
}
