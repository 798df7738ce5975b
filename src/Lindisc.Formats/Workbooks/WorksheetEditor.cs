using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Lindisc.Formats.Grids;

namespace Lindisc.Formats.Workbooks;

/// <summary>Copies the XML of a sheet with new values in its cells.</summary>
internal sealed class WorksheetEditor(SheetContents contents, NewValues values)
{
    private bool isInData;

    /// <summary>The cell that is being copied. A row or cell that does not give its place follows the one before.</summary>
    private CellAddress address;

    /// <summary>The indices of the shared strings that the changed cells used to show.</summary>
    public HashSet<int> ReplacedStrings { get; } = [];

    public void Copy(XmlReader xml, Stream target) => XmlCopy.Run(xml, target, Choose);

    private Action<XElement>? Choose(XmlReader xml)
    {
        switch (xml.Depth, xml.LocalName)
        {
            case (1, string name):
                isInData = name == "sheetData";
                return null;
            case (2, "row") when isInData:
                address = new CellAddress(xml.Count("r") ?? address.Row + 1, 0);
                return null;
            case (3, "c") when isInData:
                bool isNamed = CellAddress.TryParse(xml.GetAttribute("r"), out CellAddress named);
                address = isNamed ? named : address with { Column = address.Column + 1 };
                return values.Cells.ContainsKey(address) || LostMaster() is not null ? Edit : null;
            default:
                return null;
        }
    }

    /// <summary>The cell's formula, if the cell in which its text stands loses it.</summary>
    private CellFormula? LostMaster() =>
        contents.Formulas.TryGetValue(address, out CellFormula? formula) && values.LostFormulas.Contains(formula.Master) ? formula : null;

    private void Edit(XElement cell)
    {
        if (values.LostFormulas.Contains(address))
        {
            cell.Children("f").Remove();

            // This attribute marks the formula as a dynamic array.
            cell.SetAttributeValue("cm", null);
        }
        else if (LostMaster() is CellFormula copy && cell.Children("f").FirstOrDefault() is XElement shared)
        {
            shared.RemoveAttributes();
            shared.Value = copy.WrittenOut();
        }

        if (values.Cells.TryGetValue(address, out NewValue value) && (value.Text is null || values.IsChanged(address)))
        {
            RemoveValue(cell);
            AddValue(cell, value);
        }
    }

    private void RemoveValue(XElement cell)
    {
        string? stored = cell.Children("v").LastOrDefault()?.Value;
        if (cell.Attribute("t")?.Value == "s" && int.TryParse(stored, CultureInfo.InvariantCulture, out int index))
        {
            ReplacedStrings.Add(index);
        }

        cell.Children("v").Concat(cell.Children("is")).Remove();
        cell.SetAttributeValue("t", null);
    }

    /// <summary>Puts the value after any formula, and before any extension. New text is inline, so no shared string is added.</summary>
    private static void AddValue(XElement cell, NewValue value)
    {
        if (value.Number is not Rational number)
        {
            return;
        }

        XNamespace space = cell.Name.Namespace;
        XElement? formula = cell.Children("f").LastOrDefault();
        XElement stored = new(space + "v", value.Text ?? number.ToDouble().ToString(CultureInfo.InvariantCulture));
        if (formula is not null)
        {
            cell.SetAttributeValue("t", value.Text is null ? null : "str");
            formula.AddAfterSelf(stored);
        }
        else if (value.Text is not null)
        {
            cell.SetAttributeValue("t", "inlineStr");
            cell.AddFirst(new XElement(space + "is", new XElement(space + "t", value.Text)));
        }
        else
        {
            cell.AddFirst(stored);
        }
    }
}
