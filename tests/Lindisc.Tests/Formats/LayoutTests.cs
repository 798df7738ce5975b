using Lindisc.Formats;
using static Lindisc.Tests.Formats.Reading;

namespace Lindisc.Tests.Formats;

/// <summary>Sheets are written with | for a line end.</summary>
public sealed class LayoutTests
{
    [Theory]
    [InlineData("region,year,a,b|n,2021,7,2|s,2021,3,9")]
    [InlineData("region,wave,a,b|n,2021,7,2|,2022,3,9")]
    [InlineData("Jahr;a;b|2011;7;2|2022;3;9")]
    [InlineData("2019,7,2|2020,3,9")]
    [InlineData("season,a,b|2019/20,7,2|2020/21,3,9")]
    [InlineData("day,a,b|01.02.2020,7,2|02.02.2020,3,9")]
    [InlineData("place,a,b|01001,7,2|01003,3,9")]
    [InlineData("name,countyFIPS,a,b|Cook,17031,7,2|Kane,17089,3,9")]
    [InlineData("county,name,a,b|17089,Kane,7,2|17031,Cook,3,9")]
    [InlineData("\"k\",\"a\",\"b\"|\"17\",7,2|\"12\",3,9")]
    [InlineData("age,a,b|<5,7,2|5-14,3,9")]
    [InlineData("age,a,b|<65,7,2|>=65,3,9")]
    [InlineData("rooms,a,b|1,7,2|2 or more,3,9")]
    [InlineData("place,<5,5+|n,7,2|s,3,9")]
    [InlineData("place,2019/20,2020/21|n,7,2|s,3,9")]
    [InlineData("place,01,02|n,7,2|s,3,9")]
    [InlineData("place,men,|,2021,2022|n,7,2|s,3,9")]
    [InlineData(",men,men|place,2021,2022|n,7,2|s,3,9")]
    [InlineData("place,men,men|,1,2|n,7,2|s,3,9")]
    [InlineData(",2021,2022|place,men,men|n,7,2|s,3,9")]
    [InlineData(",,2021,2022|a,u,7,2|a,v,3,9")]
    [InlineData("sex,f,f|wave,5,8|place,,|n,7,2|s,3,9")]
    [InlineData(",,n,n|c,,5,8|r,k,,|n,4,7,2|s,6,3,9")]
    [InlineData("c   a  b|r|n   7  2|s   3  9")]
    [InlineData("   0  1|0  7  2|1  3  9")]
    [InlineData("    a  b|17  7  2|40  3  9")]
    [InlineData("Sum of n,Column Labels,|Row Labels,a,b|n,7,2|s,3,9")]
    [InlineData("# of rooms,a,b|1,7,2|2+,3,9")]
    [InlineData("what,a,b|# of men,7,2|# of women,3,9")]
    [InlineData("place,a,b|n,7,2|s,3,9|Source: census, 2021")]
    [InlineData("place,a,b|n,7,2|s,3,9|Quelle: Zensus,,|vorläufig,,")]
    [InlineData("place,a,b|n,7,2|s,3,9|* provisional figures,,")]
    [InlineData("place,a,b|n,7,2|s,3,9||x,suppressed,")]
    [InlineData("place a b|n 7 2|s 3 9|Source: the census of 2021")]
    [InlineData("place;a;b|n;7 %;2 %|s;3 %;9 %")]
    [InlineData("place,a,b|n,7,2|s,3,9|Source: census 2001, 2011, 2021")]
    [InlineData("place,a,b|n,7,2|s,3,9|# Source: census 2001, 2011, 2021")]
    [InlineData("place,a,b|n,7,2|s,3,9|Data from the census")]
    [InlineData("place,men,women|Year,2019,2021|n,7,2|s,3,9")]
    [InlineData("place,a,b|,(n),(n)|n,7,2|s,3,9")]
    [InlineData("place,2019,2020*|n,7,2|s,3,9")]
    [InlineData("gear,4,6|3,7,2|5,3,9")]
    [InlineData("cyl,4,6|gear,,|3,7,2|5,3,9")]
    [InlineData("4\t6|3\t7\t2|5\t3\t9")]
    [InlineData("place,age,a,b|n,0-17,7,2|n,18+,3,9")]
    [InlineData("age,a,b|All ages,11,11|young,7,2|old,3,9")]
    public void ATablesBodyIsFoundAndEverythingElseKeepsItsBytes(string sheet)
    {
        List<string> notes = [];
        TwoWayTable table = TwoWayTable.Read(Sheet(sheet), new() { Note = notes.Add });
        Assert.Equal("7 2; 3 9", Show(table.Cells));
        Assert.StartsWith("in: read ", Assert.Single(notes));
        string expected = sheet.Replace('|', '\n').Replace("ages,11", "ages,10");
        Assert.Equal(expected, Written(stream => table.Write(stream, table.Cells)));
    }

