using System.IO.Compression;
using System.Security;
using System.Text;
using System.Xml.Linq;
using Lindisc.Formats;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;
using Lindisc.Formats.Workbooks;
using static Lindisc.Tests.Formats.Reading;

namespace Lindisc.Tests.Formats;

/// <summary>A workbook with the sheets S1, S2 and so on, whose parts a test can change and inspect without the library's reader.</summary>
internal sealed class SmallBook
{
    public const string Sheet = "xl/worksheets/sheet1.xml";
    public const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

    /// <summary>
    /// Each sheet has | between rows and spaces between cells. A cell is a number, a text with _ for a space, a formula after its stored
    /// value as in 3=A1+A2, or XML with ~ for a space.
    /// </summary>
    public SmallBook(params string[] sheets)
    {
        Parts = Unzip(Xlsx([.. sheets.Select(_ => "")]));
        foreach ((int k, string sheet) in sheets.Index())
        {
            string rows = string.Concat(sheet.Split('|').Select((row, i) => $"<row r='{i + 1}'>{RowXml(row, i)}</row>"));
            Parts[$"xl/worksheets/sheet{k + 1}.xml"] = $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>";
        }
    }

    public SmallBook(byte[] zip) => Parts = Unzip(zip);

    public Dictionary<string, string> Parts { get; }

    public List<string> Notes { get; } = [];

    /// <summary>A cell of the first sheet, in the notation of the constructor.</summary>
    public string this[string name]
    {
        get
        {
            XElement cell = XElement.Parse(Parts[Sheet]).Descendants().Single(element => element.Attribute("r")?.Value == name);
            string value = string.Concat(cell.Elements().Where(child => child.Name.LocalName != "f").Select(child => child.Value));
            return cell.Elements().FirstOrDefault(child => child.Name.LocalName == "f") is XElement f ? $"{value}={f.Value}" : value;
        }
    }

    public SmallBook Replace(string part, string old, string text)
    {
        Assert.Contains(old, Parts[part]);
        Parts[part] = Parts[part].Replace(old, text);
        return this;
    }

    public byte[] Zip() => Bytes(stream =>
    {
        using ZipArchive zip = new(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach ((string name, string content) in Parts)
        {
            ZipArchiveEntry entry = zip.CreateEntry(name);
            entry.LastWriteTime = new DateTime(2001, 2, 3);
            using Stream target = entry.Open();
            target.Write(Encoding.UTF8.GetBytes(content));
        }
    });

    public WorkbookSheet Read(string sheet = "1", Purpose purpose = Purpose.Table) =>
        WorkbookSheet.Read(Input.Open(From(Zip()), new ReadOptions { Sheet = sheet, Note = Notes.Add }, purpose));

    /// <summary>The workbook that is written with new values, given as in "A1:10 B1:15".</summary>
    public SmallBook With(string values)
    {
        List<(int, int, Rational)> cells = [];
        foreach (string[] pair in values.Split(' ').Select(pair => pair.Split(':')))
        {
            Assert.True(CellAddress.TryParse(pair[0], out CellAddress cell));
            cells.Add((cell.Row - 1, cell.Column - 1, Rational.Parse(pair[1])));
        }

        WorkbookSheet sheet = Read();
        Notes.Clear();
        SmallBook written = new(Bytes(stream => sheet.Write(stream, cells)));
        written.Notes.AddRange(Notes);
        return written;
    }

    private static Dictionary<string, string> Unzip(byte[] bytes)
    {
        using ZipArchive zip = new(new MemoryStream(bytes));
        return zip.Entries.ToDictionary(entry => entry.FullName, entry => Written(stream => entry.Open().CopyTo(stream)));
    }

    private static string RowXml(string row, int i) =>
        string.Concat(row.Split(' ').Select((cell, j) => CellXml(cell, $"<c r='{(char)('A' + j)}{i + 1}'")));

    private static string CellXml(string cell, string start) => cell.Split('=', 2) switch
    {
        [""] => "",
        [['<', ..], ..] => $"{start}>{cell.Replace('~', ' ')}</c>",
        [['~', ..], ..] => $"{start}{cell.Replace('~', ' ')}</c>",
        [string value, string formula] => $"{start}><f>{SecurityElement.Escape(formula)}</f><v>{value}</v></c>",
        [[>= '0' and <= '9' or '-', ..]] => $"{start}><v>{cell}</v></c>",
        _ => $"{start} t='inlineStr'><is><t>{cell.Replace('_', ' ').Trim()}</t></is></c>",
    };
}
