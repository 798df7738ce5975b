using System.Buffers;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>Where a <see cref="Worksheet"/> keeps a text. The default is the empty text.</summary>
internal readonly record struct StoredText(int Start, int Length);

internal readonly record struct FilledCell(CellAddress Address, StoredText Text);

/// <summary>The cells of one sheet that hold something, each as a field of CSV, and what a reader should be told about them.</summary>
internal sealed class Worksheet(Source source, Tab tab)
{
    private readonly ArrayBufferWriter<byte> texts = new();
    private int lastRow;
    private int lastColumn;
    private long textBytes;

    public string Name => tab.Name;

    public Tab Tab => tab;

    public char DecimalMark { get; } = source.Options.DecimalMark ?? '.';

    public byte Separator => DecimalMark == ',' ? (byte)';' : (byte)',';

    /// <summary>Row by row, after <see cref="Arrange"/>.</summary>
    public List<FilledCell> Cells { get; } = [];

    public HashSet<int> HiddenRows { get; } = [];

    /// <summary>By column number.</summary>
    public bool[] HiddenColumns { get; } = new bool[CellAddress.LastColumn + 1];

    /// <summary>What is known beyond the cells' texts. It is gathered only for a table, which may be written back.</summary>
    public SheetContents? Contents { get; } = source.IsTable ? new SheetContents(tab.Name) : null;

    /// <summary>Where the sheet's hyperlinks lead within the workbook, such as 'Table 1'!A1.</summary>
    public List<string> LinkTargets { get; } = [];

    /// <summary>The first formula whose stored 0 was read, though it may never have been computed.</summary>
    public CellAddress? DoubtfulZero { get; set; }

    /// <summary>The first cell under a merged one that held a different value.</summary>
    public CellAddress? CoveredValue { get; private set; }

    /// <summary>Keeps a field that needs no quotes and cannot become a formula.</summary>
    public StoredText Store(ReadOnlySpan<char> field)
    {
        RequireTextSize((long)texts.WrittenCount + field.Length);
        int start = texts.WrittenCount;
        Encoding.UTF8.GetBytes(field, texts);
        return new StoredText(start, texts.WrittenCount - start);
    }

    /// <summary>Keeps any text. Blanks alone count as nothing.</summary>
    public StoredText StoreEscaped(string text) => string.IsNullOrWhiteSpace(text) ? default : Store(Cell.Escape(text, Separator));

    public void Add(CellAddress address, StoredText text)
    {
        if (text.Length == 0)
        {
            return;
        }

        lastRow = Math.Max(lastRow, address.Row);
        lastColumn = Math.Max(lastColumn, address.Column);
        long span = (long)lastRow * lastColumn;
        if (span > Limits.WorkbookCells)
        {
            throw source.Error(address.Row, address.Column,
                $"with cell {address} the sheet spans {lastRow} × {lastColumn} cells, past the limit of {Limits.WorkbookCells}");
        }

        textBytes += text.Length;
        RequireTextSize(textBytes + span);
        Cells.Add(new FilledCell(address, text));
    }

    /// <summary>Puts the cells in order, and empties all but the first of each merged range.</summary>
    public void Arrange(List<CellRange> merged)
    {
        if (FirstOutOfOrder() is not null)
        {
            Cells.Sort((a, b) => a.Address.CompareTo(b.Address));
            if (FirstOutOfOrder() is CellAddress twice)
            {
                throw source.Error(twice.Row, twice.Column, $"the workbook holds two values for cell {twice}; save it again");
            }
        }

        long mergedCells = 0;
        foreach (CellRange range in merged.Distinct())
        {
            // Ranges that do not overlap fit into the sheet, which bounds the work here.
            long rows = Math.Max(0, Math.Min(range.Last.Row, lastRow) - range.First.Row + 1);
            long columns = Math.Max(0, Math.Min(range.Last.Column, lastColumn) - range.First.Column + 1);
            mergedCells += rows * columns;
            if (mergedCells > Limits.WorkbookCells)
            {
                throw new InvalidDataException("Merged ranges overlap.");
            }

            if (rows * columns > 0)
            {
                EmptyCovered(range);
            }
        }

        Cells.RemoveAll(cell => cell.Text.Length == 0);
    }

