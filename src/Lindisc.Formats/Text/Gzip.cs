using System.IO.Compression;

namespace Lindisc.Formats.Text;

/// <summary>Unpacks gzip (RFC 1952): every member, or nothing.</summary>
/// <remarks>
/// <see cref="GZipStream"/> checks each member's sum, but ends in silence where the stream is cut off, or where a later member has a
/// damaged start. So a member of our own is put behind the input. Its text comes out last only if all before it was whole.
/// </remarks>
internal static class Gzip
{
    // Small enough to stay in the processor's cache while a stream is measured.
    private const int BufferBytes = 1 << 16;

    // It repeats itself so that it is stored coded. Stored plainly, it could be copied out by a block that was cut off.
    private static ReadOnlySpan<byte> EndMark => "the end, the end, the end, the end, the end, the end, the end of the members"u8;

    public static bool Matches(ReadOnlySpan<byte> bytes) => bytes is [0x1F, 0x8B, ..];

    /// <summary>The stream is unpacked twice, first only to measure it, so that one past the limit is never held in memory.</summary>
    public static ReadOnlyMemory<byte> Unpack(ReadOnlySpan<byte> packed, string name)
    {
        byte[] marked = [.. packed, .. PackedEndMark()];
        try
        {
            byte[] unpacked = new byte[Measure(marked, name)];
            using GZipStream stream = Open(marked);
            stream.ReadExactly(unpacked);
            if (!unpacked.AsSpan().EndsWith(EndMark))
            {
                throw Damaged(name);
            }

            return unpacked.AsMemory(..^EndMark.Length);
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            throw Damaged(name);
        }
    }

    private static int Measure(byte[] marked, string name)
    {
        using GZipStream stream = Open(marked);
        byte[] buffer = new byte[BufferBytes];
        int length = 0;
        while (stream.Read(buffer) is int count and > 0)
        {
            length += count;
            if (length - EndMark.Length > Limits.FileBytes)
            {
                throw new InputException(name, $"once unpacked, the input is past the limit of {Limits.FileBytes >> 20} MiB");
            }
        }

        return length;
    }

    private static byte[] PackedEndMark()
    {
        using MemoryStream packed = new();
        using (GZipStream stream = new(packed, CompressionLevel.Optimal))
        {
            stream.Write(EndMark);
        }

        return packed.ToArray();
    }

    private static GZipStream Open(byte[] packed) => new(new MemoryStream(packed), CompressionMode.Decompress);

    private static InputException Damaged(string name) => new(name, "this gzip file is damaged or cut off");
}
