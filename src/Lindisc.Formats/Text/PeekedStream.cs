namespace Lindisc.Formats.Text;

/// <summary>A stream whose first bytes can be looked at before they are read, even if it is a pipe.</summary>
internal sealed class PeekedStream : Stream
{
    private readonly Stream inner;
    private readonly bool leaveOpen;
    private ReadOnlyMemory<byte> unread;

    public PeekedStream(Stream inner, int count, bool leaveOpen)
    {
        this.inner = inner;
        this.leaveOpen = leaveOpen;
        byte[] start = new byte[count];
        unread = start.AsMemory(0, inner.ReadAtLeast(start, count, throwOnEndOfStream: false));
    }

    /// <summary>The first bytes, until they are read.</summary>
    public ReadOnlySpan<byte> Start => unread.Span;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (unread.IsEmpty)
        {
            return inner.Read(buffer, offset, count);
        }

        int length = Math.Min(count, unread.Length);
        unread[..length].CopyTo(buffer.AsMemory(offset));
        unread = unread[length..];
        return length;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing && !leaveOpen)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
