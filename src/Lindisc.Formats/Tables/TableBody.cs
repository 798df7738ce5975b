using Lindisc.Formats.Sheets;
using Lindisc.Formats.Text;
using Lindisc.Numbers;
using Lindisc.Tables.Sums;

namespace Lindisc.Formats.Tables;

/// <summary>
/// The rectangle of a sheet in which a table's figures lie. Its cells are numbered row after row. A cell holds a <i>figure</i> if it holds
/// a number that is to be rounded. Everything else, such as a mark, a blank or a text, is copied.
/// </summary>
internal sealed class TableBody
{
    private readonly byte[] decimals;

    /// <param name="sheet">The sheet.</param>
    /// <param name="columns">The columns of the sheet's body that can hold figures.</param>
    /// <param name="isChosen">Whether a row and a place among those columns is to be rounded, if it holds a number.</param>
    public TableBody(Sheet sheet, int[] columns, Func<int, int, bool> isChosen)
    {
        Sheet = sheet;
        Columns = columns;
        long count = (long)Height * Width;
        if (count > Limits.TableCells)
        {
            throw sheet.Grid.Source.Error($"{Height:N0} × {Width:N0} cells are past the limit of {Limits.TableCells:N0}");
        }

        decimals = new byte[count];
        RationalVectorBuilder builder = new(decimals.Length);
        Chunks.Run(Height, Width, (from, to) =>
        {
            for (int row = from; row < to; row++)
            {
                for (int column = 0; column < Width; column++)
                {
                    int cell = (row * Width) + column;
                    decimals[cell] = isChosen(row, column) ? Read(row, columns[column], builder, cell) : Figures.Absent;
                }
            }
        });
        Numbers = builder.Finish(sheet.Grid.Source.Error);
        sheet.NoteGuessedMark(columns[0], columns[^1] + 1 - columns[0]);
    }

    public Sheet Sheet { get; }

    public int[] Columns { get; }

    public int Height => Sheet.RowCount;

    public int Width => Columns.Length;

    /// <summary>The number in each cell. It means nothing where there is no figure.</summary>
    public RationalVector Numbers { get; }

    /// <summary>The same in floating point. Nothing may be left out after this is first used.</summary>
    public Figures Figures => field ??= new Figures(Numbers, decimals);

    public IEnumerable<int> FigureCells => Enumerable.Range(0, decimals.Length).Where(IsFigure);

    public bool IsFigure(int cell) => decimals[cell] != Figures.Absent;

    /// <summary>Whether a figure is written with decimals, or as a fraction.</summary>
    public bool HasDecimals(int cell) => decimals[cell] is not (0 or Figures.Absent);

    /// <summary>Has a number copied and not rounded.</summary>
    public void LeaveOut(int cell) => decimals[cell] = Figures.Absent;

    public ReadOnlySpan<byte> Text(int cell) => Sheet[cell / Width, Columns[cell % Width]];

    public int Record(int cell) => Sheet.Layout.Rows[cell / Width];

    public int GridColumn(int cell) => Sheet.Layout.FirstData + Columns[cell % Width];

    /// <summary>The cell at a place in the grid, or null if that lies outside.</summary>
    public int? CellAt(int record, int gridColumn)
    {
        int row = Sheet.Layout.Rows.BinarySearch(record);
        int column = Array.BinarySearch(Columns, gridColumn - Sheet.Layout.FirstData);
        return row >= 0 && column >= 0 ? (row * Width) + column : null;
    }

    public InputException Error(int cell, string cause) => Sheet.Error(cell / Width, Columns[cell % Width], cause);

    public InputException Refusal(int cell) => Sheet.Refusal(cell / Width, Columns[cell % Width]);

    /// <summary>Writes the sheet as text, with new figures that have at least so many decimals.</summary>
    public void Write(Stream stream, RationalVector figures, int leastDecimals) => Splicer.Write(Sheet, stream, splicer =>
    {
        foreach (int cell in FigureCells)
        {
            splicer.Replace(cell / Width, Columns[cell % Width], figures[cell], leastDecimals);
        }
    });

    /// <summary>Reads a cell into a builder, and returns its decimals as <see cref="Figures"/> takes them.</summary>
    private byte Read(int row, int column, RationalVectorBuilder builder, int cell)
    {
        ReadOnlySpan<byte> text = Sheet[row, column];
        if (!Sheet.TryRead(row, column, out WrittenNumber number))
        {
            return text.IsEmpty || !IsFaulty(text) ? Figures.Absent : throw Sheet.Refusal(row, column);
        }

        builder.Set(cell, number);
        if (!text.ContainsAny(Sheet.Style.Mark, (byte)'/') && number is { IsShort: true, Exponent: >= 0 })
        {
            return 0;
        }

        // The parser drops trailing zeros, which do tell to what digit a figure was rounded.
        ReadOnlySpan<byte> digits = Cell.WithoutPercent(text);
        int mark = digits.IndexOf(Sheet.Style.Mark);
        bool isPlain = mark >= 0 && !digits[(mark + 1)..].ContainsAnyExceptInRange((byte)'0', (byte)'9');
        int count = isPlain ? digits.Length - mark - 1 : number.IsShort ? Math.Max(0, -number.Exponent) : Figures.Exact;
        return text.Contains((byte)'/') ? Figures.Exact : (byte)Math.Min(count, Figures.Exact);
    }

    /// <summary>Whether a cell is meant as a plain number that cannot be read, as 1/0 is, or 1,5 among decimal points.</summary>
    private bool IsFaulty(ReadOnlySpan<byte> text) => Cell.Kind(text) switch
    {
        CellKind.Number => NumberParser.Parse(text, Sheet.Style.Mark, out _) != NumberFault.NotANumber
            || GroupedNumbers.Reads(Cell.WithoutPercent(text), Sheet.Style.Other),
        CellKind.Mark => System.Text.Ascii.Equals(text, Cell.UncomputedFormula),
        _ => false,
    };
}
