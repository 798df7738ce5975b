using System.Diagnostics;
using System.Globalization;
using System.Text;
using Lindisc.Formats.Text;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Formats.MatrixMarket;

/// <summary>
/// Reads real Matrix Market files of any layout, field and symmetry. Entries are listed with the place of their text, sorted
/// into rows, and only then converted, so that memory follows the entries and not the shape.
/// </summary>
internal sealed class MatrixMarketReader(Source source, DecodedText text)
{
    /// <summary>One more than any line may have, so that a word too many is seen.</summary>
    private const int MostWords = 4;

    /// <summary>A size so long is far past every limit, and is not parsed.</summary>
    private const int OverlongSize = 40;

    private readonly List<Entry> entries = [];

    /// <summary>Whether the file lists every value, column after column, and not some with their coordinates.</summary>
    private bool isArray;

    /// <summary>Whether the file has coordinates only, and each value is 1.</summary>
    private bool isPattern;
    private bool isInteger;

    /// <summary>Whether an entry off the diagonal also stands for its mirror image.</summary>
    private bool isMirrored;

    /// <summary>Whether the mirror image has the other sign.</summary>
    private bool isSkew;
    private int rowCount;
    private int columnCount;

    /// <summary>The offset of the next line.</summary>
    private int offset;

    /// <summary>The number of the line that was read last.</summary>
    private int line;

    /// <summary>The offset of the banner's line, which may stand below blank lines and comments.</summary>
    public static int? FindBanner(DecodedText text)
    {
        ReadOnlySpan<byte> all = text.Bytes.Span;
        ReadOnlySpan<byte> name = "MatrixMarket"u8;
        int next = 0;
        while (all[next..].TrimStart(" \t\r\n"u8) is [(byte)'%' or (byte)'#' or (byte)'`', ..] rest)
        {
            int start = all.Length - rest.Length;
            next = start;
            ReadOnlySpan<byte> comment = DecodedText.TakeLine(all, ref next).TrimStart((byte)'%');
            if (comment.Length >= name.Length && Ascii.EqualsIgnoreCase(comment[..name.Length], name))
            {
                return start;
            }
        }

        return null;
    }

    public Matrix Read(int banner)
    {
        offset = banner;
        line = text.LineAt(banner);
        ReadBanner();
        long declared = ReadShape();
        ReadEntries(declared);
        return Build();
    }

    private static WrittenNumber Negate(WrittenNumber number) =>
        number.IsShort ? new(-number.Mantissa, number.Exponent) : new(-number.Value);

    private void ReadBanner()
    {
        string banner = Encoding.UTF8.GetString(DecodedText.TakeLine(text.Bytes.Span, ref offset));
        string[] words = banner.ToLowerInvariant().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        if (words is not [_, "matrix", string layout, string field, string symmetry])
        {
            throw BadBanner(words);
        }

        isArray = layout == "array";
        isPattern = field == "pattern";
        isInteger = field is "integer" or "unsigned-integer";
        isMirrored = symmetry is "symmetric" or "skew-symmetric" or "hermitian";
        isSkew = symmetry == "skew-symmetric";

        bool knowsLayout = isArray || layout == "coordinate";
        bool knowsField = isInteger || field is "real" or "double" || (isPattern && !isArray);
        bool knowsSymmetry = isMirrored || symmetry == "general";
        if (!knowsLayout || !knowsField || !knowsSymmetry)
        {
            throw BadBanner(words);
        }
    }

    private InputException BadBanner(string[] words)
    {
        if (words.Contains("complex"))
        {
            return Error("the matrix is complex, and only real ones can be used");
        }

        return Error("expected '%%MatrixMarket matrix', then coordinate or array, real, integer or pattern, " +
            "and general, symmetric or skew-symmetric");
    }

