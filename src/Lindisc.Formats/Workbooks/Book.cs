using System.Xml;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>A sheet as the workbook lists it. Its link is the id of a <see cref="Relationship"/>.</summary>
internal sealed record Tab(string Name, bool IsVisible, string? Link);

/// <summary>What the sheets of a workbook have in common: their list, strings, formats and settings.</summary>
internal sealed class Book
{
    private readonly Source source;
    private readonly Package package;
    private readonly Dictionary<string, string> linkedParts = [];
    private readonly List<CellFormat> formats = [];

    public Book(Source source, Package package)
    {
        this.source = source;
        this.package = package;
        MainPart = package.FindMainPart();
        ReadMainPart(MainPart);
        List<Relationship> links = package.Relationships(MainPart);
        foreach (Relationship link in links)
        {
            linkedParts[link.Id] = link.Part;
        }

        StringsPart = links.Find(link => link.Kind == "sharedStrings")?.Part ?? "xl/sharedStrings.xml";
        if (package.Has(StringsPart))
        {
            ReadStrings(StringsPart);
        }

        string styles = links.Find(link => link.Kind == "styles")?.Part ?? "xl/styles.xml";
        if (package.Has(styles))
        {
            ReadStyles(styles);
        }
    }

    /// <summary>The part that lists the sheets.</summary>
    public string MainPart { get; }

    /// <summary>The part with the shared strings. A workbook need not have it.</summary>
    public string StringsPart { get; }

    public List<Tab> Tabs { get; } = [];

    public List<string> SharedStrings { get; } = [];

    public bool CountsDaysFrom1904 { get; private set; }

    /// <summary>Whether the writer left it to the program that opens the file to compute the formulas.</summary>
    public bool AsksForRecalculation { get; private set; }

    /// <summary>The format of a cell's style. A style that is not defined is plain.</summary>
    public CellFormat Format(int style) => style < formats.Count ? formats[style] : default;

    /// <summary>The part that holds a sheet, or null if its link leads nowhere.</summary>
    public string? PartOf(Tab tab) => tab.Link is null ? null : linkedParts.GetValueOrDefault(tab.Link);

    public Worksheet Read(Tab tab)
    {
        string part = PartOf(tab) ?? throw new InvalidDataException("A sheet has no part.");
        using XmlReader xml = package.Open(part);
        return new WorksheetReader(source, this, tab, xml).Read();
    }

    private void ReadMainPart(string part)
    {
        using XmlReader xml = package.Open(part);
        if (xml.LocalName != "workbook")
        {
            throw source.Error("this is an Office document, but not a workbook; save its table as .xlsx or CSV");
        }

        while (xml.NextChild(0))
        {
            switch (xml.LocalName)
            {
                case "workbookPr":
                    CountsDaysFrom1904 = xml.Flag("date1904");
                    break;
                case "calcPr":
                    AsksForRecalculation = xml.Flag("fullCalcOnLoad");
                    break;
                case "sheets":
                    ReadTabs(xml);
                    break;
            }
        }
    }

    private void ReadTabs(XmlReader xml)
    {
        while (xml.NextChild(1, "sheet"))
        {
            string name = RichText.Unescape(xml.GetAttribute("name") ?? "");
            bool visible = xml.GetAttribute("state") is not ("hidden" or "veryHidden");
            Tabs.Add(new Tab(name, visible, xml.PrefixedAttribute("id")));
        }
    }

    private void ReadStrings(string part)
    {
        using XmlReader xml = package.Open(part);
        while (xml.NextChild(0, "si"))
        {
            SharedStrings.Add(RichText.Read(xml));
        }
    }

    private void ReadStyles(string part)
    {
        Dictionary<int, CellFormat> custom = [];
        List<(int Id, int Indent)> used = [];
        using XmlReader xml = package.Open(part);
        while (xml.NextChild(0))
        {
            if (xml.LocalName == "numFmts")
            {
                while (xml.NextChild(1, "numFmt"))
                {
                    custom[xml.Count("numFmtId") ?? 0] = CellFormat.Parse(xml.GetAttribute("formatCode") ?? "");
                }
            }
            else if (xml.LocalName == "cellXfs")
            {
                while (xml.NextChild(1, "xf"))
                {
                    int id = xml.Count("numFmtId") ?? 0;
                    bool isAligned = source.IsTable && xml.NextChild(2, "alignment");
                    used.Add((id, isAligned ? xml.Count("indent") ?? 0 : 0));
                }
            }
        }

        foreach ((int id, int indent) in used)
        {
            CellFormat format = custom.GetValueOrDefault(id, CellFormat.BuiltIn(id));
            formats.Add(format with { Indent = indent });
        }
    }
}
