using System.Buffers;
using System.IO.Compression;
using System.Text;
using Lindisc.Formats.Text;

namespace Lindisc.Formats;

/// <summary>
/// Reads a stream that has one JSON matrix on each line. It holds one line at a time, so the stream may be of any length.
/// </summary>
public static class MatrixLines
{
    /// <summary>The usual capacity of a pipe.</summary>
    private const int ChunkBytes = 1 << 16;

    /// <summary>
    /// Gives each line as soon as it has ended. Blank lines at the end are left out. The stream may be gzip, and UTF-16 with a byte order
    /// mark.
    /// </summary>
    /// <param name="stream">The stream, which is left open.</param>
    /// <param name="name">What messages call it.</param>
    /// <exception cref="InputException">The stream is damaged gzip, or a line is past the size limit.</exception>
    public static IEnumerable<MatrixLine> Read(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Numbered(stream, name);
    }

    private static IEnumerable<MatrixLine> Numbered(Stream stream, string name)
    {
        int number = 0;
        int given = 0;
        foreach (byte[] line in Split(stream, name))
        {
            number++;
            if (line.AsSpan().Trim(" \t\r"u8).IsEmpty)
            {
                continue;
            }

            // A blank line before this one keeps its place, so that answers stay in step with lines.
            for (given++; given < number; given++)
            {
                yield return new MatrixLine(name, given, []);
            }

            yield return new MatrixLine(name, number, line);
        }
    }

    private static IEnumerable<byte[]> Split(Stream stream, string name)
    {
        using Stream text = Explained(name, () => Decode(Unpack(stream)));
        byte[] chunk = new byte[ChunkBytes];
        ArrayBufferWriter<byte> line = new();
        while (Explained(name, () => text.Read(chunk)) is int count and > 0)
        {
            int start = 0;
            while (Array.IndexOf(chunk, (byte)'\n', start, count - start) is int end and >= 0)
            {
                line.Write(chunk.AsSpan(start..end));
                yield return line.WrittenSpan.ToArray();
                line.ResetWrittenCount();
                start = end + 1;
            }

            line.Write(chunk.AsSpan(start..count));
            if (line.WrittenCount > Limits.LineBytes)
            {
                throw new InputException(name, $"a line is past the limit of {Limits.LineBytes >> 20} MiB");
            }
        }

        yield return line.WrittenSpan.ToArray();
    }

    private static Stream Unpack(Stream stream)
    {
        PeekedStream peeked = new(stream, count: 2, leaveOpen: true);
        return Gzip.Matches(peeked.Start) ? new GZipStream(peeked, CompressionMode.Decompress) : peeked;
    }

    /// <summary>Windows PowerShell redirects to UTF-16.</summary>
    private static Stream Decode(Stream stream)
    {
        PeekedStream peeked = new(stream, count: 2, leaveOpen: false);
        return peeked.Start switch
        {
            [0xFF, 0xFE] => Encoding.CreateTranscodingStream(peeked, Encoding.Unicode, Encoding.UTF8),
            [0xFE, 0xFF] => Encoding.CreateTranscodingStream(peeked, Encoding.BigEndianUnicode, Encoding.UTF8),
            _ => peeked,
        };
    }

    private static T Explained<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException)
        {
            throw new InputException(name, "the gzip data is damaged or cut off");
        }
    }
}