    /// <summary>Whether so many cells hold numbers, or errors and formulas that stand in their place.</summary>
    public bool HasNumbers(int count) => Cells.Where(IsMeantAsNumber).Skip(count - 1).Any();

    /// <summary>The rectangle from A1, so that records and fields have the numbers of the sheet's rows and columns.</summary>
    public byte[] ToCsv()
    {
        if (Cells.Count == 0)
        {
            return [];
        }

        int rows = Cells[^1].Address.Row;
        int columns = Cells.Max(cell => cell.Address.Column);
        byte[] csv = new byte[(rows * columns) + Cells.Sum(cell => cell.Text.Length)];
        byte separator = Separator;
        int written = 0;
        int next = 0;
        for (int row = 1; row <= rows; row++)
        {
            for (int column = 1; column <= columns; column++)
            {
                if (next < Cells.Count && Cells[next].Address == new CellAddress(row, column))
                {
                    ReadOnlySpan<byte> field = Bytes(Cells[next].Text);
                    field.CopyTo(csv.AsSpan(written));
                    written += field.Length;
                    next++;
                }

                csv[written] = column < columns ? separator : (byte)'\n';
                written++;
            }
        }

        Debug.Assert(next == Cells.Count, "The cells were arranged row by row, so each was met.");
        return csv;
    }

    /// <summary>A cell's text without the quotes around it.</summary>
    public string TextOf(FilledCell cell) => Encoding.UTF8.GetString(Bytes(cell.Text).Trim((byte)'"'));

    private ReadOnlySpan<byte> Bytes(StoredText text) => texts.WrittenSpan.Slice(text.Start, text.Length);

    public bool IsMeantAsNumber(FilledCell cell)
    {
        ReadOnlySpan<byte> field = Bytes(cell.Text).Trim((byte)'"');
        return Cell.Kind(field) == CellKind.Number || Cell.StartsWithError(field) || Ascii.Equals(field, Cell.UncomputedFormula);
    }

    private CellAddress? FirstOutOfOrder()
    {
        for (int k = 1; k < Cells.Count; k++)
        {
            if (Cells[k].Address.CompareTo(Cells[k - 1].Address) <= 0)
            {
                return Cells[k].Address;
            }
        }

        return null;
    }

    private void EmptyCovered(CellRange range)
    {
        StoredText shown = default;
        for (int row = range.First.Row; row <= Math.Min(range.Last.Row, lastRow); row++)
        {
            CellAddress end = new(row, range.Last.Column);
            int first = FirstFrom(new CellAddress(row, range.First.Column));
            for (int k = first; k < Cells.Count && Cells[k].Address.CompareTo(end) <= 0; k++)
            {
                FilledCell cell = Cells[k];
                if (cell.Address == range.First)
                {
                    shown = cell.Text;
                    continue;
                }

                if (cell.Text.Length > 0 && !Bytes(cell.Text).SequenceEqual(Bytes(shown)))
                {
                    CoveredValue ??= cell.Address;
                }

                Cells[k] = cell with { Text = default };
            }
        }
    }

    /// <summary>The index of the first cell at or after a place.</summary>
    private int FirstFrom(CellAddress address)
    {
        int index = CollectionsMarshal.AsSpan(Cells).BinarySearch(new Sought(address));
        return index >= 0 ? index : ~index;
    }

    private void RequireTextSize(long bytes)
    {
        if (bytes > Limits.FileBytes)
        {
            throw source.Error($"as text, the sheet is past the limit of {Limits.FileBytes >> 20} MiB");
        }
    }

    private readonly struct Sought(CellAddress address) : IComparable<FilledCell>
    {
        public int CompareTo(FilledCell other) => address.CompareTo(other.Address);
    }
}
