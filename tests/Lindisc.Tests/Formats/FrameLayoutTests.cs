using Lindisc.Formats;
using static Lindisc.Tests.Formats.Reading;

namespace Lindisc.Tests.Formats;

/// <summary>Which rows of a frame are units, with a range and without.</summary>
public sealed class FrameLayoutTests
{
    private const string Units = "\nAlder,1016,2396\nBirch,314,1144\nCedar,1867,373\n";
    private const string Page = "Parishes,,,,of 2021\n\n,name,n\n,a,1,remark\n,,,aside\n,b,2\n,Total,3\n";

    [Theory]
    [InlineData("parish,area,mass\n,ha,kg", 2)]
    [InlineData("parish,area,mass\nname,ha,kg", 2)]
    [InlineData("parish,area,mass\n,1000,%", 2)]
    [InlineData("parish,area,mass\n,(a),(t)", 2)]
    [InlineData("parish,census,\n,2021,2022", 2)]
    [InlineData("parish,census,estimate\n,2011,2024", 2)]
    [InlineData("parish,census,estimate\nyear,2021,2022", 2)]
    [InlineData("parish,age,\n,0,5", 2)]
    [InlineData("parish,area,mass\n(1),(2),(3)", 2)]
    [InlineData("parish,area,mass\n,ha,kg\n1,2,3", 3)]
    [InlineData("parish,votes,\n,first,second\n,2021,2021", 3)]
    [InlineData(",votes,votes\n,first,second\nparish,,", 3)]
    public void FurtherHeaderLinesAreNamedWithTheCountThatSkipsThem(string header, int count)
    {
        Noting($"give --header-rows {count}", options => Frame.Read(From(header + Units), options));
        Assert.Equal(3, Noting("", options => Frame.Read(From(header + Units), options with { HeaderRows = count })).RowCount);
    }

    [Fact]
    public void ACountThatIsOneShortIsCorrected() => Noting("give --header-rows 3",
        options => Frame.Read(From("parish,votes,\n,first,second\n,now,now" + Units), options with { HeaderRows = 2 }));

    [Theory]
    [InlineData("parish,area,mass\nAsh,,")]
    [InlineData("parish,area,mass\nAsh,NA,NA")]
    [InlineData("parish,area,mass\n,12,7")]
    [InlineData("parish,area,mass\nAsh,unknown,7")]
    [InlineData("parish,area,mass\nAsh,2021,")]
    [InlineData("parish,area,mass\nAsh,1,2")]
    [InlineData("parish,area,mass\nAsh,refused,\nElm,refused,4")]
    public void AUnitWithGapsIsNotTakenForAHeaderLine(string top) => Noting("", options => Frame.Read(From(top + Units), options));

    [Theory]
    [InlineData("B3:C6", null, "name n", "a b")]
    [InlineData("$c$6:$b$3", null, "name n", "a b")]
    [InlineData("B3:C5", null, "name n", "a")]
    [InlineData("B3:C6", 2, "name n", "b")]
    [InlineData("B4:C6", 0, "V1 V2", "a b")]
    public void ARangeHoldsTheHeaderAndTheUnits(string range, int? headerRows, string names, string units)
    {
        Frame frame = Noting("", options => Frame.Read(From(Page), options with { Range = range, HeaderRows = headerRows }));
        Assert.Equal(names, string.Join(' ', frame.ColumnNames));
        Assert.Equal(units, string.Join(' ', frame.Texts(0)));
    }

    [Theory]
    [InlineData("A:B")]
    [InlineData("1:99")]
    public void WholeColumnsOrRowsOfAWorkbookAreARange(string range) =>
        Assert.Equal([4, 5], Frame.Read(From(Xlsx("k n|a 4|b 5")), new() { Range = range }).Numbers(1));

    [Theory]
    [InlineData("", "'' is not a range")]
    [InlineData("B3:C", "'B3:C' is not a range")]
    [InlineData("B0:C4", "is not a range")]
    [InlineData("B3-C6", "is not a range")]
    [InlineData("Data!B3:C6", "--sheet")]
    [InlineData("B3:B6,C3:C6", "one rectangle")]
    [InlineData("B30:C60", "the last row is 7")]
    [InlineData("G1:H7", "line 1, column 7: every cell")]
    [InlineData("B2:C6", "line 2, column 2: --range must start with the header")]
    [InlineData("B3:C3", "no units")]
    public void ABadRangeIsRefusedWithItsCause(string range, string message) =>
        Refuses(message, () => Frame.Read(From(Page), new() { Range = range }));

    [Fact]
    public void NewColumnsStandRightOfEverythingInTheSheet()
    {
        using Shell shell = new();
        Outcome outcome = Shell.Run("sample", shell.Write("f.csv", Page), "--range", "B3:C6", "--size", "2", "--output", "-");
        string[] lines = outcome.Output.Split('\n');
        string[] old = Page.Split('\n');
        Assert.StartsWith(",name,n,,,selected", lines[2]);
        Assert.StartsWith(",a,1,remark,,1", lines[3]);
        Assert.StartsWith(",b,2,,,1", lines[5]);
        Assert.All([0, 1, 4, 6], k => Assert.Equal(old[k], lines[k]));
    }

    [Theory]
    [InlineData("r.xlsx")]
    [InlineData("r.XLSX.gz")]
    [InlineData("r.xlsm")]
    [InlineData("r.xls")]
    [InlineData("r.ods")]
    public void TextIsNeverWrittenUnderTheNameOfAWorkbook(string name)
    {
        using Shell shell = new();
        string input = shell.Write("a.csv", "1,2\n3,4\n");
        Outcome[] outcomes =
        [
            Shell.Run("sample", input, "--size", "1", "--output", shell.PathOf(name)),
            Shell.Run("compute", input, "--certificate", shell.PathOf(name)),
        ];
        Assert.All(outcomes, outcome => Assert.Contains("is the name of a workbook", outcome.Errors));
        Assert.Equal([input], Directory.GetFiles(shell.Folder));
    }
}
