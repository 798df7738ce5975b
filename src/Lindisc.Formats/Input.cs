using Lindisc.Formats.Foreign;
using Lindisc.Formats.Frames;
using Lindisc.Formats.Text;

namespace Lindisc.Formats;

/// <summary>The bytes of one input, unpacked if they are gzip, and the name that messages call it by.</summary>
public sealed class Input
{
    /// <summary>The first buffer for a stream that does not know its length: the usual capacity of a pipe.</summary>
    private const int LeastBufferBytes = 1 << 16;

    private Input(string name, ReadOnlyMemory<byte> bytes)
    {
        Name = name;
        Bytes = bytes;
    }

    /// <summary>The name in messages.</summary>
    public string Name { get; }

    internal ReadOnlyMemory<byte> Bytes { get; }

    /// <summary>Reads a whole file.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static Input FromFile(string path)
    {
        using Stream file = OpenFile(path);
        return FromStream(file, path);
    }

    /// <summary>Opens a file for reading.</summary>
    /// <exception cref="InputException">The file cannot be opened.</exception>
    public static Stream OpenFile(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, fault switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
                _ when Directory.Exists(path) => "this is a folder, not a file",
                _ => fault.Message,
            });
        }
    }

    /// <summary>Reads a stream to its end.</summary>
    /// <exception cref="InputException">The stream is past the size limit, is damaged gzip, or has a binary format that is
    /// known and not read.</exception>
    public static Input FromStream(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ReadOnlyMemory<byte> bytes = ReadToEnd(stream, name);
        if (Gzip.Matches(bytes.Span))
        {
            bytes = Gzip.Unpack(bytes.Span, name);
        }

        if (BinaryFormats.Refusal(bytes.Span) is string refusal)
        {
            throw new InputException(name, refusal);
        }

        return new Input(name, bytes);
    }

    /// <summary>Starts one reading of an input.</summary>
    internal static Source Open(Input input, ReadOptions? options, Purpose purpose)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new Source(input.Name, input.Bytes, options ?? new ReadOptions(), purpose);
    }

    private static ReadOnlyMemory<byte> ReadToEnd(Stream stream, string name)
    {
        long known = stream.CanSeek ? stream.Length - stream.Position : 0;
        byte[] bytes = [];
        int count = 0;

        // Only a buffer that is not filled shows that the stream has ended, so it has a byte to spare.
        long room = Math.Max(known + 1, LeastBufferBytes);
        while (count == bytes.Length)
        {
            if (Math.Max(known, count) > Limits.FileBytes)
            {
                throw new InputException(name, $"the input is past the limit of {Limits.FileBytes >> 20} MiB");
            }

            Array.Resize(ref bytes, (int)Math.Min(room, Limits.FileBytes + 1L));
            count += stream.ReadAtLeast(bytes.AsSpan(count), bytes.Length - count, throwOnEndOfStream: false);

            // Records through a pipe say how long they are, which spares copying them again and again.
            BigInteger stated = count == bytes.Length ? RecordColumns.StatedLength(bytes) ?? 0 : 0;
            room = stated > count && stated <= Limits.FileBytes ? (long)stated + 1 : 2 * room;
        }

        return bytes.AsMemory(0, count);
    }
}
