using System.Xml;
using System.Xml.Linq;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>Writes a workbook again with new values in one sheet. A part that has no need to change keeps its bytes.</summary>
internal sealed class WorkbookWriter(Source source, Package package, Book book, Tab tab, SheetContents contents)
{
    private const string ContentTypes = "[Content_Types].xml";

    /// <summary>The children of the main part that the schema puts before the settings for calculation.</summary>
    private static readonly string[] BeforeCalculation = ["sheets", "functionGroups", "externalReferences", "definedNames"];

    /// <summary>The new bytes of each part that changes, or null for one that is left out.</summary>
    private readonly Dictionary<string, byte[]?> edited = new(StringComparer.OrdinalIgnoreCase);

    private IEnumerable<string> OtherSheets =>
        book.Tabs.Where(other => !ReferenceEquals(other, tab)).Select(book.PartOf).OfType<string>().Where(package.Has).Distinct();

    /// <summary>The new workbook. It is made in memory, since the bytes of a zip file depend on whether its stream can seek.</summary>
    public MemoryStream Write(NewValues values)
    {
        values.FollowMergedCells();
        Recalculation.Run(source, contents, values, new Lazy<bool>(OtherSheetsReferHere));
        WorksheetEditor editor = new(contents, values);
        string sheetPart = book.PartOf(tab)!;
        Rewrite(sheetPart, editor.Copy);
        EraseUnusedStrings(editor.ReplacedStrings, edited[sheetPart]!);
        if (values.LostFormulas.Count > 0)
        {
            RemoveCalculationChain();
        }

        CellAddress[] withoutValue = [.. values.Cells.Where(cell => cell.Value.Number is null).Select(cell => cell.Key)];
        if (withoutValue.Length > 0 && !book.AsksForRecalculation)
        {
            EditRoot(book.MainPart, AskForRecalculation);
        }

        MemoryStream zip = package.CopyWith(edited);
        WritingNotes.OnFormulas(source, values.LostFormulas, withoutValue.Where(cell => contents[cell].Kind != StoredKind.Uncomputed));
        WritingNotes.OnOtherParts(source, book, tab, package.PartNames);
        return zip;
    }

    private static void AskForRecalculation(XElement workbook)
    {
        XElement? settings = workbook.Children("calcPr").FirstOrDefault();
        if (settings is null)
        {
            settings = new XElement(workbook.Name.Namespace + "calcPr");
            workbook.Elements().Last(child => BeforeCalculation.Contains(child.Name.LocalName)).AddAfterSelf(settings);
        }

        settings.SetAttributeValue("fullCalcOnLoad", "1");
    }

    /// <summary>If none does, a formula here that names another sheet's cells cannot depend on the changes.</summary>
    private bool OtherSheetsReferHere() => OtherSheets.Any(part =>
    {
        using XmlReader xml = package.Open(part);
        return SheetScan.MayReferTo(xml, tab.Name);
    });

    /// <summary>Empties the replaced strings that no cell uses now. They keep their places, by which other cells name theirs.</summary>
    private void EraseUnusedStrings(HashSet<int> unused, byte[] newSheet)
    {
        if (unused.Count == 0)
        {
            return;
        }

        using XmlReader own = Package.Parse(new MemoryStream(newSheet));
        unused.ExceptWith(SheetScan.SharedStrings(own));
        foreach (string part in OtherSheets)
        {
            using XmlReader other = package.Open(part);
            unused.ExceptWith(SheetScan.SharedStrings(other));
        }

        if (unused.Count == 0)
        {
            return;
        }

        int index = -1;
        Rewrite(book.StringsPart, (xml, target) => XmlCopy.Run(xml, target, ChooseString));

        Action<XElement>? ChooseString(XmlReader xml)
        {
            if (xml is not { Depth: 1, LocalName: "si" })
            {
                return null;
            }

            index++;
            return unused.Contains(index) ? text => text.ReplaceNodes(new XElement(text.Name.Namespace + "t")) : null;
        }
    }

    /// <summary>
    /// The calculation chain lists the cells with formulas, and Excel calls a workbook damaged if one of them has none. The part is
    /// optional, and Excel builds it again, so it is left out with the two entries that name it.
    /// </summary>
    private void RemoveCalculationChain()
    {
        if (package.Relationships(book.MainPart).Find(link => link.Kind == "calcChain") is not Relationship chain)
        {
            return;
        }

        edited[chain.Part] = null;
        EditRoot(Package.LinksOf(book.MainPart), links => RemoveChildren(links, "Id", chain.Id, StringComparer.Ordinal));
        if (package.Has(ContentTypes))
        {
            EditRoot(ContentTypes, types => RemoveChildren(types, "PartName", $"/{chain.Part}", StringComparer.OrdinalIgnoreCase));
        }

        static void RemoveChildren(XElement root, string attribute, string value, StringComparer comparer) =>
            root.Elements().Where(child => comparer.Equals(child.Attribute(attribute)?.Value, value)).Remove();
    }

    private void EditRoot(string part, Action<XElement> edit) => Rewrite(part, (xml, target) => XmlCopy.Run(xml, target, _ => edit));

    private void Rewrite(string part, Action<XmlReader, Stream> copy)
    {
        using XmlReader xml = package.Open(part);
        using MemoryStream bytes = new();
        try
        {
            copy(xml, bytes);
        }
        catch (ArgumentException fault)
        {
            // The reader lets through some text that no XML can hold, such as half of a surrogate pair.
            throw new InvalidDataException("A part cannot be written as XML.", fault);
        }

        edited[part] = bytes.ToArray();
    }
}
