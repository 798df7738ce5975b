using Lindisc.Formats.Text;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Formats.NumPy;

/// <summary>The numbers of a .npy file. Floats keep their exact binary values, unless the options say otherwise.</summary>
internal sealed class NumPyArray
{
    private readonly Source source;
    private readonly ReadOnlyMemory<byte> data;
    private readonly int rows;
    private readonly int columns;
    private readonly bool byColumn;
    private readonly NumPyType type;

    public NumPyArray(Source source)
    {
        this.source = source;
        NumPyHeader header = NumPyHeader.Read(source);
        string written = header.Description as string ?? "records";
        type = NumPyType.Parse(written) is { IsText: false } numeric
            ? numeric
            : throw source.Error(
                $"an array of type {NumberParser.Quote(written)} cannot be read; save it with astype(float) or astype(int)");
        BigInteger[] sides = header.Sides;
        if (sides.Length > 2)
        {
            throw source.Error($"the array has {sides.Length} dimensions, and a matrix has two");
        }

        // An array of fewer than two dimensions is one row.
        BigInteger height = sides.Length == 2 ? sides[0] : 1;
        BigInteger width = sides.Length > 0 ? sides[^1] : 1;
        source.RequireShape(height, width);
        rows = (int)height;
        columns = (int)width;
        byColumn = header.ByColumn;
        data = source.Bytes[header.Length..];
        long expected = (long)rows * columns * type.Bytes;
        if (expected != data.Length)
        {
            throw source.Error($"a {rows} × {columns} array of this type takes {expected} bytes, but there are {data.Length}");
        }
    }

    public static bool Matches(Source source) => NumPyHeader.Matches(source.Bytes.Span);

    public Matrix ToMatrix()
    {
        MatrixRow[] stored = new MatrixRow[rows];
        Chunks.Run(rows, columns, (from, to) =>
        {
            for (int row = from; row < to; row++)
            {
                RationalVector items = byColumn ? Items(row, step: rows, columns) : Items(row * columns, step: 1, columns);
                stored[row] = MatrixRow.Of(items);
            }
        });
        return new Matrix(stored, columns);
    }

    public RationalVector ToVector()
    {
        if (rows != 1 && columns != 1)
        {
            throw source.NoVector(rows, columns);
        }

        return Items(0, step: 1, rows * columns);
    }

    private RationalVector Items(int first, int step, int count)
    {
        return type switch
        {
            { Kind: 'f' } when source.Options.ShortestDecimals => Decimals(),
            { Kind: 'f' } => BinaryVector.Over(Each(Float)),
            { Kind: 'u', Bytes: 8 } => RationalVector.Over(Each(index => type.Integer(Item(index))), 1),
            _ => RationalVector.Over(Each(index => (long)type.Integer(Item(index))), 1),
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

        RationalVector Decimals()
        {
            RationalVectorBuilder builder = new(count);
            for (int k = 0; k < count; k++)
            {
                builder.Set(k, type.Shortest(Float(first + (k * step))));
            }

            return builder.Finish(source.Error);
        }
    }

    private ReadOnlySpan<byte> Item(int index) => data.Span.Slice(index * type.Bytes, type.Bytes);

    private double Float(int index)
    {
        double value = type.Float(Item(index));
        if (double.IsFinite(value))
        {
            return value;
        }

        int row = byColumn ? index % rows : index / columns;
        int column = byColumn ? index / rows : index % columns;
        string place = rows == 1 || columns == 1 ? $"entry {index + 1}" : $"row {row + 1}, column {column + 1}";
        string fault = $"is {(double.IsNaN(value) ? "missing (NaN)" : "infinite")}; put a number there";
        throw source.Error($"{place} {fault}").At(row, column, $"the value {fault}");
    }
}
