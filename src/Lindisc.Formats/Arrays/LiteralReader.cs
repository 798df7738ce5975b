using System.Buffers;
using System.Text;
using Lindisc.Formats.Delimited;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Formats.Arrays;

/// <summary>
/// Reads a matrix as programs print it: nested lists (JSON, Python, NumPy, Mathematica), or one pair of brackets with rows
/// ended by semicolons or line ends (MATLAB, Julia). It may stand in an assignment, or in a call such as array(…).
/// </summary>
internal sealed class LiteralReader(Source source, DecodedText text)
{
    private const string Abridged = "'...' stands for entries that were not printed; save the whole matrix, for example with numpy.save";
    private readonly SearchValues<byte> wordEnds = SearchValues.Create(" \t\r\n,;[]{}"u8);
    private readonly List<MatrixRow> rows = [];
    private readonly List<Range> words = [];
    private int at, columns;

    private ReadOnlySpan<byte> Rest => text.Bytes.Span[at..];

    /// <summary>The offset of the opening bracket, if the text is a literal. A header such as "[kg],[m]" is not.</summary>
    public static int? Start(DecodedText text)
    {
        ReadOnlySpan<byte> all = text.Bytes.Span;
        int start = SkipSpace(all, 0);
        int length = all[start..Math.Min(all.Length, start + 80)].IndexOfAny((byte)'[', (byte)'{');
        ReadOnlySpan<byte> prefix = all.Slice(start, Math.Max(0, length)).TrimEnd(" \t\r\n"u8);
        if (length < 0 || prefix is not ([] or [.., (byte)'=' or (byte)'(']) || prefix.ContainsAny(",;"u8))
        {
            return null;
        }

        ReadOnlySpan<byte> inside = all[(start + length)..];
        ReadOnlySpan<byte> first = inside[SkipSpace(inside, 1)..];
        bool worded = first is [(byte)',' or >= (byte)'A', ..] and not [(byte)'[' or (byte)'{' or (byte)']' or (byte)'}' or 0xE2, ..];
        return worded && inside.TrimEnd(" \t\r\n;)"u8)[^1] is not ((byte)']' or (byte)'}') ? null : start + length;
    }

    public Matrix Read(int start)
    {
        at = start;
        byte closing = Open();
        if (Rest is [(byte)'[' or (byte)'{', ..])
        {
            while (Rest is [(byte)'[' or (byte)'{', ..])
            {
                ReadList(Open(), linesAreRows: false);
                at = SkipSpace(text.Bytes.Span, at);
                at = Rest is [(byte)',' or (byte)';', ..] ? SkipSpace(text.Bytes.Span, at + 1) : at;
                if (Rest is not ([] or [(byte)'[' or (byte)'{' or (byte)']' or (byte)'}', ..]))
                {
                    throw Fault(at, Rest.StartsWith("..."u8) ? Abridged : "expected the next row, in brackets");
                }
            }

            at = Rest is [var last, ..] && last == closing ? at + 1 : throw Fault(at, $"expected '{(char)closing}'");
        }
        else
        {
            // NumPy wraps a long vector over lines, where MATLAB would mean rows.
            bool semicolons = Rest.TrimEnd(" \t\r\n;"u8).Contains((byte)';');
            ReadList(closing, linesAreRows: semicolons || source.Purpose != Purpose.Vector);
            if (rows.Count > 1 && !text.Bytes.Span[start..].Contains((byte)';'))
            {
                source.Note($"took the {rows.Count} lines in the brackets as rows; if they are one row, put it on one line");
            }
        }

        RequireEnd();
        source.RequireShape(rows.Count, columns);
        return new Matrix([.. rows], columns);
    }

