using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Formats.Arrays;

/// <summary>A .npy file: a Python dictionary of type, order and shape, and then the items. Floats keep their exact binary values.</summary>
internal sealed class NumPyArray
{
    private readonly Source source;
    private readonly ReadOnlyMemory<byte> data;
    private readonly int rows, columns, size;
    private readonly char kind;
    private readonly bool bigEndian, byColumn;

    public NumPyArray(Source source)
    {
        this.source = source;
        ReadOnlySpan<byte> bytes = source.Bytes.Span;
        (int start, long length) = bytes.Length < 12 ? throw Damaged() : bytes[6] switch
        {
            1 => (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..])),
            2 or 3 => (12, (long)BinaryPrimitives.ReadUInt32LittleEndian(bytes[8..])),
            _ => throw Damaged(),
        };
        string header = start + length <= bytes.Length ? Encoding.UTF8.GetString(bytes.Slice(start, (int)length)) : throw Damaged();
        header = header.Replace('"', '\'').Replace(" ", "", StringComparison.Ordinal);
        data = source.Bytes[(start + (int)length)..];
        string type = Between(header, "'descr':'", '\'') ?? "records";
        if (type is not ['<' or '>' or '|' or '=', _, _] || type[1..] is not ("b1" or "i1" or "i2" or "i4" or "i8" or "u1" or "u2" or "u4"
            or "u8" or "f2" or "f4" or "f8"))
        {
            throw source.Error($"an array of type {NumberParser.Quote(type)} cannot be read; save it with astype(float) or astype(int)");
        }

        (bigEndian, kind, size) = (type[0] == '>', type[1], type[2] - '0');
        byColumn = header.Contains("'fortran_order':True", StringComparison.Ordinal)
            || (header.Contains("'fortran_order':False", StringComparison.Ordinal) ? false : throw Damaged());
        string sides = Between(header, "'shape':(", ')') ?? throw Damaged();
        BigInteger[] shape = Array.ConvertAll(sides.Split(',', StringSplitOptions.RemoveEmptyEntries), Side);
        shape = shape.Length <= 2 ? [1, 1, .. shape] : throw source.Error($"the array has {shape.Length} dimensions, and a matrix has two");
        source.RequireShape(shape[^2], shape[^1]);
        (rows, columns) = ((int)shape[^2], (int)shape[^1]);
        if ((long)rows * columns * size != data.Length)
        {
            throw source.Error(
                $"a {rows} × {columns} array of this type takes {(long)rows * columns * size} bytes, but there are {data.Length}");
        }
    }

    public static bool Matches(Source source) => source.Bytes.Span is [0x93, ..] bytes && bytes[1..].StartsWith("NUMPY"u8);

    public Matrix ToMatrix()
    {
        MatrixRow[] stored = new MatrixRow[rows];
        Chunks.Run(rows, columns, (from, to) =>
        {
            for (int row = from; row < to; row++)
            {
                stored[row] = MatrixRow.Of(byColumn ? Items(row, rows, columns) : Items(row * columns, 1, columns));
            }
        });
        return new Matrix(stored, columns);
    }

    public RationalVector ToVector() => rows == 1 || columns == 1 ? Items(0, 1, rows * columns) : throw source.NoVector(rows, columns);

    private static string? Between(string text, string before, char after) =>
        text.Split(before, 2) is [_, string rest] && rest.Split(after, 2) is [string inside, _] ? inside : null;

    private BigInteger Side(string text) =>
        text.Length < 40 && BigInteger.TryParse(text.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out BigInteger count)
            ? count
            : throw Damaged();

    private InputException Damaged() => source.Error("the header of this .npy file is damaged");

    private RationalVector Items(int first, int step, int count)
    {
        int spare = 64 - (8 * size);
        return kind switch
        {
            'f' => BinaryVector.Over(Each(Float)),
            'i' => RationalVector.Over(Each(index => (long)(Bits(index) << spare) >> spare), 1),
            'b' => RationalVector.Over(Each(index => Bits(index) == 0 ? 0L : 1L), 1),
            _ when size == 8 => RationalVector.Over(Each(index => (Int128)Bits(index)), 1),
            _ => RationalVector.Over(Each(index => (long)Bits(index)), 1),
        };

        T[] Each<T>(Func<int, T> item)
        {
            T[] items = new T[count];
            for (int k = 0; k < count; k++)
            {
                items[k] = item(first + (k * step));
            }

            return items;
        }
    }

    private ulong Bits(int index)
    {
        ReadOnlySpan<byte> item = data.Span.Slice(index * size, size);
        ulong bits = size switch
        {
            1 => item[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(item),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(item),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(item),
        };
        return bigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> (64 - (8 * size)) : bits;
    }

    private double Float(int index)
    {
        double value = size switch
        {
            2 => (double)BitConverter.UInt16BitsToHalf((ushort)Bits(index)),
            4 => BitConverter.UInt32BitsToSingle((uint)Bits(index)),
            _ => BitConverter.UInt64BitsToDouble(Bits(index)),
        };
        if (double.IsFinite(value))
        {
            return value;
        }

        (int row, int column) = byColumn ? (index % rows, index / rows) : (index / columns, index % columns);
        string place = rows == 1 || columns == 1 ? $"entry {index + 1}" : $"row {row + 1}, column {column + 1}";
        throw source.Error($"{place} is {(double.IsNaN(value) ? "missing (NaN)" : "infinite")}; put a number there");
    }
}
