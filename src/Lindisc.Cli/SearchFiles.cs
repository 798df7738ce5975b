using System.IO.Compression;
using Lindisc.Cli.Output;

namespace Lindisc.Cli;

/// <summary>
/// The files of one exact search: the certificate, the checkpoint, and the scratch file in which the proof grows. With a
/// checkpoint the scratch file lies beside it and stays. Without one it is temporary.
/// </summary>
internal sealed class SearchFiles(string? certificate, string? checkpoint, bool keepProof = false) : IDisposable
{
    private FileStream? scratch;

    /// <summary>The scratch file, if it has a name.</summary>
    public string? KeptScratch => checkpoint is null ? null : ScratchPath;

    private string ScratchPath => $"{checkpoint}.lindisc-steps";

    /// <summary>Runs a search with these files in its options.</summary>
    public T Run<T>(ComputeOptions options, Func<ComputeOptions, T> search)
    {
        foreach (string path in new[] { certificate, checkpoint }.OfType<string>())
        {
            AtomicFile.Probe(path == "-" ? throw new UsageException("a certificate or a checkpoint needs a file, not -") : path);
        }

        try
        {
            options = checkpoint is null ? options : options with { Resume = Load(checkpoint), Save = Save };
            if (certificate is null && !keepProof && options.Resume?.HasProof != true)
            {
                return search(options);
            }

            OpenScratch(options.Resume);
            if (certificate is null)
            {
                return search(options with { Certificate = Stream.Null, Scratch = scratch });
            }

            // The certificate's own file is made when its first byte comes, so a killed search leaves none behind.
            using PendingFile file = new(certificate);
            T result;
            using (Stream output = certificate.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
                ? new GZipStream(file, CompressionLevel.Fastest, leaveOpen: true)
                : Stream.Null)
            {
                result = search(options with { Certificate = output == Stream.Null ? file : output, Scratch = scratch });
            }

            file.Commit();
            return result;
        }
        catch (InvalidDataException fault) when (checkpoint is not null)
        {
            throw new UsageException($"{checkpoint}: {fault.Message}. It is left as it was; name another file to start afresh.");
        }
        catch (Exception fault) when (scratch is not null && fault is IOException or ArgumentOutOfRangeException)
        {
            throw AtomicFile.CannotWrite(checkpoint is null ? certificate! : ScratchPath, fault);
        }
    }

    public void Dispose() => scratch?.Dispose();

    private static Checkpoint? Load(string path)
    {
        using FileStream? file = File.Exists(path) ? File.OpenRead(path) : null;
        return file is null ? null : Checkpoint.Read(file);
    }

    private void OpenScratch(Checkpoint? resumed) => AtomicFile.Explained(checkpoint is null ? certificate! : ScratchPath, () =>
    {
        if (checkpoint is null)
        {
            scratch = AtomicFile.Nameless(AtomicFile.IsDevice(certificate!) ? Path.Combine(Path.GetTempPath(), "lindisc") : certificate!);
        }
        else if (resumed is null || (resumed.HasProof && File.Exists(ScratchPath)))
        {
            scratch = new FileStream(ScratchPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
    });

    private void Save(Checkpoint state)
    {
        // The proof must be on the disk before a checkpoint that refers to it.
        scratch?.Flush(flushToDisk: true);
        AtomicFile.Write(checkpoint!, state.Write);
    }
}
