namespace Lindisc.Proofs;

/// <summary>A run of bytes in a <see cref="ProofStore"/>.</summary>
internal readonly record struct Extent(long Start, long Length)
{
    /// <summary>Appends an extent, joined to the last one if they touch.</summary>
    public static void Append(List<Extent> extents, Extent next)
    {
        if (extents is [.., Extent last] && last.Start + last.Length == next.Start)
        {
            extents[^1] = last with { Length = last.Length + next.Length };
        }
        else
        {
            extents.Add(next);
        }
    }
}

/// <summary>How much of a scratch stream is in use, and the checksum of those bytes.</summary>
internal sealed record StoreMark(long Length, uint Sum);

/// <summary>Steps of proofs, in the order in which threads wrote them. It only grows, so an earlier mark stays valid.</summary>
/// <param name="scratch">The stream.</param>
/// <param name="offset">Where in it the steps begin.</param>
internal sealed class ProofStore(Stream scratch, long offset = 0)
{
    private readonly Lock gate = new();

    public StoreMark Mark { get; private set; } = new(0, Checksum.Empty);

    /// <summary>Goes on from a mark. False if the stream no longer holds what was marked.</summary>
    public bool Reopen(StoreMark mark)
    {
        uint sum = Checksum.Empty;
        if (scratch.Length - offset >= mark.Length)
        {
            Read([new Extent(0, mark.Length)], bytes => sum = Checksum.Extend(sum, bytes));
        }

        Mark = mark;
        return scratch.Length - offset >= mark.Length && sum == mark.Sum;
    }

    public Extent Append(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            scratch.Position = offset + Mark.Length;
            scratch.Write(bytes);
            Mark = new StoreMark(Mark.Length + bytes.Length, Checksum.Extend(Mark.Sum, bytes));
            return new Extent(Mark.Length - bytes.Length, bytes.Length);
        }
    }

    public void Read(IEnumerable<Extent> extents, Action<ReadOnlySpan<byte>> take)
    {
        byte[] buffer = new byte[1 << 16];
        foreach ((long start, long length) in extents)
        {
            for (long done = 0; done < length; done += buffer.Length)
            {
                Span<byte> part = buffer.AsSpan(0, (int)Math.Min(buffer.Length, length - done));
                scratch.Position = offset + start + done;
                scratch.ReadExactly(part);
                take(part);
            }
        }
    }
}
