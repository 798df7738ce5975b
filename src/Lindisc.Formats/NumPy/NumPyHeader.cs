using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Lindisc.Formats.Text;
using static Lindisc.Formats.NumPy.PythonLiteral;

namespace Lindisc.Formats.NumPy;

/// <summary>The start of a .npy file: a signature, a version, a length, and a Python dictionary of type, order and shape.</summary>
/// <param name="Length">The bytes before the first item.</param>
/// <param name="Description">The type of an item, such as &lt;f8, or for records a list of fields.</param>
/// <param name="ByColumn">Whether the items come column after column.</param>
/// <param name="Sides">The shape.</param>
internal sealed record NumPyHeader(int Length, object Description, bool ByColumn, BigInteger[] Sides)
{
    private const int VersionOffset = 6;
    private const int LengthOffset = 8;

    /// <summary>A side so long is far past every limit, and is not parsed.</summary>
    private const int OverlongSide = 40;

    public static bool Matches(ReadOnlySpan<byte> bytes) => bytes is [0x93, ..] && bytes[1..].StartsWith("NUMPY"u8);

    public static NumPyHeader Read(Source source) =>
        TryRead(source.Bytes.Span) ?? throw source.Error("the header of this .npy file is damaged");

    /// <summary>Null if the bytes do not start with a whole header.</summary>
    public static NumPyHeader? TryRead(ReadOnlySpan<byte> bytes)
    {
        if (!Matches(bytes) || bytes.Length < LengthOffset + sizeof(uint) || bytes[VersionOffset] is not (1 or 2 or 3))
        {
            return null;
        }

        // The dictionary follows its length, which has two bytes in version 1, and four in the others. Only version 3 is UTF-8.
        bool isShort = bytes[VersionOffset] == 1;
        ReadOnlySpan<byte> field = bytes[LengthOffset..];
        long length = isShort ? BinaryPrimitives.ReadUInt16LittleEndian(field) : BinaryPrimitives.ReadUInt32LittleEndian(field);
        int start = LengthOffset + (isShort ? sizeof(ushort) : sizeof(uint));
        if (start + length > bytes.Length)
        {
            return null;
        }

        Encoding encoding = bytes[VersionOffset] == 3 ? Encoding.UTF8 : Encoding.Latin1;
        try
        {
            return FromDictionary(start + (int)length, Parse(encoding.GetString(bytes.Slice(start, (int)length))) as object[] ?? []);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static NumPyHeader? FromDictionary(int length, object[] keysAndValues)
    {
        if (Find("descr") is not object description || Find("fortran_order") is not Word { Text: "True" or "False" } order
            || Find("shape") is not object[] shape)
        {
            return null;
        }

        return new NumPyHeader(length, description, order.Text == "True", Array.ConvertAll(shape, ParseSide));

        object? Find(string key) => keysAndValues.Chunk(2).FirstOrDefault(pair => key.Equals(pair[0]))?.ElementAtOrDefault(1);
    }

    /// <summary>Python 2 ends a long integer in L.</summary>
    private static BigInteger ParseSide(object side) => side is Word { Text.Length: < OverlongSide } word
        ? BigInteger.Parse(word.Text.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture)
        : throw new FormatException();
}
