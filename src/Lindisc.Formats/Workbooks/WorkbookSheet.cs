using System.Text;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>
/// One sheet of a workbook. Its values become CSV, a record for each row, so that they are read like any other text. Its styles and
/// formulas are known only if the source is a table. Records and columns count from 0, as in the grid.
/// </summary>
internal sealed class WorkbookSheet
{
    private readonly Book book;
    private readonly Tab tab;
    private readonly SheetContents? contents;

    private WorkbookSheet(Source source, Package package)
    {
        book = new Book(source, package);
        Worksheet sheet = SheetChoice.Read(source, book);
        tab = sheet.Tab;
        contents = sheet.Contents;
        WorksheetNotes.Give(source, sheet);
        byte[] text = sheet.ToCsv();

        // Excel takes CSV for UTF-8 only if it has the mark.
        byte[] byteOrderMark = Ascii.IsValid(text) ? [] : Encoding.UTF8.GetPreamble();
        Grid = new Grid(source, new DecodedText(text, byteOrderMark, null), sheet.Separator, isWorkbook: true);
    }

    public Grid Grid { get; }

    /// <summary>The cells whose formulas only add and subtract cells of this sheet. Their stored values may be out of date.</summary>
    public IReadOnlyList<SumFormula> SumFormulas => field ??= contents is null ? [] : new SumFormulaFinder(Grid, contents).Find();

    public static WorkbookSheet Read(Source source) => Workbook.Open(source, package => new WorkbookSheet(source, package));

    /// <summary>Whether a cell holds a number that is shown as a percentage. The grid has 0.529 for 52.9%.</summary>
    public bool IsPercent(int record, int column) => At(record, column) is { Kind: StoredKind.Number, Format.Kind: FormatKind.Percent };

    /// <summary>The level by which a cell's style indents it.</summary>
    public int Indent(int record, int column) => At(record, column).Format.Indent;

    /// <summary>Writes the workbook with new values in some cells of this sheet, and in the formulas that depend on those.</summary>
    public void Write(Stream stream, IEnumerable<(int Record, int Column, Rational Value)> values)
    {
        SheetContents known = contents ?? throw new InvalidOperationException("Only a sheet that was read as a table can be written.");
        NewValues news = new(Grid, known);
        foreach ((int record, int column, Rational value) in values)
        {
            news.Give(new CellAddress(record + 1, column + 1), value);
        }

        // A fault of the target stream says nothing about the workbook, so the stream is written outside of Open.
        Source source = Grid.Source;
        using MemoryStream zip = Workbook.Open(source, package => new WorkbookWriter(source, package, book, tab, known).Write(news));
        zip.WriteTo(stream);
    }

    private StoredCell At(int record, int column) => contents?[new CellAddress(record + 1, column + 1)] ?? default;
}
