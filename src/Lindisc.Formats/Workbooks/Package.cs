using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Xml;
using Lindisc.Formats.Foreign;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>A link from one part of a package to another. Its kind is the last word of its type, such as "styles".</summary>
internal sealed record Relationship(string Id, string Kind, string Part);

/// <summary>The parts of a workbook's zip file and the links between them (ECMA-376, part 2), within the limit on unpacked size.</summary>
internal sealed class Package : IDisposable
{
    /// <summary>Where the main part is looked for if no link names it.</summary>
    private const string UsualMainPart = "xl/workbook.xml";

    private static readonly XmlReaderSettings Settings = new()
    {
        CheckCharacters = false,
        CloseInput = true,
        DtdProcessing = DtdProcessing.Prohibit,
    };

    private readonly Source source;
    private readonly ZipArchive archive;
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);
    private long unpacked;

    public Package(Source source)
    {
        this.source = source;
        if (!MemoryMarshal.TryGetArray(source.Bytes, out ArraySegment<byte> bytes))
        {
            bytes = source.Bytes.ToArray();
        }

        archive = new ZipArchive(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false));
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            parts[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;
        }
    }

    public IReadOnlyCollection<string> PartNames => parts.Keys;

    /// <summary>The name of the part that lists the links of another.</summary>
    public static string LinksOf(string part)
    {
        int nameStart = part.LastIndexOf('/') + 1;
        return $"{part[..nameStart]}_rels/{part[nameStart..]}.rels";
    }

    /// <summary>A reader that stands on the root element of some XML, and closes the stream with itself.</summary>
    public static XmlReader Parse(Stream stream)
    {
        XmlReader xml = XmlReader.Create(stream, Settings);
        xml.MoveToContent();
        return xml;
    }

    public bool Has(string part) => parts.ContainsKey(part);

    /// <summary>The part that lists the sheets. A zip file of another kind is refused, and so is one that declares too much.</summary>
    public string FindMainPart()
    {
        string main = Relationships("").Find(link => link.Kind == "officeDocument")?.Part ?? UsualMainPart;
        if (ArchiveFormats.Refusal(parts.Keys, Has(main)) is string refusal)
        {
            throw source.Error(refusal);
        }

        if (parts.Values.Sum(entry => (double)(ulong)entry.Length) > Limits.WorkbookBytes)
        {
            throw TooLarge();
        }

        return main;
    }

    /// <summary>The links of a part, or of the whole package if the name is empty.</summary>
    public List<Relationship> Relationships(string part)
    {
        string folder = part[..(part.LastIndexOf('/') + 1)];
        string list = LinksOf(part);
        List<Relationship> links = [];
        if (!Has(list))
        {
            return links;
        }

        using XmlReader xml = Open(list);
        while (xml.NextChild(0, "Relationship"))
        {
            string type = xml.GetAttribute("Type") ?? "";
            string kind = type[(type.LastIndexOf('/') + 1)..];
            links.Add(new Relationship(xml.GetAttribute("Id") ?? "", kind, Resolve(folder, xml.GetAttribute("Target") ?? "")));
        }

        return links;
    }

    /// <summary>A reader that stands on the root element of a part.</summary>
    public XmlReader Open(string part)
    {
        if (!parts.TryGetValue(part, out ZipArchiveEntry? entry))
        {
            throw new InvalidDataException("A part is missing.");
        }

        return Parse(Unpack(entry));
    }

    /// <summary>A zip file of the same parts, in their order and with their dates, so that its bytes do not depend on the clock.</summary>
    /// <param name="edited">New bytes for some parts, or null for one that is to be left out.</param>
    public MemoryStream CopyWith(IReadOnlyDictionary<string, byte[]?> edited)
    {
        // The copy is one pass over all parts, and has the whole limit to itself.
        unpacked = 0;
        MemoryStream zip = new();
        using ZipArchive copy = new(zip, ZipArchiveMode.Create, leaveOpen: true);
        foreach ((string name, ZipArchiveEntry entry) in parts)
        {
            if (edited.TryGetValue(name, out byte[]? bytes) && bytes is null)
            {
                continue;
            }

            ZipArchiveEntry twin = copy.CreateEntry(entry.FullName);
            twin.LastWriteTime = entry.LastWriteTime;
            using Stream content = bytes is null ? Unpack(entry) : new MemoryStream(bytes);
            using Stream target = twin.Open();
            content.CopyTo(target);
        }

        return zip;
    }

    public void Dispose() => archive.Dispose();

    private Stream Unpack(ZipArchiveEntry entry)
    {
        // Sizes that lie gain nothing: ZipArchive inflates no more than the declared length, and a stored entry yields its packed
        // length. Every opening counts, since many sheets can name one part.
        ulong size = Math.Max((ulong)entry.Length, (ulong)entry.CompressedLength);
        if (size > (ulong)(Limits.WorkbookBytes - unpacked))
        {
            throw TooLarge();
        }

        unpacked += (long)size;
        return entry.Open();
    }

    private string Resolve(string folder, string target)
    {
        string path = target.Replace('\\', '/');
        if (!path.StartsWith('/'))
        {
            path = folder + path;
        }

        List<string> steps = [];
        foreach (string step in path.Split('/'))
        {
            if (step == ".." && steps.Count > 0)
            {
                steps.RemoveAt(steps.Count - 1);
            }
            else if (step is not ("" or "." or ".."))
            {
                steps.Add(step);
            }
        }

        string part = string.Join('/', steps);
        return Has(part) ? part : Uri.UnescapeDataString(part);
    }

    private InputException TooLarge() =>
        source.Error($"unpacked, the workbook is past the limit of {Limits.WorkbookBytes >> 20} MiB; save the sheet as CSV");
}
