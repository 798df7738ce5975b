using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;

namespace Lindisc.Verifier;

/// <summary>Streams a certificate: lines of words, parted by single spaces. It holds one word at a time.</summary>
internal sealed class ProofReader(Stream stream, CancellationToken token)
{
    private const int LongestWord = 1 << 20;

    private readonly byte[] buffer = new byte[2 * LongestWord];
    private int start, end;
    private bool lineEnded = true;

    public long Line { get; private set; }

    public bool HasWord => !lineEnded;

    public void Require([DoesNotReturnIf(false)] bool holds, string otherwise)
    {
        if (!holds)
        {
            throw Reject(otherwise);
        }
    }

    public RejectedException Reject(string cause) => new(Line, cause);

    /// <summary>Starts the next line, and returns its first word.</summary>
    public ReadOnlySpan<byte> Step()
    {
        Require(lineEnded, "the line has too many words");
        (Line, lineEnded) = (Line + 1, false);
        return Word();
    }

    public string Keyword() => Encoding.ASCII.GetString(Step());

    public ReadOnlySpan<byte> Word()
    {
        Require(!lineEnded, "the line has too few words");
        int length = 0;
        while (true)
        {
            Require(start + length < end || Refill(), "the certificate is cut off");
            if (buffer[start + length] is (byte)' ' or (byte)'\n')
            {
                break;
            }

            length++;
        }

        lineEnded = buffer[start + length] == '\n';
        start += length + 1;
        return buffer.AsSpan(start - length - 1, length);
    }

    public Whole Integer() => Parse(Word());

    public Fraction Fraction()
    {
        ReadOnlySpan<byte> word = Word();
        int slash = word.IndexOf((byte)'/');
        Whole denominator = slash < 0 ? 1 : Parse(word[(slash + 1)..]);
        Require(denominator.Sign > 0, "a denominator must be positive");
        return new Fraction(Parse(slash < 0 ? word : word[..slash]).Big, denominator.Big);
    }

    /// <summary>Reads a number from 1 to count, and returns it counted from 0.</summary>
    public int Index(int count) => Index(Integer(), count);

    /// <summary>As <see cref="Index(int)"/>, for a number that may carry a minus sign.</summary>
    public (int Index, int Sign) SignedIndex(int count) =>
        Integer() is var number ? (Index(number * number.Sign, count), number.Sign) : default;

    public void RequireEnd() => Require(lineEnded && start == end && !Refill(), "there is text after the end");

    private int Index(Whole number, int count) =>
        number >= 1 && number <= count ? (int)number.Big - 1 : throw Reject("a row or column number is out of range");

    private Whole Parse(ReadOnlySpan<byte> word)
    {
        bool negative = word is [(byte)'-', ..];
        ReadOnlySpan<byte> digits = negative ? word[1..] : word;
        bool valid = !digits.IsEmpty;
        long value = 0;
        foreach (byte digit in digits)
        {
            valid &= char.IsAsciiDigit((char)digit);
            value = (10 * value) + digit - '0';
        }

        Require(valid, "a word is not an integer");
        return digits.Length > 18 ? (Whole)BigInteger.Parse(Encoding.ASCII.GetString(word), CultureInfo.InvariantCulture) : negative
            ? -value
            : value;
    }

    private bool Refill()
    {
        token.ThrowIfCancellationRequested();
        Require(end - start < LongestWord, "a word is too long");
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        try
        {
            int count = stream.Read(buffer, end, 1 << 16);
            end += count;
            return count > 0;
        }
        catch (InvalidDataException)
        {
            throw Reject("the compressed data is damaged or cut off");
        }
    }
}
