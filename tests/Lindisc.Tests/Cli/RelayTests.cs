using System.Text;
using System.Text.Json;

namespace Lindisc.Tests.Cli;

/// <summary>What the command offers a program that runs it for a user: frames of records, values in the JSON, and events.</summary>
public sealed class RelayTests : IDisposable
{
    private const string Fields = "[('size', '<f8'), ('unused', '|S0'), ('kind', '|S2'), ('p', [('exact', '|S3')])]";

    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public void RecordsGiveTheCountsOfTheirCsvAndAreWrittenAsIt()
    {
        string csv = shell.Write("a.csv", "size,kind,p\n0.1,a,1/3\n0.2,b,2/3\n0.7,a,1/2\n3,b,3/2\n");
        string records = Records((0.1, "a", "1/3"), (0.2, "b", "2/3"), (0.7, "a", "1/2"), (3, "b", "3/2"));
        string[] options = ["--weights", "p", "--balance", "size,kind"];
        Outcome expected = Shell.Run(["integerize", csv, .. options, "--json"]);
        Outcome outcome = Shell.Run(["integerize", records, .. options, "--json", "--with-values"]);
        Assert.Equal(expected["error"], outcome["error"]);
        Assert.Equal(expected["counts"], outcome.Json.GetProperty("values").GetProperty("count").ToString());
        Assert.Contains("\n0.1,NA,\"a\",1/3,", Shell.Run(["integerize", records, .. options, "--output", "-"]).Output);
    }

    [Fact]
    public void AnErrorEventHasTheRowAndTheColumnOfTheData()
    {
        string records = Records((1, "a", "1"), (2, "b", "1"), (double.NaN, "a", "1"));
        JsonElement error = Assert.Single(Events(Shell.Run("sample", records, "--size", "1", "--balance", "size", "--events"), "error"));
        Assert.Equal((3, 1), (error.GetProperty("row").GetInt32(), error.GetProperty("column").GetInt32()));
        Assert.StartsWith("the value is missing", error.GetProperty("cause").GetString());
    }

    [Fact]
    public void RecordsThatAreCutOffAreRefused()
    {
        string records = Records((1, "a", "1"), (2, "b", "1"));
        File.WriteAllBytes(records, File.ReadAllBytes(records)[..^1]);
        Assert.Contains("take 26 bytes, but there are 25", Shell.Run("sample", records, "--size", "1").Errors);
    }

    [Theory]
    [InlineData("decimal", "1/20")]
    [InlineData("binary", "3602879701896397/72057594037927936")]
    public void AFloatMeansWhatIsAsked(string meaning, string value) =>
        Assert.Equal(value, Shell.Run("compute", Npy("'<f8'", "1, 1", BitConverter.GetBytes(0.1)), "--floats", meaning, "--json")["value"]);

    [Fact]
    public void ALongRunIsSeenToBeAliveAndToProgress()
    {
        string matrix = shell.Write("a.csv", Csv(Integers(new Random(1), 30, 30, 0, 1)));
        Outcome outcome = Shell.Run("compute", matrix, "--time-limit", "2", "--threads", "1", "--events");
        Assert.NotEmpty(Events(outcome, "alive"));
        Assert.All(Events(outcome, "progress"), progress =>
            Assert.True(Rational.Parse($"{progress.GetProperty("lower")}") <= Rational.Parse($"{progress.GetProperty("upper")}")));
    }

    [Fact]
    public void ANoteNamesTotalsByLabelAndWhatWasAskedForGetsNone()
    {
        string table = shell.Write("a.csv", "k,n\np,12\nq,19\nTotal,31\n");
        string[] command = ["round-table", table, "--header-rows", "1", "--label-columns", "1", "--base", "5", "--events"];
        JsonElement note = Assert.Single(Events(Shell.Run(command), "note"));
        Assert.Contains("column; took row 'Total' as totals", note.GetProperty("message").GetString());
        Outcome promised = Shell.Run([.. command, "--totals", "yes", "--json", "--with-values"]);
        Assert.Empty(Events(promised, "note"));
        Assert.Equal("""["10","20","30"]""", promised["values"]);
    }

    [Fact]
    public void ARelayedTableHasNoFootnotes()
    {
        string table = shell.Write("a.csv", "k,n\np,10\nSource: z,21\n");
        string[] layout = ["--header-rows", "1", "--label-columns", "1", "--events"];
        Assert.Equal("""["10","20"]""", Shell.Run(["round-table", table, "--base", "5", "--json", "--with-values", .. layout])["values"]);
    }

    [Fact]
    public void AUsersOwnFileMayHaveFootnotes()
    {
        string table = shell.Write("a.csv", "k,n\np,11\nq,19\n\nSource: z\n");
        string[] command = ["round-table", table, "--base", "5", "--json", "--with-values", "--header-rows", "1", "--events"];
        Assert.Equal("""["10","20"]""", Shell.Run([.. command, "--users-file"])["values"]);
    }

    [Theory]
    [InlineData("0.6666666666666666", true)]
    [InlineData("0.666", false)]
    [InlineData("2/3", false)]
    public void AThresholdThatLooksRoundedGetsANote(string threshold, bool isNoted) =>
        Assert.Equal(isNoted, Shell.Run("compute", shell.Write("a.csv", "2,1\n1,0\n"), "--at-most", threshold).Errors.Contains("'p/q'"));

    private static JsonElement[] Events(Outcome outcome, string kind) =>
    [
        .. outcome.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonDocument.Parse(line).RootElement).Where(each => each.GetProperty("event").GetString() == kind),
    ];

    private string Records(params (double Size, string Kind, string P)[] rows)
    {
        IEnumerable<byte> data = rows.SelectMany(row =>
            BitConverter.GetBytes(row.Size).Concat(Encoding.ASCII.GetBytes(row.Kind.PadRight(2, '\0') + row.P.PadRight(3, '\0'))));
        return Npy(Fields, $"{rows.Length},", [.. data]);
    }

    private string Npy(string type, string shape, byte[] data)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': {type}, 'fortran_order': False, 'shape': ({shape})}}\n");
        File.WriteAllBytes(shell.PathOf("a.npy"), [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. data]);
        return shell.PathOf("a.npy");
    }
}