    /// <summary>Skips white space, comments and code fences.</summary>
    private static int SkipSpace(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && (text[at] is (byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n' || IsComment(text[at..])))
        {
            if (text[at++] > ' ')
            {
                DecodedText.TakeLine(text, ref at);
            }
        }

        return at;
    }

    private static bool IsComment(ReadOnlySpan<byte> text) =>
        text[0] == '%' || text.StartsWith("//"u8) || Grid.StartsWithComment(text, (byte)' ');

    private byte Open()
    {
        byte closing = Rest[0] == '[' ? (byte)']' : (byte)'}';
        at = SkipSpace(text.Bytes.Span, at + 1);
        return closing;
    }

    private void ReadList(byte closing, bool linesAreRows)
    {
        ReadOnlySpan<byte> all = text.Bytes.Span;
        int before = rows.Count;

        // Three dots continue a line in MATLAB, but NumPy prints them for entries that it leaves out.
        bool isMatlab = linesAreRows && Rest.Contains((byte)';');
        for (bool afterComma = false; ;)
        {
            int next = SkipSpace(all, at);
            if (linesAreRows && !afterComma && all[at..next].ContainsAny((byte)'\n', (byte)'\r') && all[next..] is not [(byte)',', ..])
            {
                EndRow();
            }

            at = next;
            switch (all[at..])
            {
                case [(byte)',', ..]:
                    afterComma = afterComma || words.Count == 0
                        ? throw Fault(at, "the value before this comma is missing; fill it in")
                        : true;
                    at++;
                    break;
                case [(byte)';', ..] when linesAreRows:
                    EndRow();
                    (at, afterComma) = (at + 1, false);
                    break;
                case [var last, ..] when last == closing:
                    EndRow();
                    at = rows.Count > before ? at + 1 : throw Fault(at, "the brackets are empty");
                    return;
                case [] or [(byte)'[' or (byte)'{' or (byte)']' or (byte)'}' or (byte)';', ..]:
                    throw Fault(at, $"expected a number or '{(char)closing}'");
                case [(byte)'.', (byte)'.', (byte)'.', (byte)'\r' or (byte)'\n', ..] when isMatlab:
                    at += 3 + DecodedText.LineEnd(all[(at + 3)..]);
                    break;
                default:
                    int end = all[at..].IndexOfAny(wordEnds) is int length and >= 0 ? at + length : all.Length;
                    words.Add(at..end);
                    (at, afterComma) = (end, false);
                    break;
            }
        }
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

        columns = rows.Count == 0 || words.Count == columns
            ? words.Count
            : throw Fault(words[0].Start.Value, $"row {rows.Count + 1} has {words.Count} entries, but the first has {columns}");
        rows.Add(MatrixRow.Of(row.Build(source.Error)));
        words.Clear();
    }

    private WrittenNumber Number(int k)
    {
        ReadOnlySpan<byte> word = text.Bytes.Span[words[k]];
        if (NumberParser.Parse(word, (byte)'.', out WrittenNumber number) == NumberFault.None)
        {
            return number;
        }

        // JSON holds fractions as strings, and Mathematica writes 1.5*^-7.
        string written = Encoding.UTF8.GetString(word), plain = written.Trim('"').Replace("*^", "e", StringComparison.Ordinal);
        NumberFault fault = NumberParser.Parse(Encoding.UTF8.GetBytes(plain), (byte)'.', out number);
        return fault == NumberFault.None ? number : throw source.Error(text.LineAt(words[k].Start.Value), null,
            $"row {rows.Count + 1}, entry {k + 1}: " + (written == "..." ? Abridged
                : Cell.IsMissing(word) ? $"the value is missing ({Names.Quote(word)}); fill it in"
                : NumberParser.Explain(fault, written)));
    }

    private void RequireEnd()
    {
        if (Rest.StartsWith((byte)',') && Rest[1..].TrimStart(" \r\n"u8).StartsWith("dtype="u8)
            && Rest.IndexOf((byte)')') is int length and > 0)
        {
            at += length;
        }

        while ((at = SkipSpace(text.Bytes.Span, at)) < text.Bytes.Length)
        {
            at = Rest[0] is (byte)')' or (byte)';'
                ? at + 1
                : throw Fault(at, $"{Names.Quote(Rest.TrimEnd("\r\n"u8))} follows the closing bracket");
        }
    }

    private InputException Fault(int offset, string cause) => source.Error(text.LineAt(offset), null, cause);
}