    /// <summary>Returns the number of entries to come.</summary>
    private long ReadShape()
    {
        Span<Range> words = stackalloc Range[MostWords];
        int found = NextLine(words);
        if (found != (isArray ? 2 : 3))
        {
            throw BadShape();
        }

        BigInteger rows = ParseSize(words[0]);
        BigInteger columns = ParseSize(words[1]);
        BigInteger? listed = isArray ? null : ParseSize(words[2]);
        source.RequireShape(rows, columns);
        rowCount = (int)rows;
        columnCount = (int)columns;
        if (isMirrored && rowCount != columnCount)
        {
            throw Error("a symmetric matrix must be square");
        }

        if (listed is not null)
        {
            return long.CreateSaturating(listed.Value);
        }

        if (!isMirrored)
        {
            return (long)rowCount * columnCount;
        }

        long belowDiagonal = rowCount * (rowCount - 1L) / 2;
        return isSkew ? belowDiagonal : belowDiagonal + rowCount;
    }

    private BigInteger ParseSize(Range place)
    {
        ReadOnlySpan<byte> word = text.Bytes.Span[place];
        if (word.Length >= OverlongSize
            || !BigInteger.TryParse(Encoding.UTF8.GetString(word), NumberStyles.None, CultureInfo.InvariantCulture, out BigInteger size))
        {
            throw BadShape();
        }

        return size;
    }

    private InputException BadShape() => Error($"expected the numbers of {(isArray ? "rows and columns" : "rows, columns and entries")}");

    private void ReadEntries(long declared)
    {
        (int wordCount, string description) = EntryForm();
        Span<Range> words = stackalloc Range[MostWords];
        long count = 0;

        // The place of an array's next value.
        int column = 0;
        int row = FirstListedRow(column);
        while (NextLine(words) is int found and > 0)
        {
            if (count == declared)
            {
                throw Error($"there are more entries than the {declared} that were declared");
            }

            if (found != wordCount)
            {
                throw Error($"expected {description}");
            }

            if (isArray)
            {
                Add(row, column, words[0]);
                row++;
                if (row == rowCount)
                {
                    column++;
                    row = FirstListedRow(column);
                }
            }
            else
            {
                int i = ParseIndex(words[0], place: 1, "row", rowCount);
                int j = ParseIndex(words[1], place: 2, "column", columnCount);
                Add(i, j, isPattern ? default : words[2]);
            }

            count++;
        }

        if (count < declared)
        {
            throw Error($"the file ends after {count} of its {declared} entries");
        }
    }

    private (int WordCount, string Description) EntryForm()
    {
        if (isArray)
        {
            return (1, "one number");
        }

        return isPattern ? (2, "a row and a column") : (3, "a row, a column and a number");
    }

    /// <summary>A symmetric array lists its lower triangle, and a skew-symmetric one does so without the diagonal.</summary>
    private int FirstListedRow(int column)
    {
        if (!isMirrored)
        {
            return 0;
        }

        return isSkew ? column + 1 : column;
    }

    /// <summary>Finds the words of the next line that is no comment, as many as fit, and counts them. Zero at the end.</summary>
    private int NextLine(Span<Range> words)
    {
        ReadOnlySpan<byte> all = text.Bytes.Span;
        int count = 0;
        while (count == 0 && offset < all.Length)
        {
            int start = offset;
            line++;
            ReadOnlySpan<byte> content = DecodedText.TakeLine(all, ref offset);
            for (int at = 0; at < content.Length && count < words.Length && content[at] != '%'; at++)
            {
                int first = at;
                while (at < content.Length && content[at] is not ((byte)' ' or (byte)'\t'))
                {
                    at++;
                }

                if (at > first)
                {
                    words[count] = (start + first)..(start + at);
                    count++;
                }
            }
        }

        return count;
    }

    /// <summary>Turns an index from 1 into one from 0.</summary>
    private int ParseIndex(Range word, int place, string noun, int count)
    {
        bool isWhole = int.TryParse(text.Bytes.Span[word], NumberStyles.None, CultureInfo.InvariantCulture, out int index);
        if (!isWhole || index < 1 || index > count)
        {
            throw source.Error(line, place, $"{Names.Quote(text.Bytes.Span[word])} is not a {noun} from 1 to {count}");
        }

        return index - 1;
    }

