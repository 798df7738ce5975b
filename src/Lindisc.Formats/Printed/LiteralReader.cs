using System.Buffers;
using System.Text;
using Lindisc.Formats.Text;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Formats.Printed;

/// <summary>
/// Reads the brackets of a literal: nested lists or tuples (JSON, Python, NumPy, Mathematica), rows in brackets one below another
/// (Sage, Magma, PARI), or one pair of brackets with rows ended by semicolons or line ends (MATLAB, Julia, PARI).
/// </summary>
internal sealed class LiteralReader(Printout printout, int start, int end)
{
    private static readonly SearchValues<byte> WordEnds = SearchValues.Create(" \t\r\n,;[]{}()|="u8);
    private readonly Source source = printout.Source;
    private readonly ReadOnlyMemory<byte> bytes = printout.Text.Bytes[..end];
    private readonly List<MatrixRow> rows = [];
    private readonly List<Range> words = [];
    private int at = start;
    private int columns;

    /// <summary>Whether the entries were one list, with no rows marked in it.</summary>
    public bool IsFlat { get; private set; }

    /// <summary>The offset of the first thing that was not read.</summary>
    public int Position => at;

    private ReadOnlySpan<byte> Rest => bytes.Span[at..];

    /// <summary>Whether a text starts with a bracket, or with R's "c(".</summary>
    public static bool Opens(ReadOnlySpan<byte> text) => text is [(byte)'[' or (byte)'{' or (byte)'(', ..] or [(byte)'c', (byte)'(', ..];

