using System.Globalization;
using System.Text;

namespace Lindisc.Proofs;

/// <summary>Formats lines of words into a buffer, with no allocation for small numbers, and passes full buffers on.</summary>
internal sealed class ProofWriter
{
    private const int FlushAt = 1 << 16;

    private readonly Action<ReadOnlySpan<byte>> sink;
    private byte[] buffer = new byte[2 * FlushAt];
    private List<Extent> extents = [];
    private int count;

    public ProofWriter(Action<ReadOnlySpan<byte>> sink) => this.sink = sink;

    public ProofWriter(ProofStore store) => sink = bytes => Extent.Append(extents, store.Append(bytes));

    /// <summary>Names the list that records where in the store the next steps go.</summary>
    public ProofWriter Begin(List<Extent> destination)
    {
        extents = destination;
        return this;
    }

    /// <summary>Starts a line.</summary>
    public ProofWriter Step(ReadOnlySpan<byte> keyword)
    {
        if (count >= FlushAt)
        {
            End();
        }

        keyword.CopyTo(Word(keyword.Length, count == 0 ? null : (byte)'\n'));
        return this;
    }

    /// <summary>Adds a word of the given length, for the caller to fill.</summary>
    public Span<byte> Word(int length) => Word(length, (byte)' ');

    public ProofWriter Text(string word)
    {
        Encoding.ASCII.GetBytes(word, Word(word.Length));
        return this;
    }

    public ProofWriter Number(Rational value) => Text(value.ToString());

    public ProofWriter Number<T>(T value)
        where T : IBinaryInteger<T>
    {
        if (typeof(T) != typeof(long) && typeof(T) != typeof(int))
        {
            return Text(value.ToString(null, CultureInfo.InvariantCulture));
        }

        const int Longest = 20;
        Span<byte> word = Word(Longest);
        long narrow = long.CreateTruncating(value);
        word[0] = (byte)'-';
        int sign = (int)(narrow >>> 63);
        ((ulong)Math.Abs(narrow)).TryFormat(word[sign..], out int digits, default, CultureInfo.InvariantCulture);
        count -= Longest - sign - digits;
        return this;
    }

    public ProofWriter Numbers<T>(ReadOnlySpan<T> values)
        where T : IBinaryInteger<T>
    {
        foreach (T value in values)
        {
            Number(value);
        }

        return this;
    }

    public ProofWriter Numbers(IEnumerable<Rational> values)
    {
        foreach (Rational value in values)
        {
            Number(value);
        }

        return this;
    }

    /// <summary>Ends the line, and passes on all that is buffered.</summary>
    public void End()
    {
        if (count > 0)
        {
            Word(0, (byte)'\n');
            int length = count;
            count = 0;
            sink(buffer.AsSpan(0, length));
        }
    }

    private Span<byte> Word(int length, byte? separator)
    {
        if (count + length >= buffer.Length)
        {
            Array.Resize(ref buffer, 2 * (count + length));
        }

        if (separator is byte mark)
        {
            buffer[count++] = mark;
        }

        count += length;
        return buffer.AsSpan(count - length, length);
    }
}
