using System.Globalization;
using System.Xml;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Workbooks;

/// <summary>Reads the XML of one sheet in a single pass. The dimension that the sheet declares is often wrong, and is ignored.</summary>
internal sealed class WorksheetReader(Source source, Book book, Tab tab, XmlReader xml)
{
    /// <summary>Room for the shortest decimal of any double, such as -1.7976931348623157E+308.</summary>
    private const int LongestNumber = 32;

    /// <summary>A spreadsheet keeps 15 digits, so a larger number is no code.</summary>
    private const double LargestCode = 1e15;

    private readonly Worksheet sheet = new(source, tab);
    private readonly Formulas formulas = new();
    private readonly List<CellRange> merged = [];
    private readonly Dictionary<int, StoredText> sharedTexts = [];

    /// <summary>The cell that is being read. A row or cell that does not give its place follows the one before.</summary>
    private CellAddress address;

    public Worksheet Read()
    {
        while (xml.NextChild(0))
        {
            switch (xml.LocalName)
            {
                case "cols":
                    ReadColumns();
                    break;
                case "sheetData":
                    ReadRows();
                    break;
                case "mergeCells":
                    ReadMerged();
                    break;
                case "autoFilter":
                    ReadFilter();
                    break;
                case "hyperlinks":
                    ReadLinks();
                    break;
            }
        }

        formulas.Settle(sheet, book.AsksForRecalculation);
        sheet.Arrange(merged);
        sheet.Contents?.Finish(merged, sheet.HiddenRows);
        return sheet;
    }

    private void ReadColumns()
    {
        while (xml.NextChild(1, "col"))
        {
            if (xml.Flag("hidden") && xml.Count("min") is int first)
            {
                int last = Math.Min(xml.Count("max") ?? first, CellAddress.LastColumn);
                if (first <= last)
                {
                    sheet.HiddenColumns.AsSpan(first..(last + 1)).Fill(true);
                }
            }
        }
    }

    private void ReadMerged()
    {
        while (xml.NextChild(1, "mergeCell"))
        {
            if (CellRange.TryParse(xml.GetAttribute("ref"), out CellRange range))
            {
                merged.Add(range);
            }
        }
    }

    private void ReadFilter()
    {
        bool hasRange = CellRange.TryParse(xml.GetAttribute("ref"), out CellRange range);
        if (hasRange && xml.NextChild(1, "filterColumn"))
        {
            sheet.Contents?.Filtered = range;
        }
    }

    private void ReadLinks()
    {
        while (xml.NextChild(1, "hyperlink"))
        {
            if (xml.GetAttribute("location") is string target)
            {
                sheet.LinkTargets.Add(target);
            }
        }
    }

    private void ReadRows()
    {
        while (xml.NextChild(1, "row"))
        {
            address = new CellAddress(xml.Count("r") ?? address.Row + 1, 0);
            bool hidden = xml.Flag("hidden");
            while (xml.NextChild(2, "c"))
            {
                MoveToCell();
                ReadCell();
            }

            if (hidden && address.Column > 0)
            {
                sheet.HiddenRows.Add(address.Row);
            }
        }
    }

    private void MoveToCell()
    {
        string? place = xml.GetAttribute("r");
        if (string.IsNullOrEmpty(place))
        {
            address = address with { Column = address.Column + 1 };
            if (!address.IsOnSheet)
            {
                throw Damaged("this cell lies outside of any sheet");
            }
        }
        else if (CellAddress.TryParse(place, out CellAddress named))
        {
            address = named;
        }
        else
        {
            throw source.Error(address.Row, null, $"{NumberParser.Quote(place)} is not the name of a cell; save the workbook again");
        }
    }

