using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Grids;

/// <summary>Cuts delimited text into records and cells as RFC 4180 says. It copies no text, and keeps four bytes a cell.</summary>
internal sealed class RecordSplitter
{
    /// <summary>Lines are counted before rows are known, and a file may have a blank line after each row.</summary>
    private const int LinesPerRow = 2;

    private readonly Source source;
    private readonly DecodedText decoded;
    private readonly byte separator;
    private readonly bool isWorkbook;
    private int cellCount;

    private RecordSplitter(Source source, DecodedText decoded, byte separator, bool isWorkbook)
    {
        this.source = source;
        this.decoded = decoded;
        this.separator = separator;
        this.isWorkbook = isWorkbook;

        ReadOnlySpan<byte> text = decoded.Bytes.Span;
        int lines = decoded.LineAt(text.Length);
        if (lines > LinesPerRow * Limits.Side)
        {
            throw source.Error($"{lines} lines are past the limit of {Limits.Side} rows");
        }

        // Every cell ends at a separator or with its line.
        int mostCells = lines + text.Count(separator);
        if (SplitsAtBlanks)
        {
            mostCells += text.Count((byte)'\t');
        }

        CellEnds = GC.AllocateUninitializedArray<int>(mostCells);
        RecordStarts = new int[lines];
        FirstCells = new int[lines + 1];
    }

    /// <summary>For every cell, record after record, the offset of the separator or line end after it.</summary>
    public int[] CellEnds { get; }

    /// <summary>For each record, the offset of its first cell. In a comment, that is the offset after the sign.</summary>
    public int[] RecordStarts { get; }

    /// <summary>For each record, and for the one after the last, the index in <see cref="CellEnds"/> of its first cell.</summary>
    public int[] FirstCells { get; }

    /// <summary>The records that are comments. They are split too, since one may turn out to be a header or a row.</summary>
    public HashSet<int> CommentRecords { get; } = [];

    public int RecordCount { get; private set; }

    private bool SplitsAtBlanks => separator == ' ';

    public static RecordSplitter Split(Source source, DecodedText text, byte separator, bool isWorkbook)
    {
        RecordSplitter splitter = new(source, text, separator, isWorkbook);
        splitter.SplitRecords(text.Bytes.Span);
        return splitter;
    }

    /// <summary>A bit for each byte of a block, set where it has the value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Matches(Vector128<byte> block, byte value) =>
        Vector128.Equals(block, Vector128.Create(value)).ExtractMostSignificantBits();

    private void SplitRecords(ReadOnlySpan<byte> text)
    {
        int at = 0;
        while (at < text.Length)
        {
            int indent = SkipBlanks(text, at);
            bool declaresSeparator = at == 0 && text.StartsWith("sep="u8);
            bool isComment = !isWorkbook && (declaresSeparator || Comments.IsAtStartOf(text[indent..], separator));
            if (isComment)
            {
                CommentRecords.Add(RecordCount);
                at = indent + 1;
            }

            RecordStarts[RecordCount] = at;
            bool mayBePlain = !isComment && !SplitsAtBlanks;
            if (!mayBePlain || !TrySplitPlainLine(text, ref at))
            {
                at = SplitAnyRecord(text, at, readsQuotes: !isComment);
            }

            Debug.Assert(cellCount > FirstCells[RecordCount], "Even a blank line has a cell.");
            RecordCount++;
            FirstCells[RecordCount] = cellCount;
        }
    }

    /// <summary>
    /// Splits a line that has no quote, sixteen bytes at a time, and moves on to the next. It fails, and leaves the offset as it was, at a
    /// quote or too near the end of the text. Most of a large file goes through here, which is why it works on bit masks.
    /// </summary>
    private bool TrySplitPlainLine(ReadOnlySpan<byte> text, ref int at)
    {
        int[] cellEnds = CellEnds;
        int count = cellCount;
        for (int start = at; start + Vector128<byte>.Count <= text.Length; start += Vector128<byte>.Count)
        {
            Vector128<byte> block = Vector128.Create(text[start..]);
            uint stops = Matches(block, (byte)'\n') | Matches(block, (byte)'\r') | Matches(block, (byte)'"');

            // The bits below the first stop, or all of them if there is none.
            uint beforeStop = (stops - 1) & ~stops;
            for (uint separators = Matches(block, separator) & beforeStop; separators != 0; separators &= separators - 1)
            {
                cellEnds[count++] = start + BitOperations.TrailingZeroCount(separators);
            }

            if (stops != 0)
            {
                int end = start + BitOperations.TrailingZeroCount(stops);
                if (text[end] == '"')
                {
                    return false;
                }

                cellEnds[count] = end;
                cellCount = count + 1;
                at = end + DecodedText.LineEnd(text[end..]);
                return true;
            }
        }

        return false;
    }

    /// <summary>Splits a record cell by cell, and returns the offset of the next.</summary>
    private int SplitAnyRecord(ReadOnlySpan<byte> text, int at, bool readsQuotes)
    {
        bool splitsAtBlanks = SplitsAtBlanks;
        while (true)
        {
            at = SkipBlanks(text, at);
            if (readsQuotes && at < text.Length && text[at] == '"')
            {
                at = SkipQuoted(text, at);
            }

            int length = splitsAtBlanks ? text[at..].IndexOfAny(" \t\r\n"u8) : text[at..].IndexOfAny(separator, (byte)'\n', (byte)'\r');
            int end = length < 0 ? text.Length : at + length;
            CellEnds[cellCount] = end;
            cellCount++;

            // Where blanks separate, those at the end of a line start no further cell.
            int next = splitsAtBlanks ? SkipBlanks(text, end) : end;
            if (next == text.Length || text[next] is (byte)'\n' or (byte)'\r')
            {
                return next + DecodedText.LineEnd(text[next..]);
            }

            at = end + 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SkipBlanks(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && separator != '\t')))
        {
            at++;
        }

        return at;
    }

    /// <summary>The offset after the quote that closes the one at the start.</summary>
    private int SkipQuoted(ReadOnlySpan<byte> text, int start)
    {
        // A doubled quote is passed as one that closes and one that opens again.
        int at = start;
        do
        {
            int length = text[(at + 1)..].IndexOf((byte)'"');
            if (length < 0)
            {
                throw UnclosedQuote();
            }

            at += length + 2;
        }
        while (at < text.Length && text[at] == '"');

        // A stray quote must not swallow the rows down to the next one, so a cell of several lines must end with its quote.
        int next = SkipBlanks(text, at);
        bool endsCell = next == text.Length || text[next] == separator || text[next] is (byte)'\n' or (byte)'\r'
            || (SplitsAtBlanks && next > at);
        if (!endsCell && text[start..at].ContainsAny((byte)'\n', (byte)'\r'))
        {
            throw UnclosedQuote();
        }

        return at;
    }

    private InputException UnclosedQuote()
    {
        int line = isWorkbook ? RecordCount + 1 : decoded.LineAt(RecordStarts[RecordCount]);
        int column = cellCount - FirstCells[RecordCount] + 1;
        return source.Error(line, column, "the quote that opens this cell is not closed");
    }
}
