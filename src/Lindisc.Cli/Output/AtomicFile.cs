namespace Lindisc.Cli.Output;

/// <summary>Writing through a <see cref="PendingFile"/>, with failures put in the user's terms.</summary>
internal static class AtomicFile
{
    /// <summary>Fails now if <see cref="Write"/> is bound to fail later.</summary>
    public static void Probe(string path) => Explained(path, () =>
    {
        using PendingFile? file = IsDevice(path) ? null : new(path);
        file?.Open();
    });

    public static void Write(string path, Action<Stream> write)
    {
        using PendingFile file = new(path);
        write(file);
        file.Commit();
    }

    /// <summary>The full path of the file that a name leads to, through any links.</summary>
    public static string Target(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : Path.GetFullPath(path);

    /// <summary>A new name in the same folder, and so on the same file system.</summary>
    public static string Temporary(string path) => $"{path}.{Random.Shared.Next():x8}.tmp";

    /// <summary>A scratch file beside a path. It lives on without a name, and goes with the process however that ends.</summary>
    public static FileStream Nameless(string beside)
    {
        string path = Temporary(beside);
        FileStream file = new(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(path);
        return file;
    }

    /// <summary>Renaming over /dev/null, or over a shell's /dev/fd/63, would replace the device.</summary>
    public static bool IsDevice(string path) =>
        Path.GetFullPath(path) is var full
            && (Path.GetDirectoryName(full) is "/dev" or "/dev/fd" || full.StartsWith("/proc/", StringComparison.Ordinal));

    /// <summary>Runs a step that writes, and names the file if it fails.</summary>
    public static void Explained(string path, Action step)
    {
        try
        {
            step();
        }
        catch (Exception fault) when (IsRefusal(fault))
        {
            throw CannotWrite(path, fault);
        }
    }

    /// <summary>An argument is refused for an empty name, and for a file past the size that the system allows.</summary>
    public static bool IsRefusal(Exception fault) => fault is IOException or UnauthorizedAccessException or ArgumentException;

    public static UsageException CannotWrite(string path, Exception fault) => new($"cannot write {path}: " + fault switch
    {
        DirectoryNotFoundException => "its folder does not exist",
        UnauthorizedAccessException => "permission is denied",
        _ => fault.Message.Split(" : '")[0],
    });
}