    private void ReadCell()
    {
        string? type = xml.GetAttribute("t");
        CellFormat format = book.Format(xml.Count("s") ?? 0);
        bool hasFormula = formulas.IsInArray(address);
        string? value = null;
        string? inline = null;
        while (xml.NextChild(3))
        {
            switch (xml.LocalName)
            {
                case "v":
                    value = xml.Text();
                    break;
                case "is":
                    inline = RichText.Read(xml);
                    break;
                case "f":
                    hasFormula = true;
                    ReadFormula();
                    break;
            }
        }

        // Only a string can be stored and yet be empty.
        StoredText? text = null;
        if (inline is not null && (type == "inlineStr" || value is null))
        {
            text = sheet.StoreEscaped(inline);
        }
        else if (value is not null && type is "str" or "inlineStr")
        {
            text = sheet.StoreEscaped(RichText.Unescape(value));
        }
        else if (!string.IsNullOrWhiteSpace(value))
        {
            text = StoreValue(type, value.Trim(), format);
        }

        if (sheet.Contents is not null && (hasFormula || text is not null))
        {
            sheet.Contents.Add(address, StoredCell.Of(type, value, hasValue: text is not null, format));
        }

        if (hasFormula)
        {
            AddFormula(text, isZero: value is "0" or "0.0" && type is null or "n");
        }
        else
        {
            sheet.Add(address, text ?? default);
        }
    }

    private void ReadFormula()
    {
        string? kind = xml.GetAttribute("t");
        bool hasRange = CellRange.TryParse(xml.GetAttribute("ref"), out CellRange range);
        if (kind == "array" && hasRange)
        {
            formulas.AddArray(range);
        }

        if (sheet.Contents is not null)
        {
            string? sharedId = kind == "shared" ? xml.GetAttribute("si") : null;
            bool fillsRange = kind is "array" or "dataTable" && hasRange && range.First == address;
            sheet.Contents.AddFormula(address, xml.Text(), sharedId, fillsRange ? range : null);
        }
    }

    private void AddFormula(StoredText? result, bool isZero)
    {
        if (result is not StoredText text)
        {
            sheet.Add(address, sheet.Store(Cell.UncomputedFormula));
        }
        else if (text.Length == 0)
        {
            formulas.AddEmptyString(address);
        }
        else if (isZero)
        {
            formulas.AddZero(new FilledCell(address, text));
        }
        else
        {
            formulas.MarkComputed();
            sheet.Add(address, text);
        }
    }

    private StoredText StoreValue(string? type, string value, CellFormat format) => type switch
    {
        null or "" or "n" => StoreNumber(value, format),
        "s" => StoreShared(value),
        "b" when value is "1" or "true" or "TRUE" => sheet.Store("TRUE"),
        "b" when value is "0" or "false" or "FALSE" => sheet.Store("FALSE"),
        "d" => sheet.StoreEscaped(Dates.FromIso(value)),
        "e" => sheet.StoreEscaped(value),
        _ => throw Damaged($"{NumberParser.Quote(value)} is no value of the cell's type {NumberParser.Quote(type)}"),
    };

    private StoredText StoreShared(string value)
    {
        if (!int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out int index) || index >= book.SharedStrings.Count)
        {
            throw Damaged("the text of this cell is missing from the workbook");
        }

        if (!sharedTexts.TryGetValue(index, out StoredText text))
        {
            text = sheet.StoreEscaped(book.SharedStrings[index]);
            sharedTexts.Add(index, text);
        }

        return text;
    }

    /// <summary>Cells hold doubles. Each is taken at its shortest decimal, which is what was typed, or in a table as it is shown.</summary>
    private StoredText StoreNumber(string value, CellFormat format)
    {
        if (!double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) || !double.IsFinite(number))
        {
            // NaN and the like, which are refused where the cell is used.
            return sheet.StoreEscaped(value);
        }

        if (source.IsTable)
        {
            number = StoredCell.AsShown(number);
        }

        switch (format.Kind)
        {
            case FormatKind.Code when double.IsInteger(number) && number is >= 0 and < LargestCode:
                return sheet.Store(((long)number).ToString(CultureInfo.InvariantCulture).PadLeft(format.Digits, '0'));
            case FormatKind.Date or FormatKind.TimeOfDay or FormatKind.Duration
                when Dates.FromSerial(number, format.Kind, book.CountsDaysFrom1904) is string date:
                return sheet.Store(date);
        }

        Span<char> digits = stackalloc char[LongestNumber];
        number.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        digits.Replace('.', sheet.DecimalMark);
        return sheet.Store(digits[..length]);
    }

    private InputException Damaged(string cause) => source.Error(address.Row, address.Column, $"{cause}; save the workbook again");
}
