using System.Text;
using System.Text.Unicode;
using Lindisc.Numbers;

namespace Lindisc.Formats.Text;

/// <summary>An input as UTF-8, with what it takes to write it again in its own encoding. Plain UTF-8 is not copied.</summary>
internal sealed class DecodedText(ReadOnlyMemory<byte> bytes, ReadOnlyMemory<byte> byteOrderMark, Encoding? encoding)
{
    private const int Utf8Page = 65001;
    private const int Utf16LittleEndianPage = 1200;
    private const int Utf16BigEndianPage = 1201;
    private const int Utf32LittleEndianPage = 12000;
    private const int Utf32BigEndianPage = 12001;
    private const int WindowsWesternPage = 1252;

    public ReadOnlyMemory<byte> Bytes => bytes;

    public ReadOnlyMemory<byte> ByteOrderMark => byteOrderMark;

    /// <summary>Null for UTF-8.</summary>
    public Encoding? Encoding => encoding;

    /// <summary>The first bytes of a compound file, which is what holds an .xls or an encrypted .xlsx.</summary>
    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static DecodedText Of(Source source)
    {
        if (source.Bytes.Span.StartsWith(CompoundFileSignature))
        {
            throw source.Error("this is an old or password-protected workbook; save it as .xlsx or CSV");
        }

        Mark? mark = FindMark(source.Bytes.Span);
        int markLength = mark?.Length ?? 0;
        ReadOnlyMemory<byte> body = source.Bytes[markLength..];
        int? page = mark?.CodePage ?? UnmarkedCodePage(source);
        Encoding? encoding = null;
        if (page is not null)
        {
            encoding = StrictEncoding(page.Value);
            body = ToUtf8(source, body, encoding);
        }

        if (body.Span.Contains((byte)0))
        {
            throw source.Error("this is neither text nor a binary format that can be read here");
        }

        if (page == WindowsWesternPage && source.Options.Encoding is null)
        {
            source.Note("the text is not UTF-8, and was read as Windows-1252 (--encoding overrides)");
        }

        return new(body, source.Bytes[..markLength], page == Utf8Page ? null : encoding);
    }

    /// <summary>The line of an offset, from 1. Lines end in LF, CR, CR LF, or the CR CR LF of a twice-translated file.</summary>
    public int LineAt(int offset)
    {
        ReadOnlySpan<byte> before = bytes.Span[..offset];
        int returns = before.Count((byte)'\r');
        int loneReturns = returns == 0 ? 0 : returns - before.Count("\r\n"u8) - before.Count("\r\r\n"u8);
        return 1 + before.Count((byte)'\n') + loneReturns;
    }

    /// <summary>The length of the line end with which a text starts.</summary>
    public static int LineEnd(ReadOnlySpan<byte> text) => text switch
    {
        [] => 0,
        [(byte)'\r', (byte)'\n', ..] => 2,
        [(byte)'\r', (byte)'\r', (byte)'\n', ..] => 3,
        _ => 1,
    };

    /// <summary>The line that starts at an offset, which moves on to the next.</summary>
    public static ReadOnlySpan<byte> TakeLine(ReadOnlySpan<byte> text, scoped ref int offset)
    {
        ReadOnlySpan<byte> rest = text[offset..];
        int end = rest.IndexOfAny((byte)'\n', (byte)'\r');
        int length = end < 0 ? rest.Length : end;
        offset += length + LineEnd(rest[length..]);
        return rest[..length];
    }

    private static Mark? FindMark(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => new Mark(Length: 3, Utf8Page),
        [0xFF, 0xFE, 0, 0, ..] => new Mark(Length: 4, Utf32LittleEndianPage),
        [0, 0, 0xFE, 0xFF, ..] => new Mark(Length: 4, Utf32BigEndianPage),
        [0xFF, 0xFE, ..] => new Mark(Length: 2, Utf16LittleEndianPage),
        [0xFE, 0xFF, ..] => new Mark(Length: 2, Utf16BigEndianPage),
        _ => null,
    };

    /// <summary>The code page of text without a byte-order mark. Null if the text is valid UTF-8, and needs no decoding.</summary>
    private static int? UnmarkedCodePage(Source source)
    {
        if (source.Options.Encoding is string name)
        {
            return NamedCodePage(source, name);
        }

        // In UTF-16, every second byte of Latin text is zero.
        return source.Bytes.Span switch
        {
            [not 0, 0, not 0, 0, ..] => Utf16LittleEndianPage,
            [0, not 0, 0, not 0, ..] => Utf16BigEndianPage,
            _ when Utf8.IsValid(source.Bytes.Span) => null,
            _ => WindowsWesternPage,
        };
    }

    private static byte[] ToUtf8(Source source, ReadOnlyMemory<byte> body, Encoding encoding)
    {
        try
        {
            return Encoding.UTF8.GetBytes(encoding.GetChars(body.ToArray()));
        }
        catch (DecoderFallbackException)
        {
            throw source.Error($"this is not valid {encoding.WebName}; save it as UTF-8, or name its encoding with --encoding");
        }
    }

    /// <summary>An encoding that throws on bytes that it cannot read.</summary>
    private static Encoding StrictEncoding(int page) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page, EncoderFallback.ReplacementFallback, DecoderFallback.ExceptionFallback)
        ?? Encoding.GetEncoding(page, EncoderFallback.ReplacementFallback, DecoderFallback.ExceptionFallback);

    private static int NamedCodePage(Source source, string name)
    {
        try
        {
            return (CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name)).CodePage;
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            throw source.Error($"{NumberParser.Quote(name)} is not a known encoding; examples are utf-8, utf-16 and windows-1250");
        }
    }

    /// <summary>A byte-order mark: its length in bytes, and the encoding that it announces.</summary>
    private sealed record Mark(int Length, int CodePage);
}