    [Theory]
    [InlineData("place,a,b|n,<5,33|s,<5,21|e,18,22", "line 2, column 2")]
    [InlineData("place,a,b|n,<5,33|s,<10,21", "line 2, column 2")]
    [InlineData("a,b|..,33|..,21|18,22", "line 2, column 1")]
    [InlineData(",b|x,33|x,21|18,22", "line 2, column 1")]
    [InlineData("place,a,b|n,c,33|s,c,21|e,18,22", "line 2, column 2")]
    [InlineData("place,a,b|n,low,33|s,conf,21|e,18,22", "line 2, column 2")]
    [InlineData("place,a,b|n,1-4,33|s,5-9,21|e,18,22", "line 2, column 2")]
    [InlineData("place,a,b|n,12*,33|s,17 p,21", "line 2, column 2")]
    [InlineData("place,a,b|n,[c],[c]|s,12,21", "line 2, column 2")]
    [InlineData("place,a,b|n,(D),(S)|s,12,21", "line 2, column 2")]
    [InlineData("place,a,b|n,conf,conf|s,12,21", "line 2, column 2")]
    [InlineData("place,a,b|n,,|s,12,21", "line 2, column 2")]
    [InlineData("n,x,x|s,12,21|e,4,5", "line 1, column 2")]
    [InlineData("n,2021,:|s,12,21|e,4,5", "line 1, column 3")]
    [InlineData("place,a,b|n,12,21||s,-,-", "line 4, column 2")]
    [InlineData("place,a,b|n,12,#¡REF!|s,3,#¡REF!", "line 2, column 3")]
    [InlineData("place,n|a,12|b,13||place,n|c,5|d,6", "line 5, column 2")]
    [InlineData("place,a,b|n,12 (30%),13|s,28 (70%),47", "line 2, column 2")]
    [InlineData("place,a,b|n,12p,13p|s,28,47", "line 2, column 2")]
    [InlineData("place,a,year|n,12,2019|s,28,2021", "line 2, column 3")]
    [InlineData("n,place,b|12,north,23|31,south,47", "line 2, column 2")]
    public void AFullTableRefusesItsFirstMark(string sheet, string place) => Refuses(place, () => TwoWayTable.Read(Sheet(sheet)));

    [Fact]
    public void AMarkIsNeverMetWithAdviceThatWouldLeaveItsColumnUnrounded() => Assert.DoesNotContain(
        "--", Assert.Throws<InputException>(() => TwoWayTable.Read(Sheet("place,a,b|n,<5,33|s,<5,21|e,18,22"))).Message);

    [Theory]
    [InlineData("state,county,tract,a,b|17,31,8201,7,2|17,43,8302,3,9", "'state', 'county', 'tract'", "--label-columns 3")]
    [InlineData("place,k,a,b|n,14,7,2|n,12,3,9", "'k'", "--label-columns 2")]
    [InlineData("k,a,b|2003,7,2|2010,3,9", "'k'", "--label-columns 1")]
    [InlineData("place,With ID,a,b|n,14,7,2|s,3,3,9", "'With ID'", "--label-columns 2")]
    [InlineData("place,5,10|n,7,2|s,3,9", "line 1", "--header-rows 1")]
    [InlineData("place,men,men|age,15,65|n,7,2|s,3,9", "line 2", "--header-rows 2")]
    public void ADoubtNamesItsPlaceAndAnOptionThatSettlesIt(string sheet, string place, string option)
    {
        List<string> notes = [];
        TwoWayTable.Read(Sheet(sheet), new() { Note = notes.Add, Totals = false });
        Assert.Contains(notes, note => note.Contains(place) && note.Contains($"give {option}"));

        int count = option[^1] - '0';
        ReadOptions settled = option.Contains("label") ? new() { LabelColumns = count } : new() { HeaderRows = count };
        Assert.Equal("7 2; 3 9", Show(TwoWayTable.Read(Sheet(sheet), settled).Cells));
    }

