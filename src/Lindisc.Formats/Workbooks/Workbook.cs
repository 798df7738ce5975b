using System.Xml;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>
/// Opens an .xlsx workbook (ECMA-376, transitional or strict). The XML is read with <see cref="XmlReader"/>. Readers that hand out
/// values, such as ExcelDataReader, do not tell a formula that was never computed from an empty cell or a true 0. The Open XML SDK
/// does, but it hands out the same elements as XmlReader, and leaves strings, formats and dates to its caller.
/// </summary>
internal static class Workbook
{
    /// <summary>Whether the input is a zip file, with entries or without. Those of other kinds are refused when they are read.</summary>
    public static bool Matches(Source source) => source.Bytes.Span is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    /// <summary>Works on the parts of a workbook, and turns any fault of its zip file or XML into an error for the user.</summary>
    public static T Open<T>(Source source, Func<Package, T> work)
    {
        try
        {
            using Package package = new(source);
            return work(package);
        }
        catch (Exception fault) when (fault is InvalidDataException or XmlException or IOException or NotSupportedException)
        {
            throw source.Error("this zip file or .xlsx workbook is damaged or cut off; save it again as .xlsx or CSV");
        }
    }
}
