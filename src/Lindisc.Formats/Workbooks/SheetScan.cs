using System.Globalization;
using System.Xml;

namespace Lindisc.Formats.Workbooks;

/// <summary>Looks through the XML of a sheet for what it uses of the rest of its workbook.</summary>
internal static class SheetScan
{
    /// <summary>The indices of the shared strings that its cells show.</summary>
    public static IEnumerable<int> SharedStrings(XmlReader xml)
    {
        foreach (XmlReader cell in Cells(xml))
        {
            bool isShared = cell.GetAttribute("t") == "s" && cell.NextChild(3, "v");
            if (isShared && int.TryParse(cell.Text(), CultureInfo.InvariantCulture, out int index))
            {
                yield return index;
            }
        }
    }

    /// <summary>Whether one of its formulas names another sheet, or may reach that sheet without naming it.</summary>
    public static bool MayReferTo(XmlReader xml, string sheetName)
    {
        foreach (XmlReader cell in Cells(xml))
        {
            // A copy of a shared formula has no text, and its master is met too.
            if (!cell.NextChild(3, "f") || cell.Text() is not { Length: > 0 } text)
            {
                continue;
            }

            FormulaText formula = new(text, sheetName);
            if (formula.HidesItsCells || formula.Tokens.Any(token => token is { Kind: TokenKind.OwnCells, Text.Length: > 0 }))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves the reader to each cell in turn.</summary>
    private static IEnumerable<XmlReader> Cells(XmlReader xml)
    {
        bool hasData = xml.NextChild(0, "sheetData");
        while (hasData && xml.NextChild(1, "row"))
        {
            while (xml.NextChild(2, "c"))
            {
                yield return xml;
            }
        }
    }
}
