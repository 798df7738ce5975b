using System.Text;
using Lindisc.Formats;
using static Lindisc.Tests.Formats.Reading;

namespace Lindisc.Tests.Formats;

public sealed class FrameTests
{
    [Theory]
    [InlineData("id,p\n007,0.5\n8,1", "id,p,n\n007,0.5,0\n8,1,1", "")]
    [InlineData("Title;;\r\n\r\nid;p;\r\n\"a;\nb\";0,5;\r\n\r\nc;1;\r\n;;\r\n",
        "Title;;\r\n\r\nid;p;n;\r\n\"a;\nb\";0,5;0;\r\n\r\nc;1;1;\r\n;;\r\n", "title")]
    [InlineData("\"p\"\n\"1\" 0.5 \n\"2\" 1\n", "\"p\" \"n\"\n\"1\" 0.5 0 \n\"2\" 1 1\n", "")]
    [InlineData("p\tq\na\t0.5\t7\nb\t1\t7", "p\tq\tn\na\t0.5\t7\t0\nb\t1\t7\t1", "one name short")]
    [InlineData(",p\n0,0.5\n1,1\n", ",p,n\n0,0.5,0\n1,1,1\n", "")]
    [InlineData("# id p\n1 0.5\n2 1\n", "# id p n\n1 0.5 0\n2 1 1\n", "comment")]
    [InlineData("#,p\n#1,0.5\n#2,1\n", "#,p,n\n#1,0.5,0\n#2,1,1\n", "")]
    [InlineData("p\n0,5\n1\n", "p;n\n0,5;0\n1;1\n", "decimal commas")]
    [InlineData("town,p\nNew York,0.5\nTotal,1\n", "town,p,n\nNew York,0.5,0\nTotal,1,1\n", "totals")]
    public void ANewColumnLeavesAllElseAsItWas(string text, string expected, string note)
    {
        Frame frame = Noting(note, options => Frame.Read(From(text), options));
        Assert.Equal([new Rational(1, 2), 1], frame.Numbers(frame.Find(" P")));
        Assert.Equal(expected, Written(stream => frame.WriteWithColumns(stream, ["n"], (row, _) => row)));
    }

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(12000)]
    [InlineData(1252)]
    public void TheEncodingIsKept(int page)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        Frame frame = Frame.Read(From([.. encoding.Preamble, .. encoding.GetBytes("Ort;€\nZürich;1,5\n")]));
        Assert.Equal("Zürich", frame.Texts(0)[0]);
        Assert.Equal([.. encoding.Preamble, .. encoding.GetBytes("Ort;€\nZürich;-0,025\n")],
            Bytes(stream => frame.WriteWithValues(stream, frame.Find("€"), [new Rational(-1, 40)])));
    }

    [Fact]
    public void NamesAreMatchedLooselyAndClashesReported()
    {
        Frame frame = Frame.Read(From("Design weight,x,X,Count\n1,2,3,4\n"));
        Assert.Equal((0, 2), (frame.Find("designweight"), frame.Find("X")));
        Refuses("the nearest is 'Design weight'", () => frame.Find("desing wieght"));
        Refuses("ambiguous", () => frame.Find("x "));
        Refuses("line 1, column 4", () => Written(stream => frame.WriteWithColumns(stream, ["count"], (_, _) => 0)));
    }

    [Fact]
    public void AStrayCellDoesNotTurnNumbersIntoCategories()
    {
        Frame frame = Frame.Read(From("a,b,c,d\n1,NA,x,x\n2o,NA,\"NA\",NA\n3,1,\"x\",7\n"));
        Assert.Equal([true, true, false], Enumerable.Range(0, 3).Select(frame.IsNumeric));
        Refuses("line 3, column 1: '2o' is not a number (row 2 of 'a')", () => frame.Numbers(0));
        Refuses("line 3, column 4: the value is missing", () => frame.Texts(3));
        IReadOnlyList<string> texts = frame.Texts(2);
        Assert.Same(texts[0], texts[2]);
    }

    [Fact]
    public void AFirstRowOfNumbersIsNotLostAsAHeader()
    {
        Refuses("--header", () => Frame.Read(From("7,0.5\n8,0.5\n")));
        Frame frame = Frame.Read(From("7,0.5\n8,0.5\n"), new() { Header = false });
        Assert.Equal((2, 1), (frame.RowCount, frame.Find("v2")));
    }

    [Fact]
    public void AWorkbooksTextNeverBecomesAFormula()
    {
        Frame frame = Frame.Read(From(Xlsx("name p|=1+1 0.1|-5 1|@a,b 1")));
        Assert.Equal(["=1+1", "-5", "@a,b"], frame.Texts(0));
        Assert.Equal("name,p,'+n\n'=1+1,0.1,-1\n-5,1,-1\n\"'@a,b\",1,-1\n",
            Written(stream => frame.WriteWithColumns(stream, ["+n"], (_, _) => -1)));
    }
}
