using System.Text;

namespace Lindisc.Formats.Text;

/// <summary>How new text files are written: in UTF-8 without a byte-order mark, and with LF on every system.</summary>
internal static class TextOutput
{
    /// <summary>The stream may have no buffer of its own, so writes are gathered into blocks of this size.</summary>
    public const int BufferSize = 1 << 16;

    /// <summary>A writer that leaves the stream open.</summary>
    public static StreamWriter Open(Stream stream) =>
        new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), BufferSize, leaveOpen: true) { NewLine = "\n" };
}
