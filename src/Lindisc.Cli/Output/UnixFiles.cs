using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Lindisc.Cli.Output;

/// <summary>The calls on Linux and macOS for which .NET has no public form.</summary>
internal static partial class UnixFiles
{
    // The C library's stat has another layout on each system and processor. This library, which every .NET program has, gives one.
    private const string Runtime = "libSystem.Native";

    // S_IFMT, S_IFREG and S_IFDIR.
    private const int KindBits = 0xF000, RegularBits = 0x8000, FolderBits = 0x4000;

    // POLLERR and POLLHUP, which poll reports unasked.
    private const int BrokenBits = 0x8 | 0x10;

    // Tells fchown to leave the owner as it is.
    private const uint Unchanged = uint.MaxValue;

    public static uint CurrentUser => GetEffectiveUser();

    public static FileStatus? Status(string path) => Stat(path, out RuntimeStatus status) == 0 ? Convert(status) : null;

    public static FileStatus? Status(StandardStream stream) => FStat((nint)stream, out RuntimeStatus status) == 0 ? Convert(status) : null;

    /// <summary>Whether a stream is a pipe with nobody at its other end.</summary>
    public static bool IsBroken(StandardStream stream)
    {
        PollRequest request = new() { Descriptor = (int)stream };
        return Poll(ref request, count: 1, milliseconds: 0) > 0 && (request.Events & BrokenBits) != 0;
    }

    /// <summary>Gives a file another's owner and group, as far as this user may. Only root may give a file away.</summary>
    public static void CopyOwner(FileStatus from, SafeFileHandle to)
    {
        int descriptor = (int)to.DangerousGetHandle();
        if (ChangeOwner(descriptor, from.User, from.Group) != 0)
        {
            _ = ChangeOwner(descriptor, Unchanged, from.Group);
        }
    }

    private static FileStatus Convert(RuntimeStatus status)
    {
        FileKind kind = (status.Mode & KindBits) switch
        {
            RegularBits => FileKind.Regular,
            FolderBits => FileKind.Folder,
            _ => FileKind.Stream,
        };
        return new FileStatus(kind, status.Device, status.Inode, status.User, status.Group);
    }

    [LibraryImport(Runtime, EntryPoint = "SystemNative_Stat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Stat(string path, out RuntimeStatus status);

    [LibraryImport(Runtime, EntryPoint = "SystemNative_FStat")]
    private static partial int FStat(nint descriptor, out RuntimeStatus status);

    [LibraryImport("libc", EntryPoint = "geteuid")]
    private static partial uint GetEffectiveUser();

    [LibraryImport("libc", EntryPoint = "fchown")]
    private static partial int ChangeOwner(int descriptor, uint user, uint group);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    /// <summary>The C library's pollfd.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Events;
    }

    /// <summary>The runtime's FileStatus, with room for fields that later versions add at the end. The tests check the offsets.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct RuntimeStatus
    {
        [FieldOffset(4)]
        public int Mode;

        [FieldOffset(8)]
        public uint User;

        [FieldOffset(12)]
        public uint Group;

        [FieldOffset(88)]
        public long Device;

        [FieldOffset(104)]
        public long Inode;
    }
}
