using System.IO.Compression;
using System.Xml.Linq;
using Lindisc.Formats.Workbooks;
using static Lindisc.Tests.Formats.Reading;

namespace Lindisc.Tests.Formats;

public sealed class WorkbookWritingTests
{
    private const string MainPart = "xl/workbook.xml";
    private const string Links = "xl/_rels/workbook.xml.rels";
    private const string Strings = "xl/sharedStrings.xml";

    [Theory]
    [InlineData(SmallBook.Main)]
    [InlineData("http://purl.oclc.org/ooxml/spreadsheetml/main")]
    public void NothingButTheValuesChanges(string space)
    {
        SmallBook book = new("", "1 2");
        book.Parts["xl/charts/chart1.xml"] = "<any  thing = 'kept' />";
        book.Parts[SmallBook.Sheet] = $"<x:worksheet xmlns:x='{space}' xmlns:e='urn:e' e:a='1&#10;2'><x:cols><x:col width='9'/></x:cols>" +
            "<x:sheetData><x:row><x:c s='3'><x:v>12</x:v><x:extLst/></x:c> <x:c t='str'><x:v>a&#13;b</x:v></x:c></x:row></x:sheetData>" +
            "<!-- c --><x:extLst><e:row><e:c><e:v>7</e:v></e:c></e:row></x:extLst></x:worksheet>";
        SmallBook written = book.With("A1:10");

        XElement expected = XElement.Parse(book.Parts[SmallBook.Sheet].Replace(">12<", ">10<"), LoadOptions.PreserveWhitespace);
        Assert.True(XNode.DeepEquals(expected, XElement.Parse(written.Parts[SmallBook.Sheet], LoadOptions.PreserveWhitespace)));
        Assert.Equal(book.Parts.Where(part => part.Key != SmallBook.Sheet), written.Parts.Where(part => part.Key != SmallBook.Sheet));
        Assert.Contains("other sheets ('S2') and charts may still hold the true figures", Assert.Single(written.Notes));
    }

    [Fact]
    public void TheBytesDoNotDependOnTheClock()
    {
        WorkbookSheet sheet = new SmallBook("1 2").Read();
        byte[] first = Bytes(stream => sheet.Write(stream, [(0, 0, 5)]));
        Assert.Equal(first, Bytes(stream => sheet.Write(stream, [(0, 0, 5)])));
        using ZipArchive zip = new(new MemoryStream(first));
        Assert.All(zip.Entries, entry => Assert.Equal(2001, entry.LastWriteTime.Year));
    }

    [Theory]
    [InlineData("SUM(A1:C1)", "25")]
    [InlineData("A1/(A1+B1)", "0.4")]
    [InlineData("A1/3", "3.33333333333333")]
    [InlineData("-A1^2+50%", "100.5")]
    [InlineData("2+A1*3-B1/5", "29")]
    [InlineData("ROUND(-B1/A1,0)+ROUND(B1,-1)", "18")]
    [InlineData("AVERAGE(A1:C1)+MAX(A1:B1)-MIN(A1,B1)+ABS(-1)", "18.5")]
    [InlineData("A1/100+0.2-0.3", "0")]
    [InlineData("A3*2", "50")]
    public void AFormulaOutsideTheGivenCellsGetsItsNewValue(string formula, string value)
    {
        SmallBook written = new SmallBook($"12 13 word|99={formula}|26=SUBTOTAL(9,A1:B1)").With("A1:10 B1:15");
        Assert.Equal($"{value}={formula}", written["A2"]);
        Assert.Empty(written.Notes);
    }

    [Theory]
    [InlineData("MEDIAN(A1:B1)")]
    [InlineData("B1/(A1-10)")]
    [InlineData("\"n=\"&A1")]
    [InlineData("SUM(Counts)")]
    [InlineData("INDIRECT(\"A1\")")]
    [InlineData("A1+B2")]
    public void AValueThatCannotBeComputedIsRemovedWithThoseThatUseIt(string formula)
    {
        SmallBook written = new SmallBook($"12 13|99={formula} 100=A2+1 13=MEDIAN(B1)").With("A1:10");
        Assert.Equal([$"={formula}", "=A2+1", "13=MEDIAN(B1)"], [written["A2"], written["B2"], written["C2"]]);
        Assert.Contains("</sheets><calcPr fullCalcOnLoad=\"1\"", written.Parts[MainPart]);
        Assert.Contains("removed the stored value in A2 and B2", Assert.Single(written.Notes));
    }

