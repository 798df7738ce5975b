using System.Buffers.Binary;
using System.IO.Compression;
using System.Security;
using System.Text;
using Lindisc.Formats;
using Lindisc.Formats.Text;
using Lindisc.Formats.Workbooks;
using static Lindisc.Tests.Formats.Reading;

namespace Lindisc.Tests.Formats;

public sealed class WorkbookTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string SheetPart = "xl/worksheets/sheet1.xml";
    private const string Recalculate = "<calcPr fullCalcOnLoad='1'/>";
    private const string One = "<c><v>1</v></c>";
    private const string ZeroFormula = "<c><f>A1*2</f><v>0</v></c>";

    [Theory]
    [InlineData("<c><v>0.10000000000000001</v></c>", "0.1")]
    [InlineData("<c t='n'><v> -1.5E-7 </v></c>", "-1.5E-07")]
    [InlineData("<c><v>NaN</v></c>", "NaN")]
    [InlineData("<c t='b'><v>1</v></c><c t='b'><v>0</v></c>", "TRUE,FALSE")]
    [InlineData("<c t='e'><f>1/0</f><v>#DIV/0!</v></c><c t='e'><v>#N/A</v></c>", "#DIV/0!,#N/A")]
    [InlineData("<c t='d'><v>2021-03-04T00:00:00.000Z</v></c><c t='d'><v>2021-03-04T05:06:07</v></c>", "2021-03-04,2021-03-04T05:06:07")]
    [InlineData("<c t='inlineStr'><is><r><rPr><b/></rPr><t>a</t></r><r><t> </t></r><r><t>b<![CDATA[<]]></t></r></is></c>", "a b<")]
    [InlineData("<c t='str'><v>a_x000A_b_x005F_x0041__xZZZZ_</v></c>", "\"a\nb_x0041__xZZZZ_\"")]
    [InlineData("<c t='str'><v>_x003D_A1</v></c><c t='e'><v>=A1</v></c><c><v>@A1</v></c><c t='d'><v>+A</v></c>", "'=A1,'=A1,'@A1,'+A")]
    [InlineData("<c><f>1+1</f></c><c><f>1+1</f><v/></c><c t='str'><f t='shared' si='0'/></c>", "#FORMULA!,#FORMULA!,#FORMULA!")]
    [InlineData("<c t='str'><f>\"\"</f><v></v></c><c><f>1-1</f><v>0</v></c><c><f>1+1</f><v>2</v></c>", ",0,2")]
    public void EveryKindOfCellReachesTheGrid(string cells, string expected) => Assert.Equal(expected + "\n", Csv(Parts(Rows(cells))));

    [Fact]
    public void SharedStringsAreJoinedWithoutTheirPhoneticRuns()
    {
        Dictionary<string, string> parts = Parts(Rows("<c t='s'><v>2</v></c><c t='s'><v>0</v></c><c t='s'><v>1</v></c>"));
        parts["xl/sharedStrings.xml"] = $"<sst xmlns='{Main}'><si/><si><t>東京</t><rPh><t>トウキョウ</t></rPh></si>" +
            "<si><r><t>a,</t></r><r><t>b</t></r></si></sst>";
        Assert.Equal("\"a,b\",,東京\n", Csv(parts));
    }

    [Fact]
    public void PlaceholdersOfAWriterThatDoesNotComputeAreUncomputedFormulas()
    {
        string first = One + ZeroFormula + "<c><f t='array' ref='C1:C2'>A1:A2</f><v>0</v></c>";
        string second = "<c><v>0</v></c><c t='str'><f>A1</f><v></v></c><c><v>0</v></c>";
        Assert.Equal("1,#FORMULA!,#FORMULA!\n0,#FORMULA!,#FORMULA!\n", Csv(Parts(Rows(first, second), Recalculate)));
    }

    [Fact]
    public void AZeroThatMayBeAPlaceholderIsNoted()
    {
        const string Computed = "<c><f>1+1</f><v>2</v></c>";
        Assert.Equal("2,0\n", Csv(Parts(Rows(Computed + ZeroFormula), Recalculate), "formula in B1"));
        Assert.Equal("1,0\n", Csv(Parts(Rows(One + ZeroFormula)), "formula in B1"));
        Assert.Equal("1,2\n", Csv(Parts(Rows(One + Computed), Recalculate)));
    }

    [Theory]
    [InlineData("00000", "501", "00501")]
    [InlineData("00000\\-0000;@", "5011234", "005011234")]
    [InlineData("00000", "1.5", "1.5")]
    [InlineData("#,##0.00", "1234.567", "1234.567")]
    [InlineData("0.0%", "0.529", "0.529")]
    [InlineData("[Red]0.0\" days\"", "3", "3")]
    [InlineData("0.0 m", "3", "3")]
    [InlineData("General", "3", "3")]
    [InlineData("[$-409]d\\-mmm\\-yy", "43890", "2020-02-29")]
    [InlineData("YYYY-MM-DD", "59", "1900-02-28")]
    [InlineData("YYYY-MM-DD", "60", "1900-02-29")]
    [InlineData("YYYY-MM-DD", "61", "1900-03-01")]
    [InlineData("yyyy-mm-dd", "1E+300", "1E+300")]
    [InlineData("yyyy-mm-dd h:mm", "43889.3333333333", "2020-02-28T08:00:00")]
    [InlineData("h:mm:ss.0", "0.062505787037037", "01:30:00.5")]
    [InlineData("[h]:mm", "1.75", "42:00:00")]
    public void AFormatMarksCodesAndDatesButNeverRounds(string format, string value, string expected) =>
        Assert.Equal(expected + "\n", Csv(Formatted(format, value)));

    [Fact]
    public void DatesMayCountFrom1904() => Assert.Equal("2020-02-29\n",
        Csv(Parts(Rows("<c s='2'><v>42428</v></c>"), "<workbookPr date1904='true'/>")));

    [Fact]
    public void OnlyATableIsReadAtFifteenDigits()
    {
        Assert.Equal("14075\n", Csv(Formatted("0", "14075.000000000002"), "", Purpose.Table));
        Assert.Equal("14075.000000000002\n", Csv(Formatted("0", "14075.000000000002")));
    }

    [Fact]
    public void StrictAndPrefixedWorkbooksAreRead()
    {
        Dictionary<string, string> parts = Parts("");
        parts[SheetPart] = $"<x:worksheet xmlns:x='{Main}'><x:dimension ref='A1'/><x:cols><x:col min='1' max='2'/></x:cols>\n" +
            "<x:sheetData> <x:row> <x:c> <x:v>1</x:v> </x:c> <x:c><x:v>2</x:v></x:c> </x:row> </x:sheetData></x:worksheet>";
        Assert.Equal("1,2\n", Csv(parts.ToDictionary(part => part.Key, part => part.Value
            .Replace(Main, "http://purl.oclc.org/ooxml/spreadsheetml/main")
            .Replace(Links, "http://purl.oclc.org/ooxml/officeDocument/relationships"))));
    }

    [Fact]
    public void CellsKeepTheirPlacesWithOrWithoutNames()
    {
        string rows = $"<row r='3'><c r='B3'><v>5</v></c>{One}</row><row><c/>{One}</row><row r='1'><c r='C1'><v>7</v></c></row>";
        Assert.Equal(",,7\n,,\n,5,1\n,1,\n", Csv(Parts($"<sheetData>{rows}</sheetData>")));
    }

    [Fact]
    public void EmptyCellsFarAwayCostNothing()
    {
        string far = "<row r='1048576' hidden='1'><c r='XFC1048576' t='str'><v> </v></c><c r='XFD1048576' s='1'/></row>";
        Assert.Equal("1\n", Csv(Parts($"<dimension ref='A1:XFD1048576'/><sheetData><row>{One}</row>{far}</sheetData>")));
    }

    [Fact]
    public void MergedCellsKeepTheirValueInTheFirstOnly()
    {
        const string Merged = "<mergeCells><mergeCell ref='A1:B2'/></mergeCells>";
        Assert.Equal("1,,1\n,,1\n", Csv(Parts(Rows(One + One + One, "<c/><c/>" + One) + Merged)));
        Assert.Equal("1,,1\n", Csv(Parts(Rows(One + "<c/>" + One, "<c/><c><v>9</v></c>") + Merged), "ignored the value in B2"));
    }

    [Fact]
    public void HiddenRowsAndColumnsAreReadWithOneNote()
    {
        string sheet = "<cols><col min='2' max='16384' hidden='true'/></cols>" +
            $"<sheetData><row>{One}{One}</row><row hidden='1'>{One}</row><row hidden='1'>{One}</row></sheetData>";
        Assert.Equal("1,1\n1,\n1,\n", Csv(Parts(sheet), "read 2 hidden rows (the first is row 2) and the hidden column 2 like the rest"));
    }

    [Fact]
    public void ASheetOfFormulasIsNotPassedOverForALaterOne()
    {
        Dictionary<string, string> parts = Parts(Rows("<c><f>1</f></c><c><f>2</f></c>"));
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].Replace("</sheets>", "<sheet name='T' r:id='b'/></sheets>");
        parts["xl/other.xml"] = $"<worksheet xmlns='{Main}'>{Rows(One + One)}</worksheet>";
        Assert.Equal("#FORMULA!,#FORMULA!\n", Csv(parts, "read the sheet 'S', of 'S', 'T'"));
    }

    [Fact]
    public void TextWithADecimalCommaIsNeverMisreadInSilence()
    {
        Input plain = From(Zip(Parts(Rows("<c><v>0.25</v></c><c t='str'><v>1,5</v></c>", One + One))));
        Refuses("--decimal comma", () => MatrixReader.Read(plain));
        Assert.Equal("1/4 3/2; 1 1", Show(MatrixReader.Read(plain, new() { DecimalMark = ',' })));

        Input ambiguous = From(Zip(Parts(Rows(One + "<c t='str'><v>1,250</v></c>", One + One))));
        Assert.Equal("1 1250; 1 1", Show(Noting("--decimal", options => MatrixReader.Read(ambiguous, options))));
        Assert.Equal("1 5/4; 1 1", Show(MatrixReader.Read(ambiguous, new() { DecimalMark = ',' })));
    }

    [Theory]
    [InlineData("<c/><c t='s'><v>4</v></c>", "line 1, column 2: the text of this cell is missing")]
    [InlineData("<c t='b'><v>7</v></c>", "line 1, column 1: '7' is no value of the cell's type 'b'")]
    [InlineData("<c r='7B'/>", "line 1: '7B' is not the name of a cell")]
    [InlineData(One + "<c r='A1'><v>2</v></c>", "line 1, column 1: the workbook holds two values for cell A1")]
    [InlineData("<c r='XFD9000'><v>2</v></c>", "line 9000, column 16384: with cell XFD9000 the sheet spans 9000 × 16384 cells")]
    [InlineData("<c>", "damaged")]
    [InlineData("<c/>", "the workbook is empty")]
    public void FaultsAreRefusedWithTheirPlace(string cells, string message) => Refuses(message, () => Csv(Parts(Rows(cells))));

    [Theory]
    [InlineData("a.npy b.npy", ".npz archive; save one array as .npy, with numpy.save")]
    [InlineData("format.npy shape.npy data.npy", "scipy.io.mmwrite")]
    [InlineData("mimetype content.xml", ".ods")]
    [InlineData("xl/workbook.bin", ".xlsb")]
    [InlineData("Index/Document.iwa preview.jpg", ".numbers")]
    [InlineData("word/document.xml", ".docx")]
    [InlineData("a.csv", "zip archive of 'a.csv', and not an .xlsx workbook; unpack it")]
    [InlineData("", "empty zip archive")]
    public void OtherZipFilesAreRefusedByName(string entries, string message)
    {
        byte[] zip = Zip(entries.Split(' ', StringSplitOptions.RemoveEmptyEntries).ToDictionary(name => name, _ => "1"));
        Refuses(message, () => MatrixReader.Read(From(zip)));
    }

    [Fact]
    public void NoMoreIsUnpackedThanTheZipDeclares()
    {
        byte[] zip = Zip(Parts(Rows([.. Enumerable.Repeat(One, 1000)])));
        DeclareSheetLength(zip, 500);
        Refuses("damaged", () => MatrixReader.Read(From(zip)));
    }

    [Fact]
    public void APartThatSeveralSheetsNameCountsEachTime()
    {
        Dictionary<string, string> parts = Parts(Rows(""));
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].Replace("</sheets>", "<sheet name='T' r:id='a'/></sheets>");
        byte[] zip = Zip(parts);
        DeclareSheetLength(zip, Limits.WorkbookBytes / 2);
        Refuses("unpacked, the workbook is past the limit", () => MatrixReader.Read(From(zip)));
    }

    [Fact]
    public void ALongStringInManyCellsIsRefusedBeforeItIsRepeated()
    {
        Dictionary<string, string> parts = Parts(Rows([.. Enumerable.Repeat("<c t='s'><v>0</v></c>", 1100)]));
        parts["xl/sharedStrings.xml"] = $"<sst><si><t>{new string('a', 1 << 20)}</t></si></sst>";
        Refuses("as text, the sheet is past the limit", () => Csv(parts));
    }

    [Fact]
    public void DamagedWorkbooksAreReadOrRefusedButNeverCrash()
    {
        const string Symbols = "0123456789-AZ:'<>/. ";
        string cells = "<c r='A1' s='2'><v>61</v></c><c s='1'><f t='array' ref='B1:B2'>1</f><v>0</v></c>";
        Dictionary<string, string> whole = Parts("<cols><col min='1' max='2' hidden='1'/></cols>" + Rows(cells, One + One) +
            "<mergeCells><mergeCell ref='A1:A2'/></mergeCells>");
        Random random = new(1);
        for (int round = 0; round < 2000; round++)
        {
            char[] xml = whole[SheetPart].ToCharArray();
            xml[random.Next(xml.Length)] = Symbols[random.Next(Symbols.Length)];
            byte[] zip = Zip(new(whole) { [SheetPart] = new string(xml) });
            if (round % 2 == 0)
            {
                zip[random.Next(zip.Length)] = (byte)random.Next(256);
            }

            Exception fault = Record.Exception(() => MatrixReader.Read(From(zip)));
            Assert.True(fault is null or InputException, $"round {round}: {fault}");
        }
    }

    /// <summary>The text of the grid. There must be exactly one note, with the given words, or none if they are empty.</summary>
    private static string Csv(Dictionary<string, string> parts, string note = "", Purpose purpose = Purpose.Matrix)
    {
        List<string> notes = [];
        Source source = Input.Open(From(Zip(parts)), new ReadOptions { Note = notes.Add }, purpose);
        string csv = Encoding.UTF8.GetString(WorkbookSheet.Read(source).Grid.Text.Bytes.Span);
        if (note == "")
        {
            Assert.Empty(notes);
        }
        else
        {
            Assert.Contains(note, Assert.Single(notes));
        }

        return csv;
    }

    private static string Rows(params string[] rows) => $"<sheetData>{string.Concat(rows.Select(row => $"<row>{row}</row>"))}</sheetData>";

    private static Dictionary<string, string> Formatted(string format, string value) =>
        Parts(Rows($"<c s='1'><v>{value}</v></c>"), format: format);

    /// <summary>A workbook of one sheet. Style 1 has the given format, and style 2 is a built-in date.</summary>
    private static Dictionary<string, string> Parts(string sheet, string settings = "", string format = "0") => new()
    {
        ["xl/workbook.xml"] = $"<workbook xmlns='{Main}' xmlns:r='{Links}'><sheets><sheet name='S' r:id='a'/></sheets>{settings}" +
            "<extLst><ext><workbookPr/></ext></extLst></workbook>",
        ["xl/_rels/workbook.xml.rels"] = $"<Relationships><Relationship Id='a' Type='{Links}/worksheet' Target='/{SheetPart}'/>" +
            $"<Relationship Id='b' Type='{Links}/worksheet' Target='../xl/Other.xml'/></Relationships>",
        ["xl/styles.xml"] = $"<styleSheet xmlns='{Main}'><numFmts><numFmt numFmtId='164' formatCode='{SecurityElement.Escape(format)}'/>" +
            "</numFmts><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf/><xf numFmtId='164'/><xf numFmtId='14'/></cellXfs>" +
            "<dxfs><dxf><numFmt numFmtId='164' formatCode='yy'/></dxf></dxfs></styleSheet>",
        [SheetPart] = $"<worksheet xmlns='{Main}'>{sheet}</worksheet>",
    };

    private static byte[] Zip(Dictionary<string, string> parts) => Bytes(stream =>
    {
        using ZipArchive zip = new(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach ((string name, string content) in parts)
        {
            using StreamWriter writer = new(zip.CreateEntry(name).Open());
            writer.Write(content);
        }
    });

    private static void DeclareSheetLength(byte[] zip, int length)
    {
        // In the zip's directory, an entry's unpacked length stands this far before its name.
        const int BeforeName = 22;
        int name = zip.AsSpan().LastIndexOf(Encoding.ASCII.GetBytes(SheetPart));
        BinaryPrimitives.WriteInt32LittleEndian(zip.AsSpan(name - BeforeName), length);
    }
}
