namespace Lindisc.Cli.Output;

/// <summary>A file that appears whole or not at all: it is written beside its place, and renamed over it on commit.</summary>
internal sealed class PendingFile(string path) : Stream
{
    private FileStream? file;
    private string? temporary;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    private string Target => AtomicFile.Target(path);

    /// <summary>Creates the file beside the target, which otherwise waits for the first byte.</summary>
    public FileStream Open()
    {
        if (file is null && AtomicFile.IsDevice(path))
        {
            file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        else if (file is null)
        {
            string name = Directory.Exists(path) ? throw new IOException("it is a folder") : AtomicFile.Temporary(Target);
            (file, temporary) = (new FileStream(name, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0), name);
            if (!OperatingSystem.IsWindows() && File.Exists(Target))
            {
                File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(Target));
            }
        }

        return file;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            Open().Write(buffer);
        }
        catch (Exception fault) when (AtomicFile.IsRefusal(fault))
        {
            throw AtomicFile.CannotWrite(path, fault);
        }
    }

    public void Commit() => AtomicFile.Explained(path, () =>
    {
        Open().Flush(flushToDisk: temporary is not null);
        file!.Dispose();
        if (temporary is not null)
        {
            File.Move(temporary, Target, overwrite: true);
        }
    });

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
        // Nothing is buffered.
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        file?.Dispose();
        if (temporary is not null)
        {
            File.Delete(temporary);
        }

        base.Dispose(disposing);
    }
}
