using System.Globalization;
using System.Text;
using System.Xml;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Workbooks;

/// <summary>
/// Turns one sheet of an .xlsx workbook (ECMA-376, transitional or strict) into CSV, a record for each row, so that it is read
/// and written like any other text. The XML is read with <see cref="XmlReader"/>. Readers that hand out values, such as
/// ExcelDataReader, do not tell a formula that was never computed from an empty cell or a true 0. The Open XML SDK does, but it
/// hands out the same elements as XmlReader, and leaves strings, formats and dates to its caller.
/// </summary>
internal static class Workbook
{
    /// <summary>A sheet with fewer numbers is taken for a cover page, which may well show a year or a version.</summary>
    private const int FewestNumbers = 2;

    /// <summary>Sheets that a message offers to choose from: all of an ordinary workbook, in a few lines.</summary>
    private const int OfferedSheets = 20;

    /// <summary>Whether the input is a zip file, with entries or without. <see cref="Read"/> refuses those of other kinds.</summary>
    public static bool Matches(Source source) => source.Bytes.Span is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    public static Grid Read(Source source)
    {
        Worksheet sheet;
        try
        {
            using Package package = new(source);
            sheet = ChooseSheet(source, new Book(source, package));
        }
        catch (Exception fault) when (fault is InvalidDataException or XmlException or IOException or NotSupportedException)
        {
            throw source.Error("this zip file or .xlsx workbook is damaged or cut off; save it again as .xlsx or CSV");
        }

        WorksheetNotes.Give(source, sheet);
        byte[] text = sheet.ToCsv();

        // Excel takes CSV for UTF-8 only if it has the mark.
        byte[] byteOrderMark = Ascii.IsValid(text) ? [] : Encoding.UTF8.GetPreamble();
        return new Grid(source, new DecodedText(text, byteOrderMark, null), sheet.Separator, isWorkbook: true);
    }

    /// <summary>The sheet that was asked for, or else the first visible one with numbers, or else the first with anything.</summary>
    private static Worksheet ChooseSheet(Source source, Book book)
    {
        List<string> names = book.Tabs.ConvertAll(tab => tab.Name);
        if (source.Options.Sheet is string asked)
        {
            return book.Read(book.Tabs[FindSheet(source, names, asked)]);
        }

        Worksheet? chosen = null;
        foreach (Tab tab in book.Tabs.Where(tab => tab.IsVisible))
        {
            Worksheet sheet = book.Read(tab);
            if (sheet.HasNumbers(FewestNumbers))
            {
                chosen = sheet;
                break;
            }

            if (sheet.Cells.Count > 0)
            {
                chosen ??= sheet;
            }
        }

        if (chosen is null)
        {
            List<string> hidden = [.. book.Tabs.Where(tab => !tab.IsVisible).Select(tab => tab.Name)];
            if (hidden.Count > 0)
            {
                throw source.Error($"no visible sheet holds anything; --sheet reads a hidden one, of {Names.List(hidden, OfferedSheets)}");
            }

            throw source.Error("the workbook is empty");
        }

        if (names.Count > 1)
        {
            source.Note($"read the sheet {NumberParser.Quote(chosen.Name)}, of {Names.List(names)} (--sheet overrides)");
        }

        return chosen;
    }

    private static int FindSheet(Source source, List<string> names, string asked)
    {
        int index = names.IndexOf(asked);
        if (index < 0)
        {
            index = names.FindIndex(name => Names.Key(name) == Names.Key(asked));
        }

        if (index >= 0)
        {
            return index;
        }

        if (int.TryParse(asked, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Count)
        {
            return number - 1;
        }

        throw source.Error($"there is no sheet {NumberParser.Quote(asked)}; the sheets are {Names.List(names, OfferedSheets)}");
    }
}