    [Theory]
    [InlineData("12", "12=S2!A1")]
    [InlineData("12=S1!A1", "=S2!A1")]
    public void AValueFromAnotherSheetStaysUnlessThatSheetRefersBack(string other, string expected) =>
        Assert.Equal(expected, new SmallBook("12 12=S2!A1", other).With("A1:10")["B1"]);

    [Fact]
    public void AGivenCellKeepsItsFormulaOnlyIfThatYieldsItsValue()
    {
        SmallBook book = new("12 20=12+8 6.84=A1*0.57 32=SUM(A1:B1) 5=S2!A1", "5");
        book.Parts["xl/calcChain.xml"] = "<calcChain><c r='B1' i='1'/></calcChain>";
        book.Parts["[Content_Types].xml"] =
            "<Types><Override PartName='/xl/calcChain.xml'/><Override PartName='/xl/workbook.xml'/></Types>";
        book.Replace(Links, "</Relationships>", "<Relationship Id='c' Type='a/calcChain' Target='calcChain.xml'/></Relationships>");
        SmallBook written = book.With("A1:10 B1:20 C1:5 D1:30 E1:5");

        Assert.Equal(["20", "5", "30=SUM(A1:B1)", "5"], [written["B1"], written["C1"], written["D1"], written["E1"]]);
        Assert.Contains("in B1, C1 and E1, a plain value replaces the formula", written.Notes[0]);
        Assert.DoesNotContain(written.Parts, part => (part.Key + part.Value).Contains("calcChain"));
        Assert.Contains("/xl/workbook.xml", written.Parts["[Content_Types].xml"]);
    }

    [Fact]
    public void CopiesOfASharedFormulaOutliveTheirMaster()
    {
        SmallBook book = new("12 13 2|<f~t='shared'~si='0'~ref='A2:B2'>A1*$C$1+SUM(A$3:A4)</f><v>24</v> <f~t='shared'~si='0'/><v>26</v>");
        SmallBook written = book.With("A1:10 B1:15 A2:25");
        Assert.Equal(["25", "30=B1*$C$1+SUM(B$3:B4)"], [written["A2"], written["B2"]]);
        Assert.DoesNotContain("shared", written.Parts[SmallBook.Sheet]);
    }

    [Fact]
    public void AnArrayStaysOrGoesAsAWhole()
    {
        SmallBook book = new("12 13|<f~t='array'~ref='A2:B2'>A1:B1*2</f><v>24</v> 26");
        SmallBook dependent = book.With("A1:10");
        Assert.Equal(["=A1:B1*2", ""], [dependent["A2"], dependent["B2"]]);
        SmallBook broken = book.With("B2:25");
        Assert.Equal(["24", "25"], [broken["A2"], broken["B2"]]);
    }

    [Theory]
    [InlineData("1,234,567", "1234565", "1,234,565")]
    [InlineData("1_234.5_%", "1235", "1 235 %")]
    [InlineData("-3", "0", "0")]
    [InlineData("998", "1000", "1000")]
    [InlineData("-12.34%", "-12.5", "-12.5%")]
    public void ANumberStoredAsTextStaysTextOfTheSameForm(string old, string value, string expected)
    {
        SmallBook written = new SmallBook($"_{old}").With($"A1:{value}");
        Assert.Equal(expected, written["A1"]);
        Assert.Contains("inlineStr", written.Parts[SmallBook.Sheet]);
    }

    [Fact]
    public void AReplacedSharedStringIsErasedUnlessAnotherCellShowsIt()
    {
        SmallBook book = new("~t='s'><v>0</v> ~t='s'><v>1</v> ~t='s'><v>2</v> ~t='s'><v>2</v>", "~t='s'><v>1</v>");
        book.Parts[Strings] = "<sst><si><r><t>71</t></r></si><si><t>72</t></si><si><t>73</t></si></sst>";
        SmallBook written = book.With("A1:70 B1:70 C1:75");
        Assert.Equal(["", "72", "73"], XElement.Parse(written.Parts[Strings]).Elements().Select(text => text.Value));
    }

    [Fact]
    public void ACopyUnderAMergedCellChangesToo()
    {
        SmallBook book = new("12 12");
        book.Replace(SmallBook.Sheet, "</sheetData>", "</sheetData><mergeCells><mergeCell ref='A1:B1'/></mergeCells>");
        Assert.Equal("10", book.With("A1:10")["B1"]);
    }

    [Fact]
    public void ALongChainOfFormulasIsFollowedToItsEnd()
    {
        const int Length = 20_000;
        string chain = string.Join('|', Enumerable.Range(1, Length).Select(row => $"1=A{row + 1}+1"));
        Assert.Equal($"{Length + 5}=A2+1", new SmallBook(chain + "|3").With($"A{Length + 1}:5")["A1"]);
    }
}
