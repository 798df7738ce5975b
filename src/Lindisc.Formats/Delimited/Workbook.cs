using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Lindisc.Numbers;

namespace Lindisc.Formats.Delimited;

/// <summary>
/// Turns one sheet of an .xlsx workbook into CSV, a record for each row, so that it is read and written like any other text.
/// Cells hold doubles, and each is taken at its shortest decimal, which is what was typed.
/// </summary>
internal static class Workbook
{
    public static bool Matches(Source source) => source.Bytes.Span.StartsWith("PK\x03\x04"u8);

    public static Grid Read(Source source)
    {
        char mark = source.Options.DecimalMark ?? '.', separator = mark == ',' ? ';' : ',';
        byte[] text;
        try
        {
            using MemoryStream file = new(source.Bytes.ToArray());
            RequireSize(source, file);
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(file);
            text = ChooseSheet(source, reader, separator, mark);
        }
        catch (Exception fault) when (fault is not (InputException or OutOfMemoryException))
        {
            // The library has no one exception for a damaged file.
            throw source.Error("this is a zip file, but no readable .xlsx workbook; save it again as .xlsx or CSV");
        }

        // Excel takes CSV for UTF-8 only if it has the mark.
        byte[] byteOrderMark = Ascii.IsValid(text) ? [] : Encoding.UTF8.GetPreamble();
        return new Grid(source, new DecodedText(text, byteOrderMark, null), (byte)separator, isWorkbook: true);
    }

    private static void RequireSize(Source source, MemoryStream file)
    {
        using (ZipArchive archive = new(file, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > Limits.WorkbookBytes)
            {
                throw source.Error($"unpacked, the workbook is past the limit of {Limits.WorkbookBytes >> 20} MiB; save the sheet as CSV");
            }
        }

        file.Position = 0;
    }

    /// <summary>The sheet that was asked for, or else the first visible one with numbers, or else the first with anything.</summary>
    private static byte[] ChooseSheet(Source source, IExcelDataReader reader, char separator, char mark)
    {
        List<string> names = [];
        List<int> visible = [];
        do
        {
            visible.AddRange(reader.VisibleState is null or "visible" ? [names.Count] : []);
            names.Add(reader.Name);
        }
        while (reader.NextResult());

        if (source.Options.Sheet is string asked)
        {
            int index = names.FindIndex(name => Names.Key(name) == Names.Key(asked));
            index = index < 0 && int.TryParse(asked, CultureInfo.InvariantCulture, out int number) && number <= names.Count
                ? number - 1
                : index;
            return index >= 0
                ? Convert(source, reader, index, separator, mark).Text
                : throw source.Error($"there is no sheet {NumberParser.Quote(asked)}; the sheets are {Names.List(names, 20)}");
        }

        (byte[] best, int chosen) = ([], 0);
        foreach (int index in visible)
        {
            (byte[] text, bool hasNumbers) = Convert(source, reader, index, separator, mark);
            (best, chosen) = hasNumbers || best.Length == 0 ? (text, index) : (best, chosen);
            if (hasNumbers)
            {
                break;
            }
        }

        if (names.Count > 1)
        {
            source.Note($"read the sheet {NumberParser.Quote(names[chosen])}, of {Names.List(names)} (--sheet overrides)");
        }

        return best;
    }

    private static (byte[] Text, bool HasNumbers) Convert(Source source, IExcelDataReader reader, int index, char separator, char mark)
    {
        reader.Reset();
        for (int k = 0; k < index; k++)
        {
            reader.NextResult();
        }

        if ((long)reader.RowCount * Math.Max(1, reader.FieldCount) > Limits.WorkbookCells)
        {
            throw source.Error($"the sheet spans {reader.RowCount} × {reader.FieldCount} cells, past the limit of {Limits.WorkbookCells}");
        }

        using MemoryStream text = new();
        using StreamWriter writer = new(text);
        int numbers = 0, filled = 0;
        while (reader.Read())
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                string cell = reader.GetValue(column) switch
                {
                    null => "",
                    double number => number.ToString(CultureInfo.InvariantCulture).Replace('.', mark),
                    bool truth => truth ? "TRUE" : "FALSE",
                    DateTime time => time.ToString(time.TimeOfDay == default ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
                    var other => Cell.Escape(System.Convert.ToString(other, CultureInfo.InvariantCulture)!, (byte)separator),
                };
                numbers += numbers < 2 && Cell.Kind(Encoding.UTF8.GetBytes(cell)) == CellKind.Number ? 1 : 0;
                filled |= cell.Length;
                writer.Write(cell);
                writer.Write(column + 1 < reader.FieldCount ? separator : '\n');
                if (text.Length > Limits.FileBytes)
                {
                    throw source.Error($"as text, the sheet is past the limit of {Limits.FileBytes >> 20} MiB");
                }
            }
        }

        writer.Flush();
        return (filled == 0 ? [] : text.ToArray(), numbers > 1);
    }
}
