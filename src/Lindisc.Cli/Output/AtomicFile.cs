namespace Lindisc.Cli.Output;

/// <summary>Writes a file whole or not at all: beside its place first, then renamed over it.</summary>
internal static class AtomicFile
{
    /// <summary>Fails now if <see cref="Write"/> is bound to fail later.</summary>
    public static void Probe(string path) => Explained(path, () =>
    {
        if (Directory.Exists(path))
        {
            throw new IOException("it is a folder");
        }

        if (!IsDevice(path))
        {
            File.Create(Temporary(Target(path)), 1, FileOptions.DeleteOnClose).Dispose();
        }
    });

    public static void Write(string path, Action<Stream> write) => Explained(path, () =>
    {
        if (IsDevice(path))
        {
            using FileStream device = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        string target = Target(path), temporary = Temporary(target);
        try
        {
            using (FileStream file = new(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    });

    /// <summary>A new name in the same folder, and so on the same file system.</summary>
    public static string Temporary(string path) => $"{path}.{Random.Shared.Next():x8}.tmp";

    /// <summary>Runs a step that writes, and names the file if it fails.</summary>
    public static void Explained(string path, Action step)
    {
        try
        {
            step();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException || path.Length == 0)
        {
            throw new UsageException($"cannot write {path}: " + fault switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission is denied",
                _ => fault.Message.Split(" : '")[0],
            });
        }
    }

    // Renaming over /dev/null or a shell's /dev/fd/63 would replace the device.
    private static bool IsDevice(string path) =>
        Path.GetFullPath(path) is var full && (Path.GetDirectoryName(full) is "/dev" or "/dev/fd" || full.StartsWith("/proc/", StringComparison.Ordinal));

    private static string Target(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : path;
}