    [Theory]
    [InlineData("place,men,women|n,2003,1500|s,2010,1700", "2003 1500; 2010 1700")]
    [InlineData("place,no,yes|n,1,5|s,2,7|e,3,1", "1 5; 2 7; 3 1")]
    [InlineData("place,a,b|n,2021,2022|s,1990,2100", "2021 2022; 1990 2100")]
    [InlineData("project,lines of code,tests|n,7,2|s,3,9", "7 2; 3 9")]
    [InlineData("place,With ID,Without ID|n,7,2|s,3,9", "7 2; 3 9")]
    [InlineData("place,deaths,b|n,1,12|n,2,47|s,1,8|s,2,9", "1 12; 2 47; 1 8; 2 9")]
    [InlineData("name,a,b|All Saints,7,2|Bow,3,9", "7 2; 3 9")]
    public void CountsThatResembleLabelsStayData(string sheet, string cells) =>
        Assert.Equal(cells, Show(TwoWayTable.Read(Sheet(sheet)).Cells));

    [Theory]
    [InlineData("0,7,2|1,3,9|2,4,4", "0 7 2; 1 3 9; 2 4 4", "--label-columns 1")]
    [InlineData("0\t7\t2|1\t3\t9|2\t4\t4", "0 7 2; 1 3 9; 2 4 4", "--labels yes")]
    [InlineData("\"1\" 7 2|\"2\" 3 9", "7 2; 3 9", "row labels")]
    [InlineData("id,x,y|14,7,2|12,3,9", "7 2; 3 9", "row labels")]
    [InlineData("       v w|site 1 7 2|b      3 9", "7 2; 3 9", "names")]
    [InlineData("(a),(b)|7,2", "7 2", "header")]
    [InlineData("12.456,871", "1557/125 871", "--decimal comma")]
    [InlineData("12.456 871", "1557/125 871", "--decimal comma")]
    [InlineData("12.456\t1.500", "1557/125 3/2", "--decimal comma")]
    [InlineData("12.456,1.500", "1557/125 3/2", "")]
    [InlineData("12.456,0.5,871", "1557/125 1/2 871", "")]
    [InlineData("0,1|1,0", "0 1; 1 0", "")]
    public void AMatrixGetsANoteJustWhereItIsAmbiguous(string sheet, string matrix, string note) =>
        Assert.Equal(matrix, Show(Noting(note, options => MatrixReader.Read(Sheet(sheet), options))));

    [Theory]
    [InlineData("Weights for May||0.25|0.5")]
    [InlineData("x|0.25|0.5|Source: survey")]
    [InlineData("id,w|a,0.25|b,0.5")]
    public void AVectorMayHaveCaptions(string sheet) =>
        Assert.Equal([new Rational(1, 4), new Rational(1, 2)], MatrixReader.ReadVector(Sheet(sheet)));

    [Fact]
    public void OptionsThatDisagreeOrLeaveNothingAreRefused()
    {
        Refuses("disagree", () => MatrixReader.Read(Sheet("1,2|3,4"), new() { Header = false, HeaderRows = 1 }));
        Refuses("no column is left", () => MatrixReader.Read(Sheet("1,2|3,4"), new() { LabelColumns = 2 }));
        Refuses("no rows of data", () => MatrixReader.Read(Sheet("1,2|3,4"), new() { HeaderRows = 5 }));
    }

