using Lindisc.Formats;
using Lindisc.Formats.Text;
using Lindisc.Formats.Workbooks;
using static Lindisc.Tests.Formats.Reading;
using static Lindisc.Tests.Support.Mutations;

namespace Lindisc.Tests.Formats;

/// <summary>What is read of a workbook beyond its values: sums, styles, and which sheet holds the data.</summary>
public sealed class WorkbookFormulaTests
{
    [Theory]
    [InlineData("SUM(A1:B2)", "+A1 +B1 +A2")]
    [InlineData("sum($A$1,A$2:$A9)", "+A1 +A2 +A4")]
    [InlineData("+A1-(B1-A2)", "+A1 -B1 +A2")]
    [InlineData("-SUM(A1,-B1)", "-A1 +B1")]
    [InlineData("SUM(A:A)-A2", "+A1 +A4")]
    [InlineData("SUM(1:1)", "+A1 +B1")]
    [InlineData("S1!A1+'s1'!B1", "+A1 +B1")]
    [InlineData("A1+A3+C1", "+A1 +A3")]
    [InlineData("(B1)", "+B1")]
    [InlineData("A1+A1", null)]
    [InlineData("A1+1", null)]
    [InlineData("A1*B1", null)]
    [InlineData("A1+B2", null)]
    [InlineData("A1:A2", null)]
    [InlineData("S2!A1", null)]
    [InlineData("[1]S1!A1", null)]
    [InlineData("SUM(S0:S1!A1)", null)]
    [InlineData("SUM(C:C)", null)]
    [InlineData("SUBTOTAL(1,A1:A2)", null)]
    [InlineData("SUM(A1:A2", null)]
    public void OnlyASignedSumOfTheSheetsNumbersIsASum(string formula, string terms)
    {
        WorkbookSheet sheet = new SmallBook($"1 2|3 word|_12|4|  9={formula}").Read();
        Assert.Equal(terms, sheet.SumFormulas.Select(Terms).SingleOrDefault());
    }

    [Theory]
    [InlineData(9, false, "+A2 +A3 +A5")]
    [InlineData(109, false, "+A2 +A5")]
    [InlineData(9, true, "+A2 +A5")]
    public void SubtotalSkipsOtherSubtotalsAndRowsThatItsCodeLeavesOut(int code, bool isFiltered, string terms)
    {
        SmallBook book = new($"n|1|2|3=SUBTOTAL(9,A2:A3)|4|7=SUBTOTAL({code},A1:A5)");
        string filter = isFiltered ? "<autoFilter ref='A1:A5'><filterColumn colId='0'/></autoFilter>" : "";
        book.Replace(SmallBook.Sheet, "<row r='3'", "<row r='3' hidden='1'");
        book.Replace(SmallBook.Sheet, "</sheetData>", "</sheetData>" + filter);
        Assert.Equal(terms, Terms(book.Read().SumFormulas[^1]));
    }

    [Fact]
    public void ASharedFormulaMovesExceptWhereADollarFixesIt()
    {
        SmallBook book = new("1 2|3 4|<f~t='shared'~si='0'~ref='A3:B3'>$A1+A2</f><v>4</v> <f~t='shared'~si='0'/><v>5</v>");
        Assert.Equal(["+A1 +A2", "+A1 +B2"], book.Read().SumFormulas.Select(Terms));
    }

    [Fact]
    public void StylesTellPercentagesAndIndents()
    {
        SmallBook book = new("~s='1'><v>0.5</v> ~s='2'><v>7</v>");
        book.Parts["xl/styles.xml"] = "<styleSheet><cellXfs><xf/><xf numFmtId='9'/><xf><alignment indent='2'/></xf></cellXfs></styleSheet>";
        WorkbookSheet sheet = book.Read();
        Assert.Equal((true, false, false), (sheet.IsPercent(0, 0), sheet.IsPercent(0, 1), sheet.IsPercent(5, 5)));
        Assert.Equal((0, 2), (sheet.Indent(0, 0), sheet.Indent(0, 1)));
    }

