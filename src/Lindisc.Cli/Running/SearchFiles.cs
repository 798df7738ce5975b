using System.IO.Compression;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Running;

/// <summary>
/// The files of one exact search: the certificate, the checkpoint, and the scratch file in which the proof grows. With a
/// checkpoint the scratch file lies beside it and stays. Without one it is temporary.
/// </summary>
internal sealed class SearchFiles(string? certificate, string? checkpoint, bool keepProof = false) : IDisposable
{
    // A control character, with which no plain checkpoint starts.
    private const int GzipFirstByte = 0x1F;

    private FileStream? scratch;

    /// <summary>The file that is named when the proof cannot be written. A temporary scratch file has no name of its own.</summary>
    private string ProofName => checkpoint is null ? certificate! : ScratchOf(checkpoint);

    /// <summary>The scratch file that belongs to a checkpoint.</summary>
    public static string ScratchOf(string checkpoint) => $"{checkpoint}.lindisc-steps";

    /// <summary>Runs a search with these files in its options.</summary>
    public T Run<T>(ComputeOptions options, Func<ComputeOptions, T> search)
    {
        PrepareFiles();
        try
        {
            if (checkpoint is not null)
            {
                options = options with { Resume = Load(checkpoint), Save = Save };
            }

            bool resumesProof = options.Resume is { HasProof: true };
            if (certificate is null && !keepProof && !resumesProof)
            {
                return search(options);
            }

            AtomicFile.Explained(ProofName, () => OpenScratch(options.Resume));
            if (certificate is null)
            {
                return search(options with { Certificate = Stream.Null, Scratch = scratch });
            }

            // The certificate's own file is made when its first byte comes, so a killed search leaves none behind.
            using PendingFile file = new(certificate);
            T result = search(options with { Certificate = file, Scratch = scratch });
            file.Commit();
            return result;
        }
        catch (InvalidDataException fault) when (checkpoint is not null)
        {
            throw new UsageException($"{checkpoint}: {fault.Message}. It is left as it was; name another file to start afresh.");
        }
        catch (Exception fault) when (scratch is not null && fault is IOException or ArgumentOutOfRangeException)
        {
            // A file that grows past the system's limit is reported as an argument out of range.
            throw AtomicFile.CannotWrite(ProofName, fault);
        }
    }

    public void Dispose() => scratch?.Dispose();

    private static Checkpoint? Load(string path)
    {
        string target = Links.Follow(path);
        if (!File.Exists(target))
        {
            return null;
        }

        // The content tells whether it is packed, since a file may have been renamed.
        using FileStream file = File.OpenRead(target);
        bool isGzip = file.ReadByte() == GzipFirstByte;
        file.Position = 0;
        using Stream content = isGzip ? new GZipStream(file, CompressionMode.Decompress) : file;
        return Checkpoint.Read(content);
    }

    /// <summary>Finds out before the search whether its files can be written.</summary>
    private void PrepareFiles()
    {
        foreach (string path in new[] { certificate, checkpoint }.OfType<string>())
        {
            if (path == "-")
            {
                throw new UsageException("a certificate or a checkpoint needs a file, not -");
            }

            AtomicFile.Prepare(path);
        }

        if (checkpoint is not null && Destination.IsStream(checkpoint))
        {
            throw new UsageException($"{checkpoint}: a checkpoint is read back, so it needs a file of its own, not a pipe or a device");
        }
    }

    private void OpenScratch(Checkpoint? resumed)
    {
        if (checkpoint is null)
        {
            string folder = Destination.IsStream(certificate!) ? Path.GetTempPath() : Links.FolderOf(certificate!);
            scratch = TemporaryFiles.Nameless(folder);
            return;
        }

        // A resumed search can only go on with the proof that it has, so no empty file is made for it.
        string path = Links.Follow(ScratchOf(checkpoint));
        if (resumed is null || (resumed.HasProof && File.Exists(path)))
        {
            scratch = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
    }

    private void Save(Checkpoint state)
    {
        // The proof must be on the disk before a checkpoint that refers to it.
        scratch?.Flush(flushToDisk: true);
        AtomicFile.Write(checkpoint!, state.Write);
    }
}