    private void Add(int row, int column, Range word)
    {
        Debug.Assert(row < rowCount && column < columnCount, "An entry lies inside the declared shape.");
        Entry entry = new(row, column, word, line, Negated: false);
        WrittenNumber number = Value(entry);
        bool isZero = number.IsShort ? number.Mantissa == 0 : number.Value.Sign == 0;
        bool isWhole = number.IsShort ? number.Exponent >= 0 : number.Value.IsInteger;
        if (isInteger && !isWhole)
        {
            throw Error($"{Names.Quote(text.Bytes.Span[word])} is not whole, though the file declares integers");
        }

        if (isSkew && row == column && !isZero)
        {
            throw Error("a skew-symmetric matrix has only zeros on its diagonal");
        }

        // A zero with coordinates is kept, so that a duplicate of it is found.
        if (isArray && isZero)
        {
            return;
        }

        entries.Add(entry);
        if (isMirrored && row != column)
        {
            entries.Add(new Entry(column, row, word, line, Negated: isSkew));
        }
    }

    private WrittenNumber Value(Entry entry)
    {
        ReadOnlySpan<byte> word = isPattern ? "1"u8 : text.Bytes.Span[entry.Word];
        NumberFault fault = NumberParser.Parse(word, (byte)'.', out WrittenNumber number);
        if (fault != NumberFault.None)
        {
            throw source.Error(entry.Line, isArray ? 1 : 3, NumberParser.Explain(fault, Encoding.UTF8.GetString(word)));
        }

        return entry.Negated ? Negate(number) : number;
    }

    private Matrix Build()
    {
        // A key has the row in its high half and the column in its low one, so plain numbers are sorted, with no comparer.
        long[] keys = new long[entries.Count];
        int[] order = new int[keys.Length];
        for (int k = 0; k < keys.Length; k++)
        {
            keys[k] = ((long)entries[k].Row << 32) + entries[k].Column;
            order[k] = k;
        }

        Array.Sort(keys, order);
        MatrixRow[] rows = new MatrixRow[rowCount];
        Array.Fill(rows, new MatrixRow(RationalVector.Over<long>([], 1), []));
        int start = 0;
        while (start < keys.Length)
        {
            long row = keys[start] >> 32;
            int end = start + 1;
            while (end < keys.Length && keys[end] >> 32 == row)
            {
                end++;
            }

            rows[row] = BuildRow(order.AsSpan(start..end));
            start = end;
        }

        return new Matrix(rows, columnCount);
    }

    private MatrixRow BuildRow(ReadOnlySpan<int> order)
    {
        RationalVectorBuilder values = new(order.Length);
        int[] columns = new int[order.Length];
        for (int k = 0; k < order.Length; k++)
        {
            Entry entry = entries[order[k]];
            columns[k] = entry.Column;
            values.Set(k, Value(entry));
            if (k > 0 && columns[k - 1] == entry.Column)
            {
                throw Duplicate(entry, entries[order[k - 1]]);
            }
        }

        RationalVector built = values.Build(source.Error);
        return columns.Length == columnCount ? MatrixRow.Of(built) : new MatrixRow(built, columns);
    }

    private InputException Duplicate(Entry entry, Entry other)
    {
        int earlier = Math.Min(entry.Line, other.Line);
        int later = Math.Max(entry.Line, other.Line);
        string mirror = isMirrored ? ", or its mirror image was" : "";
        return source.Error(later, null,
            $"entry ({entry.Row + 1}, {entry.Column + 1}) was given on line {earlier} already{mirror}; add up duplicates first");
    }

    private InputException Error(string cause) => source.Error(line, null, cause);

    /// <summary>A place in the matrix, from 0, and where its value stands in the text.</summary>
    private readonly record struct Entry(int Row, int Column, Range Word, int Line, bool Negated);
}