    [Fact]
    public void AFramesTallHeaderIsExtendedOnEveryLine()
    {
        Input input = Sheet("name,income|,EUR|a,12|b,7");
        Noting("--header-rows 2", options => Frame.Read(input, options));
        Frame frame = Frame.Read(input, new() { HeaderRows = 2 });
        Assert.Equal([12, 7], frame.Numbers(frame.Find("income")));
        Assert.Equal("name,income,n\n,EUR,\na,12,0\nb,7,1", Written(stream => frame.WriteWithColumns(stream, ["n"], (row, _) => row)));
    }

    [Fact]
    public void MarksDoNotTurnAFramesNumbersIntoCategories()
    {
        Frame frame = Frame.Read(Sheet("n,sign|<5,+|<5,-|18,-"));
        Assert.Equal((true, false), (frame.IsNumeric(0), frame.IsNumeric(1)));
        Refuses("line 2, column 1", () => frame.Numbers(0));
    }

    [Fact]
    public void ComposedAndDecomposedAccentsAreOneCategoryAndOneName()
    {
        Frame frame = Frame.Read(Sheet("Re\u0301gion,n|Zu\u0308rich,1|Zürich,2|\u1112\u1161\u11AB,3|한,4"));
        IReadOnlyList<string> texts = frame.Texts(frame.Find("Région"));
        Assert.Equal([texts[0], texts[2]], texts.Distinct());
    }

    [Theory]
    [InlineData("k,n|north,1|North,2", "'north' on line 2 and 'North' on line 3")]
    [InlineData("k,n|New York,1|New  York,2", "two categories")]
    [InlineData("k,n|1,1|1.0,2", "two categories")]
    [InlineData("k,n|north,1|south,2", "")]
    public void CategoriesThatNearlyMatchAreNoted(string sheet, string note) =>
        Assert.Equal(2, Noting(note, options => Frame.Read(Sheet(sheet), options).Texts(0)).Distinct().Count());

    [Fact]
    public void ASecondMeasureIsNotedAndCanPassThrough()
    {
        Input input = Sheet("year,sex,n,share|2021,f,7,40.7|2021,m,2,1.1|2022,f,3,18.7|2022,m,9,39.6");
        Assert.Equal(3, Noting("took 'share' as a dimension", options => LongTable.Read(input, "n", options)).Dimensions.Count);
        Assert.Equal(2, Noting("", options => LongTable.Read(input, "n", options with { Dimensions = ["year,sex"] })).Dimensions.Count);
    }

    [Theory]
    [InlineData("k,share|A,52.9%|B,29.4%|C,17.7%", "1", "k,share|A,53%|B,29%|C,18%")]
    [InlineData("k;eur|a;3,998|b;20,1", "0.01", "k;eur|a;4,00|b;20,10")]
    [InlineData("k,eur|a,3.99|b,20.1", "0.10", "k,eur|a,4.00|b,20.10")]
    public void PercentSignsAndTheBasesDecimalsComeBack(string sheet, string step, string expected) => Assert.Equal(
        expected.Replace('|', '\n'),
        Shell.Run(["round-table", "-", "--base", step, "--output", "-"], sheet.Replace('|', '\n'), false, Token).Output);

    [Theory]
    [InlineData("Trees||site;x|ash;3,5|elm;7|fir;5", "Trees||site;x|ash;3,5|fir;5")]
    [InlineData("3,5;1|7;1|5;1", "3.5,1|5,1|")]
    public void ChosenRowsKeepTheirHeaderAndNames(string sheet, string expected) =>
        Assert.Equal(expected.Replace('|', '\n'), Written(stream => MatrixFile.Read(Sheet(sheet)).WriteRows(stream, [2, 0])));

    [Fact]
    public void AnOptionForTheMatrixLeavesAVectorThatFitsAlone()
    {
        using Shell shell = new();
        Outcome outcome = Shell.Run(
            "round", shell.Write("a.csv", "0,7,2\n1,3,9\n"), shell.Write("w.csv", "0.25\n1\n"), "--label-columns", "1", "--json");
        Assert.Equal("7/4", outcome["error"]);
    }

    private static Input Sheet(string sheet) => From(sheet.Replace('|', '\n'));
}
