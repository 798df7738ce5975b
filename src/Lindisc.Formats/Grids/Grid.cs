using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Grids;

/// <summary>The offsets between which a cell's content lies in the text, and whether quotes stand around it.</summary>
internal readonly record struct CellContent(int Start, int End, bool Quoted);

/// <summary>
/// The cells of delimited text, or of a workbook's sheet that was turned into such text. They are served from the offsets that
/// <see cref="RecordSplitter"/> found. A CSV library would not do, since it hands out decoded cells one record at a time.
/// Here cells are needed by column, from several threads, and as offsets into the user's own bytes,
/// since output is those bytes with a few spliced in; and runs of blanks must separate too.
/// </summary>
internal sealed class Grid
{
    // The text is held as its array and its offset in that, which spares every cell a call of ReadOnlyMemory.Span.
    private readonly byte[] bytes;
    private readonly int origin;

    // These are as RecordSplitter describes them.
    private readonly int[] cellEnds;
    private readonly int[] recordStarts;
    private readonly int[] firstCells;
    private readonly HashSet<int> comments;

    public Grid(Source source, DecodedText text, byte separator, bool isWorkbook = false)
    {
        Source = source;
        Text = text;
        Separator = separator;
        IsWorkbook = isWorkbook;

        bool isArray = MemoryMarshal.TryGetArray(text.Bytes, out ArraySegment<byte> segment);
        Debug.Assert(isArray, "Every input is read into an array.");
        bytes = segment.Array ?? [];
        origin = segment.Offset;

        RecordSplitter split = RecordSplitter.Split(source, text, separator, isWorkbook);
        cellEnds = split.CellEnds;
        recordStarts = split.RecordStarts;
        firstCells = split.FirstCells;
        comments = split.CommentRecords;
        RecordCount = split.RecordCount;
    }

    public Source Source { get; }

    public DecodedText Text { get; }

    public byte Separator { get; }

    public bool IsWorkbook { get; }

    public int RecordCount { get; }

    /// <summary>
    /// A cell without its padding and outer quotes, and without the apostrophe that keeps a workbook's text from becoming a formula.
    /// It is empty past the end of the record.
    /// </summary>
    public ReadOnlySpan<byte> this[int record, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            CellContent content = Locate(record, column);
            ReadOnlySpan<byte> cell = bytes.AsSpan(origin + content.Start, content.End - content.Start);
            bool isGuarded = IsWorkbook && cell is [(byte)'\'', (byte)'=' or (byte)'+' or (byte)'-' or (byte)'@', ..];
            return isGuarded ? cell[1..] : cell;
        }
    }

    public int CellCount(int record) => firstCells[record + 1] - firstCells[record];

    /// <summary>The column after a record's last cell that is not empty.</summary>
    public int Extent(int record)
    {
        int extent = CellCount(record);
        while (extent > 0 && this[record, extent - 1].IsEmpty)
        {
            extent--;
        }

        return extent;
    }

    /// <summary>The column of a record's first cell that is not empty. There must be one.</summary>
    public int Indent(int record) => Enumerable.Range(0, Extent(record)).First(column => !this[record, column].IsEmpty);

    /// <summary>The number of cells in a record that are not empty.</summary>
    public int Filled(int record) => Enumerable.Range(0, Extent(record)).Count(column => !this[record, column].IsEmpty);

    public CellKind Kind(int record, int column) => Cell.Kind(this[record, column]);

    public bool OpensWithWord(int record) => Kind(record, Indent(record)) == CellKind.Word;

    /// <summary>The number of spaces with which a record's line starts.</summary>
    public int Margin(int record) => Text.Bytes.Span[recordStarts[record]..].IndexOfAnyExcept((byte)' ');

    /// <summary>How many bytes of blanks stand before a cell's text, inside its quotes or not.</summary>
    public int Padding(int record, int column)
    {
        CellContent content = Locate(record, column);
        if (content.Start == content.End)
        {
            return 0;
        }

        int cellStart = column == 0 ? recordStarts[record] : End(record, column - 1) + 1;
        int before = content.Start - cellStart;
        return content.Quoted ? before - 1 : before;
    }

    public bool IsComment(int record) => comments.Count > 0 && comments.Contains(record);

    /// <summary>The offset at which a record starts, or the text's length for the record after the last.</summary>
    public int Start(int record)
    {
        if (record >= RecordCount)
        {
            return Text.Bytes.Length;
        }

        // A comment's sign stands before its first cell.
        return IsComment(record) ? recordStarts[record] - 1 : recordStarts[record];
    }

    /// <summary>The offset of the separator or line end after a cell.</summary>
    public int End(int record, int column) => cellEnds[firstCells[record] + column];

    /// <summary>Where the content of a cell lies in the text. Past the end of the record it is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellContent Locate(int record, int column)
    {
        int cell = firstCells[record] + column;
        if (cell >= firstCells[record + 1])
        {
            return default;
        }

        int start = column == 0 ? recordStarts[record] : cellEnds[cell - 1] + 1;
        int end = cellEnds[cell];
        if (start == end || (IsPlainEdge(bytes[origin + start]) && IsPlainEdge(bytes[origin + end - 1])))
        {
            return new CellContent(start, end, Quoted: false);
        }

        return Unwrap(start, end);
    }

    public string String(int record, int column)
    {
        string text = Encoding.UTF8.GetString(this[record, column]);
        return Locate(record, column).Quoted ? text.Replace("\"\"", "\"", StringComparison.Ordinal) : text;
    }

    /// <summary>The line on which a record starts. In a workbook, its row.</summary>
    public int Line(int record) => IsWorkbook ? record + 1 : Text.LineAt(recordStarts[record]);

    public InputException Error(int record, int column, string cause) => Source.Error(Line(record), column + 1, cause);

    /// <summary>Whether a byte surely is no quote and no part of a blank. In ASCII, tab and space come before the quote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlainEdge(byte edge) => edge is > (byte)'"' and < 128;

    /// <summary>Drops a cell's padding, its quotes, and the padding inside those.</summary>
    private CellContent Unwrap(int start, int end)
    {
        Trim(ref start, ref end);
        bool quoted = end - start >= 2 && bytes[origin + start] == '"' && bytes[origin + end - 1] == '"';
        if (quoted)
        {
            start++;
            end--;
            Trim(ref start, ref end);
        }

        return new CellContent(start, end, quoted);
    }

    /// <summary>Drops spaces, tabs and no-break spaces, which are the two bytes C2 A0.</summary>
    private void Trim(ref int start, ref int end)
    {
        while (bytes.AsSpan(origin + start, end - start) is [(byte)' ' or (byte)'\t', ..] or [0xC2, 0xA0, ..])
        {
            start += bytes[origin + start] == 0xC2 ? 2 : 1;
        }

        while (bytes.AsSpan(origin + start, end - start) is [.., (byte)' ' or (byte)'\t'] or [.., 0xC2, 0xA0])
        {
            end -= bytes[origin + end - 1] == 0xA0 ? 2 : 1;
        }
    }
}
