using System.Text;

namespace Lindisc.Cli.Output;

/// <summary>Writing through a <see cref="PendingFile"/>, with failures put in the user's terms.</summary>
internal static class AtomicFile
{
    // On Windows, a virus scanner, an indexer or another task holds a file open for a moment. These tries span five seconds.
    private const int RenameTries = 50;
    private static readonly TimeSpan RenamePause = TimeSpan.FromMilliseconds(100);

    /// <summary>Fails now if <see cref="Write"/> is bound to fail later, and clears what killed runs have left in the folder.</summary>
    public static void Prepare(string path) => Explained(path, () =>
    {
        if (path.Length == 0)
        {
            throw new UsageException("the name of a file to write is empty");
        }

        // Opening a pipe would wait for its reader, and closing it would send that reader away.
        if (Destination.IsStream(path))
        {
            return;
        }

        TemporaryFiles.ClearStale(Links.FolderOf(path));
        Destination.Open(path).Dispose();
        RequireWritable(Links.Follow(path));
    });

    public static void Write(string path, Action<Stream> write)
    {
        using PendingFile file = new(path);
        write(file);
        file.Commit();
    }

    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Renames a file over another. Windows refuses that while the other is open, so there it is tried for a while.</summary>
    public static void Rename(string from, string to) =>
        Retry(() => File.Move(from, to, overwrite: true), OperatingSystem.IsWindows() ? RenameTries : 1, RenamePause);

    /// <summary>Repeats a step for as long as it fails in the way that a file in use makes it fail.</summary>
    public static void Retry(Action step, int tries, TimeSpan pause)
    {
        for (int tried = 1; ; tried++)
        {
            try
            {
                step();
                return;
            }
            catch (Exception fault) when (tried < tries && MayBeInUse(fault))
            {
                Thread.Sleep(pause);
            }
        }
    }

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
        UnauthorizedAccessException => "permission is denied" + (OperatingSystem.IsWindows() ? ", or another program has it open" : ""),
        PathTooLongException => "its name is too long",
        _ => fault.Message.Split(" : '")[0],
    });

    private static bool MayBeInUse(Exception fault) =>
        fault is UnauthorizedAccessException or (IOException and not (FileNotFoundException or DirectoryNotFoundException));

    /// <summary>A rename asks only the folder's leave, and would replace a file that its owner has made read-only.</summary>
    private static void RequireWritable(string target)
    {
        try
        {
            File.OpenHandle(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
        }
        catch (IOException fault) when (fault is FileNotFoundException || File.Exists(target))
        {
            // The file is new, or is in use for now.
        }
    }
}