    [Theory]
    [InlineData("Contents|6.1 Taxes|6.2 Duties|7.1 Fees", "S2")]
    [InlineData("Notes|1 Rounded|2 Revised|3 Provisional|4 Estimated|5 Break|6 Secret|7 Nil", "S2")]
    [InlineData("Yearbook|From 2019|To 2023|Catalogue 6202", "S2")]
    [InlineData("Index|S2:_Hours monthly 148|Pay monthly 148|Jobs yearly 12", "S2")]
    [InlineData("town n|a 12|b 33|c 7", "S1")]
    [InlineData("1 2|2 3", "S1")]
    public void FrontMatterIsPassedOverButASmallTableIsNot(string first, string chosen)
    {
        SmallBook book = new(first, "g a b|x 10 25|y 31 4");
        book.Read(sheet: null);
        Assert.Contains($"read the sheet '{chosen}', of 'S1', 'S2' (--sheet", Assert.Single(book.Notes));
    }

    [Fact]
    public void AFrameWithOnlyIdsAndYearsIsNoFrontMatter()
    {
        SmallBook book = new("id name born|1 Ann 1990|2 Bo 1985|3 Cy 2001", "g a b|x 10 25|y 31 4");
        book.Read(sheet: null, Purpose.Frame);
        Assert.Contains("read the sheet 'S1'", Assert.Single(book.Notes));
    }

    [Fact]
    public void ADamagedFormulaIsComputedOrSetAside()
    {
        string[] formulas =
        [
            "SUM($A$1:B2,'S1'!A:A)-(A1+-B1)", "ROUND(A1/B1*100%,-1)^2+1.5E+3", "SUBTOTAL(109,A1:B2)+MAX(1:1)",
            "IF(A1>0,\"a\"\"b\",[1]S2!A1&T[[#All],[x]])", "((((A1))))/AVERAGE(A1:A2)",
        ];
        AnsweredOrRefused<InputException>(
            1500,
            random => Damage(System.Text.Encoding.UTF8.GetBytes(random.Pick(formulas)), random),
            (bytes, _) =>
            {
                string formula = System.Security.SecurityElement.Escape(System.Text.Encoding.UTF8.GetString(bytes));
                SmallBook book = new("1 2|3 4|  <f~t='shared'~si='0'>@</f><v>1</v> <f~t='shared'~si='0'/><v>1</v>");
                WorkbookSheet sheet = book.Replace(SmallBook.Sheet, "@", formula).Read();
                Assert.All(sheet.SumFormulas.SelectMany(sum => sum.Terms), term => Assert.Equal(1, Math.Abs(term.Sign)));
                Assert.NotEmpty(Bytes(stream => sheet.Write(stream, [(0, 0, 5), (2, 2, 7)])));
            });
    }

    [Fact]
    public void AWorkbookWithDamagedXmlIsWrittenOrRefused()
    {
        SmallBook book = new("1 _2 3=A1+B1|<f~t='array'~ref='A2:B2'>A1:B1</f><v>1</v> 2 4=S2!A1", "4=S1!A1");
        book.Replace(SmallBook.Sheet, "</sheetData>", "</sheetData><mergeCells><mergeCell ref='A1:B1'/></mergeCells>");
        byte[] zip = book.Zip();
        AnsweredOrRefused<InputException>(1000, random => DamageInsideZip(zip, random), (bytes, _) =>
        {
            WorkbookSheet sheet = WorkbookSheet.Read(Input.Open(From(bytes), null, Purpose.Table));
            Assert.NotNull(sheet.SumFormulas);
            Assert.NotEmpty(Bytes(stream => sheet.Write(stream, [(0, 0, 5), (1, 1, 7)])));
        });
    }

    [Fact]
    public void DeepNestingDoesNotOverflowTheStack() =>
        Assert.Empty(new SmallBook($"1 1={new string('(', 100_000)}A1{new string(')', 100_000)}").Read().SumFormulas);

    private static string Terms(SumFormula sum) =>
        string.Join(' ', sum.Terms.Select(term => $"{(term.Sign > 0 ? '+' : '-')}{(char)('A' + term.Column)}{term.Record + 1}"));
}
