using System.Globalization;
using System.Text;

namespace Lindisc.Proofs;

/// <summary>The frame of the library's state files: a name and a version, lines of words, and a checksum of all that.</summary>
internal static class SealedText
{
    public static void Write(Stream stream, string kind, int version, Action<ProofWriter> body)
    {
        uint sum = Checksum.Empty;
        ProofWriter text = new(bytes =>
        {
            sum = Checksum.Extend(sum, bytes);
            stream.Write(bytes);
        });
        body(text.Step(Encoding.ASCII.GetBytes($"lindisc-{kind}")).Number(version));
        text.End();
        stream.Write(Seal(sum));
    }

    /// <summary>Checks the frame, and passes the words of each line within it to the parser.</summary>
    /// <exception cref="InvalidDataException">The text is damaged, or of another kind or version.</exception>
    public static void Read(Stream stream, string kind, int version, Action<string[]> parse)
    {
        byte[] name = Encoding.ASCII.GetBytes($"lindisc-{kind} "), start = new byte[name.Length];
        if (stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) < start.Length || !start.SequenceEqual(name))
        {
            throw new InvalidDataException($"this is not a {kind}");
        }

        // The text ends with the line of its checksum. What follows that is the caller's.
        using MemoryStream copy = new();
        copy.Write(start);
        byte[] chunk = new byte[1 << 16];
        int seal = -1, end = -1;
        for (int count; end < 0 && (count = stream.Read(chunk)) > 0;)
        {
            int from = (int)Math.Max(0, copy.Length - 32);
            copy.Write(chunk, 0, count);
            ReadOnlySpan<byte> tail = copy.GetBuffer().AsSpan(from..(int)copy.Length);
            seal = tail.IndexOf("\nchecksum "u8) is int found and >= 0 ? from + found + 1 : -1;
            end = seal >= 0 && tail[(seal - from)..].IndexOf((byte)'\n') is int length and >= 0 ? seal + length + 1 : -1;
        }

        ReadOnlySpan<byte> body = copy.GetBuffer().AsSpan(0, Math.Max(0, seal));
        if (end < 0 || !copy.GetBuffer().AsSpan(seal..end).SequenceEqual(Seal(Checksum.Extend(Checksum.Empty, body))))
        {
            throw new InvalidDataException($"the {kind} is damaged or cut off: its checksum does not match");
        }

        if (stream.CanSeek)
        {
            stream.Position -= copy.Length - end;
        }

        string[] lines = Encoding.ASCII.GetString(body).Split('\n');
        if (lines[0] != string.Create(CultureInfo.InvariantCulture, $"lindisc-{kind} {version}"))
        {
            throw new InvalidDataException($"the {kind} has a version of the format that this release does not know");
        }

        for (int line = 1; line < lines.Length - 1; line++)
        {
            try
            {
                parse(lines[line].Split(' '));
            }
            catch (Exception fault) when (fault is FormatException or ArithmeticException)
            {
                throw new InvalidDataException($"line {line + 1} of the {kind} cannot be read", fault);
            }
        }
    }

    public static T Number<T>(string word)
        where T : INumber<T> => T.Parse(word, CultureInfo.InvariantCulture);

    /// <summary>Reads p or p/q. Unlike users' input, these have no limit on their digits.</summary>
    public static Rational Fraction(string word) => word.Split('/') switch
    {
        [string whole] => Number<BigInteger>(whole),
        [string top, string bottom] => new Rational(Number<BigInteger>(top), Number<BigInteger>(bottom)),
        _ => throw new FormatException(),
    };

    private static byte[] Seal(uint sum) => Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"checksum {sum}\n"));
}
