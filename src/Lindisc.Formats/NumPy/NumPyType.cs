using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.NumPy;

/// <summary>The type of an item in a .npy file, such as &lt;f8, and how to read one from its bytes.</summary>
/// <param name="Kind">b for booleans, i and u for integers with and without a sign, f for floats, S for bytes and U for text.</param>
/// <param name="Bytes">The size of an item.</param>
/// <param name="IsBigEndian">Whether its most significant byte comes first.</param>
internal sealed record NumPyType(char Kind, int Bytes, bool IsBigEndian)
{
    private const int BytesPerCharacter = 4;

    public bool IsText => Kind is 'S' or 'U';

    /// <summary>The high bits of a ulong that an item does not fill.</summary>
    private int SpareBits => 64 - (8 * Bytes);

    /// <summary>Null for any other type, such as objects, dates or complex numbers.</summary>
    public static NumPyType? Parse(string type)
    {
        if (type is not ['<' or '>' or '|' or '=', char kind, .. string digits]
            || !int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int size))
        {
            return null;
        }

        bool isKnown =
            (kind, size) is ('b', 1) or ('i' or 'u', 1 or 2 or 4 or 8) or ('f', 2 or 4 or 8) or ('S' or 'U', <= Limits.LineBytes);
        return isKnown ? new NumPyType(kind, kind == 'U' ? BytesPerCharacter * size : size, type[0] == '>') : null;
    }

    /// <summary>For a boolean or an integer.</summary>
    public Int128 Integer(ReadOnlySpan<byte> item) => Kind switch
    {
        'b' => item[0] == 0 ? 0 : 1,

        // Shifting up and back down spreads the sign bit.
        'i' => (long)(Bits(item) << SpareBits) >> SpareBits,
        _ => Bits(item),
    };

    public double Float(ReadOnlySpan<byte> item) => Bytes switch
    {
        2 => (double)BitConverter.UInt16BitsToHalf((ushort)Bits(item)),
        4 => BitConverter.UInt32BitsToSingle((uint)Bits(item)),
        _ => BitConverter.UInt64BitsToDouble(Bits(item)),
    };

    /// <summary>A finite float at the shortest decimal for its own width, which is how it was most likely typed.</summary>
    public WrittenNumber Shortest(double value) => Bytes switch
    {
        2 => ShortestDecimal.ByPrinting((Half)value),
        4 => ShortestDecimal.ByPrinting((float)value),
        _ => ShortestDecimal.Of(value),
    };

    /// <summary>Any item as it would stand in a CSV file. A missing one, which is NaN or no text, is empty.</summary>
    public string Text(ReadOnlySpan<byte> item) => Kind switch
    {
        'S' => Encoding.UTF8.GetString(item.TrimEnd((byte)0)),
        'U' => (IsBigEndian ? Encoding.GetEncoding("utf-32BE") : Encoding.UTF32).GetString(item).TrimEnd('\0'),
        'b' => item[0] == 0 ? "False" : "True",
        'f' => FloatText(Float(item)),
        _ => Integer(item).ToString(CultureInfo.InvariantCulture),
    };

    private string FloatText(double value)
    {
        if (double.IsNaN(value))
        {
            return "";
        }

        // Adding zero turns −0 into 0.
        double shortest = Bytes < sizeof(double) && double.IsFinite(value)
            ? double.Parse(Shortest(value).Value.ToDecimalString(), CultureInfo.InvariantCulture)
            : value;
        return (shortest + 0.0).ToString(CultureInfo.InvariantCulture);
    }

    private ulong Bits(ReadOnlySpan<byte> item)
    {
        ulong bits = Bytes switch
        {
            1 => item[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(item),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(item),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(item),
        };
        return IsBigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> SpareBits : bits;
    }
}