    /// <summary>Skips white space, comments and code fences.</summary>
    public static int SkipSpace(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length)
        {
            if (text[at] is (byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n')
            {
                at++;
            }
            else if (IsComment(text[at..]))
            {
                DecodedText.TakeLine(text, ref at);
            }
            else
            {
                break;
            }
        }

        return at;
    }

    /// <summary>Reads brackets that nothing may follow.</summary>
    public Matrix Read()
    {
        Matrix matrix = ReadBrackets();
        if (!Rest.IsEmpty)
        {
            throw Fault(at, $"{Names.Quote(Rest)} follows the closing bracket");
        }

        return matrix;
    }

    public Matrix ReadBrackets()
    {
        int first = at;
        byte closing = Open();
        if (Opens(Rest))
        {
            ReadRows(mayBeRuled: false);
            if (!Rest.StartsWith(closing))
            {
                bool ends = Rest is [] or [(byte)']' or (byte)'}' or (byte)')', ..];
                throw Unexpected(ends ? $"'{(char)closing}'" : "the next row, in brackets");
            }

            at++;
        }
        else if (IsFirstOfSeveral(closing))
        {
            at = first;
            ReadRows(mayBeRuled: true);
        }
        else
        {
            ReadSinglePair(first, closing);
        }

        at = SkipSpace(bytes.Span, at);
        source.RequireShape(rows.Count, columns);
        return new Matrix([.. rows], columns);
    }

    private static bool IsComment(ReadOnlySpan<byte> text) =>
        text[0] == '%' || text.StartsWith("//"u8) || Comments.IsAtStartOf(text, (byte)' ');

    /// <summary>Moves past an opening bracket, and returns the one that will close it.</summary>
    private byte Open()
    {
        if (Rest[0] == 'c')
        {
            at++;
        }

        byte closing = Rest[0] switch
        {
            (byte)'[' => (byte)']',
            (byte)'{' => (byte)'}',
            _ => (byte)')',
        };
        at = SkipSpace(bytes.Span, at + 1);
        return closing;
    }

    /// <summary>Whether another row follows the open one, with no brackets around them both.</summary>
    private bool IsFirstOfSeveral(byte closing)
    {
        int length = Rest.IndexOf(closing);
        ReadOnlySpan<byte> after = Rest[(length + 1)..].TrimStart((byte)',');
        int gap = SkipSpace(after, 0);

        // On the same line, a further bracket may be an index or an argument.
        return length >= 0 && after[..gap].ContainsAny((byte)'\n', (byte)'\r') && Opens(after[gap..]);
    }

    private void ReadRows(bool mayBeRuled)
    {
        while (Opens(Rest))
        {
            if (mayBeRuled && RuleLength() is int length)
            {
                at += length;
            }
            else
            {
                byte closing = Open();
                ReadList(closing, linesAreRows: false, named: false);
            }

            at = SkipSpace(bytes.Span, at);
            if (Rest is [(byte)',' or (byte)';', ..])
            {
                at = SkipSpace(bytes.Span, at + 1);
            }
        }
    }

    /// <summary>The length of the "[---+--]" with which Sage subdivides a matrix, if that is next.</summary>
    private int? RuleLength()
    {
        int dashes = Rest[1..].IndexOfAnyExcept((byte)'-', (byte)'+');
        bool isRule = dashes > 0 && Rest[dashes + 1] == ']' && Rest[..(dashes + 1)].Contains((byte)'-');
        return isRule ? dashes + 2 : null;
    }

    private void ReadSinglePair(int first, byte closing)
    {
        // NumPy wraps a long vector over lines, where MATLAB would mean rows.
        bool semicolons = Rest.TrimEnd(" \t\r\n;"u8).Contains((byte)';');
        ReadList(closing, linesAreRows: semicolons || source.Purpose != Purpose.Vector, named: bytes.Span[first] == 'c');
        IsFlat = rows.Count == 1;
        if (rows.Count > 1 && !bytes.Span[first..].Contains((byte)';'))
        {
            source.Note($"took the {rows.Count} lines in the brackets as rows; if they are one row, put it on one line");
        }
    }

    private void ReadList(byte closing, bool linesAreRows, bool named)
    {
        ReadOnlySpan<byte> all = bytes.Span;
        int before = rows.Count;
        bool afterComma = false;

        // Three dots continue a line in MATLAB, but NumPy prints them for entries that it leaves out.
        bool isMatlab = linesAreRows && Rest.Contains((byte)';');
        while (true)
        {
            int next = SkipSpace(all, at);
            if (linesAreRows && !afterComma && all[at..next].ContainsAny((byte)'\n', (byte)'\r') && all[next..] is not [(byte)',', ..])
            {
                EndRow();
            }

            at = next;
            switch (all[at..])
            {
                case [(byte)',', ..] when afterComma || words.Count == 0:
                    throw Fault(at, "the value before this comma is missing; fill it in");
                case [(byte)',', ..]:
                    afterComma = true;
                    at++;
                    break;
                case [(byte)';', (byte)';', ..] when !all[at..].TrimStart("; \r\n"u8).StartsWith(closing):
                    throw Fault(at, "';;' joins columns in Julia, and cannot be read; write the matrix row by row");
                case [(byte)';', ..] when linesAreRows:
                    EndRow();
                    afterComma = false;
                    at++;
                    break;
                case [(byte)'|', ..] when words.Count > 0:
                    // Sage's line between columns.
                    at++;
                    break;
                case [(byte)'=', ..] when named && !afterComma && words.Count > 0:
                    // The word was the name of an entry, as in c(a = 1).
                    words.RemoveAt(words.Count - 1);
                    afterComma = true;
                    at++;
                    break;
                case [var last, ..] when last == closing:
                    EndRow();
                    if (rows.Count == before)
                    {
                        throw Fault(at, "the brackets are empty");
                    }

                    at++;
                    return;
                case [(byte)'.', (byte)'.', (byte)'.', (byte)'\r' or (byte)'\n', ..] when isMatlab:
                    at += 3 + DecodedText.LineEnd(all[(at + 3)..]);
                    break;
                default:
                    TakeWord(closing);
                    afterComma = false;
                    break;
            }
        }
    }

    private void TakeWord(byte closing)
    {
        int length = WordLength(Rest);
        if (length == 0)
        {
            throw Unexpected($"a number or '{(char)closing}'");
        }

        // A constructor takes in its arguments, as in Fraction(1, 2). PARI puts a space before an exponent.
        ReadOnlySpan<byte> after = Rest[length..];
        if (after.StartsWith((byte)'('))
        {
            length += after.IndexOf((byte)')') + 1;
        }
        else if (after is [(byte)' ', (byte)'E', (byte)'-' or (>= (byte)'0' and <= (byte)'9'), ..])
        {
            length += 1 + WordLength(after[1..]);
        }

        words.Add(at..(at + length));
        at += length;
    }

    private static int WordLength(ReadOnlySpan<byte> text)
    {
        int end = text.IndexOfAny(WordEnds);
        return end < 0 ? text.Length : end;
    }

    private void EndRow()
    {
        if (words.Count == 0)
        {
            return;
        }

        RationalVectorBuilder row = new(words.Count);
        for (int k = 0; k < words.Count; k++)
        {
            row.Set(k, Number(k));
        }

        if (rows.Count > 0 && words.Count != columns)
        {
            throw Fault(words[0].Start.Value, $"row {rows.Count + 1} has {words.Count} entries, but the first has {columns}");
        }

        columns = words.Count;
        rows.Add(MatrixRow.Of(row.Build(source.Error)));
        words.Clear();
    }

    private WrittenNumber Number(int k)
    {
        ReadOnlySpan<byte> word = bytes.Span[words[k]];
        if (NumberParser.Parse(word, (byte)'.', out WrittenNumber number) == NumberFault.None)
        {
            return number;
        }

        string written = Encoding.UTF8.GetString(word);
        NumberFault fault = PrintedNumber.Parse(written, out number);
        if (fault != NumberFault.None)
        {
            throw Fault(words[k].Start.Value, $"row {rows.Count + 1}, entry {k + 1}: {PrintedNumber.Explain(fault, written)}");
        }

        return number;
    }

    private InputException Unexpected(string expected)
    {
        string word = Encoding.UTF8.GetString(Rest[..WordLength(Rest)]);
        return Fault(at, Abridgement.IsEllipsis(word) ? Abridgement.Explain(word) : $"expected {expected}");
    }

    private InputException Fault(int offset, string cause) => source.Error(printout.Text.LineAt(offset), null, cause);
}
