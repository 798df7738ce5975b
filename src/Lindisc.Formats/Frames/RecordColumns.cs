using System.Buffers.Binary;
using System.Text;
using Lindisc.Formats.NumPy;
using Lindisc.Formats.Sheets;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Frames;

/// <summary>
/// A frame in a .npy file of records. Its fields have types, so nothing is detected. A float means its shortest decimal, as it would in
/// a CSV file. NaN and empty text are missing.
/// </summary>
internal sealed class RecordColumns : FrameColumns
{
    /// <summary>Enough rows to show what a column looks like.</summary>
    private const int SampledRows = 1000;

    /// <summary>Scales, months and other codes that are plainly categories have no more values than this.</summary>
    private const int MostCodes = 12;

    private readonly Source source;
    private readonly List<NumPyField> fields;
    private readonly ReadOnlyMemory<byte> data;
    private readonly int recordBytes;

    /// <summary>The records of a subset. Null for all.</summary>
    private readonly int[]? records;

    public RecordColumns(Source source)
    {
        this.source = source;
        NumPyHeader header = NumPyHeader.Read(source);
        if (header is not { Description: object[] described, Sides: [BigInteger count] })
        {
            throw source.Error("a frame needs names for its columns; save it as one row of records, with to_records(index=False)");
        }

        fields = NumPyField.Parse(described, source.Error);
        source.RequireShape(count, fields.Count);
        data = source.Bytes[header.Length..];
        long width = fields.Sum(field => (long)field.Type.Bytes);
        if (count * width != data.Length)
        {
            throw source.Error($"{count} records of these types take {count * width} bytes, but there are {data.Length}");
        }

        recordBytes = (int)width;
        RowCount = (int)count;
        Names = fields.ConvertAll(field => field.Name);
    }

    private RecordColumns(RecordColumns whole, int[] records)
    {
        source = whole.source;
        fields = whole.fields;
        data = whole.data;
        recordBytes = whole.recordBytes;
        this.records = records;
        RowCount = records.Length;
        Names = whole.Names;
    }

    public override IReadOnlyList<string> Names { get; }

    public override int RowCount { get; }

    public override Sheet Sheet => field ??= new Sheet(GridReader.Read(source.AsPlainCsv(WriteCsv)));

    public override bool IsSubset => records is not null;

    /// <summary>The length of a whole file of records, from its start. Null for any other bytes.</summary>
    public static BigInteger? StatedLength(ReadOnlySpan<byte> start)
    {
        try
        {
            if (NumPyHeader.TryRead(start) is not { Description: object[] described, Sides: [BigInteger count] } header)
            {
                return null;
            }

            List<NumPyField> fields = NumPyField.Parse(described, cause => new FormatException(cause));
            return header.Length + (count * fields.Sum(each => (long)each.Type.Bytes));
        }
        catch (FormatException)
        {
            return null;
        }
    }

    public override bool IsNumeric(int column) => fields[column].IsNumeric && !(column < source.Options.LabelColumns);

    public override bool HasNumber(int row, int column) => HasText(row, column);

    public override bool HasText(int row, int column) => fields[column].Type switch
    {
        { IsText: true } => Item(row, column).ContainsAnyExcept((byte)0),
        { Kind: 'f' } type => !double.IsNaN(type.Float(Item(row, column))),
        _ => true,
    };

    /// <summary>A chunk's columns are read one after another, while its records are in the cache.</summary>
    public override RationalVector[] Numbers(int[] columns)
    {
        RationalVectorBuilder[] builders = Array.ConvertAll(columns, _ => new RationalVectorBuilder(RowCount));
        Chunks.Run(RowCount, columns.Length, (from, to) =>
        {
            // What is left goes row by row, so that the first fault is the one reported.
            int[] left = [.. Enumerable.Range(0, columns.Length).Where(k => !TryReadDoubles(columns[k], from, to, builders[k]))];
            for (int row = from; row < to; row++)
            {
                foreach (int k in left)
                {
                    builders[k].Set(row, Number(row, columns[k]));
                }
            }
        });
        RationalVector[] numbers = Chunks.Map(builders, RowCount, builder => builder.Finish(source.Error));

        // A shortest decimal has no trailing zeros.
        return [.. numbers.Select((vector, k) => fields[columns[k]].Type.IsText ? vector.WithoutTrailingZeros() : vector)];
    }

    /// <summary>Items with the same bytes are one string, and so are texts that differ only in how accents are encoded.</summary>
    public override string[] Texts(int column)
    {
        Dictionary<ReadOnlyMemory<byte>, string> byBytes = new(new SameBytes());
        Dictionary<string, string> byComposed = [];
        string[] texts = new string[RowCount];
        for (int row = 0; row < texts.Length; row++)
        {
            ReadOnlyMemory<byte> item = data.Slice(Start(row, column), fields[column].Type.Bytes);
            if (!byBytes.TryGetValue(item, out string? text))
            {
                string spelling = HasText(row, column) ? fields[column].Type.Text(item.Span) : throw Missing(row, column);
                string composed = Accents.Compose(spelling);
                byComposed.TryAdd(composed, spelling);
                text = byComposed[composed];
                byBytes[item] = text;
            }

            texts[row] = text;
        }

        return texts;
    }

    /// <summary>One stray text makes pandas and R read a whole column of numbers as text.</summary>
    public override void DoubtCategories(int column)
    {
        IEnumerable<int> sampled = Enumerable.Range(0, Math.Min(RowCount, SampledRows)).Where(row => HasText(row, column));
        string[] distinct = [.. sampled.Select(row => fields[column].Type.Text(Item(row, column))).Distinct()];
        string[] strays = Array.FindAll(distinct, text => Cell.Kind(Encoding.UTF8.GetBytes(text)) != CellKind.Number);
        int numbers = distinct.Length - strays.Length;
        if (numbers > MostCodes && numbers > strays.Length)
        {
            string butFor = strays.Length > 0 ? $" but for {Text.Names.List(strays)}" : "";
            source.Note($"took {NumberParser.Quote(Names[column])} as categories, by its type, though it looks like numbers{butFor}; "
                + "convert it to numbers, or name it in --categories");
        }
    }

    public override FrameColumns Subset(IEnumerable<int> rows) => new RecordColumns(this, [.. rows.Select(Record)]);

    public override InputException Error(int row, int column, string cause) =>
        source.Error($"{cause} (row {Record(row) + 1} of {NumberParser.Quote(Names[column])})").At(Record(row), column, cause);

    public override InputException NameError(int column, string cause) => source.Error(cause);

    private int Record(int row) => records is null ? row : records[row];

    private int Start(int row, int column) => (Record(row) * recordBytes) + (int)fields[column].Offset;

    private ReadOnlySpan<byte> Item(int row, int column) => data.Span.Slice(Start(row, column), fields[column].Type.Bytes);

    /// <summary>The short way for the usual column. Returns false unless all these rows hold finite doubles.</summary>
    private bool TryReadDoubles(int column, int from, int to, RationalVectorBuilder builder)
    {
        if (fields[column].Type is not { Kind: 'f', Bytes: sizeof(double), IsBigEndian: false })
        {
            return false;
        }

        ReadOnlySpan<byte> items = data.Span[(int)fields[column].Offset..];
        for (int row = from; row < to; row++)
        {
            double value = BinaryPrimitives.ReadDoubleLittleEndian(items[(Record(row) * recordBytes)..]);
            if (!double.IsFinite(value))
            {
                return false;
            }

            builder.Set(row, ShortestDecimal.Of(value));
        }

        return true;
    }

    private WrittenNumber Number(int row, int column)
    {
        NumPyType type = fields[column].Type;
        ReadOnlySpan<byte> item = Item(row, column);
        if (type.Kind == 'f')
        {
            double value = type.Float(item);
            return double.IsFinite(value) ? type.Shortest(value) : throw NotFinite(row, column, value);
        }

        if (!type.IsText)
        {
            Int128 whole = type.Integer(item);
            return Int128.Abs(whole) <= long.MaxValue / 2 ? new WrittenNumber((long)whole, 0) : new WrittenNumber((BigInteger)whole);
        }

        string text = HasText(row, column) ? type.Text(item) : throw Missing(row, column);
        NumberFault fault = NumberParser.Parse(Encoding.UTF8.GetBytes(text), (byte)'.', out WrittenNumber number);
        return fault == NumberFault.None ? number : throw Error(row, column, NumberParser.Explain(fault, text));
    }

    private InputException NotFinite(int row, int column, double value) =>
        double.IsNaN(value) ? Missing(row, column) : Error(row, column, "the value is infinite; put a number there");

    private InputException Missing(int row, int column)
    {
        InputException fault = Error(row, column, "the value is missing; put the true value in its place");
        fault.IsMissingValue = true;
        return fault;
    }

    private void WriteCsv(Stream stream)
    {
        using StreamWriter text = TextOutput.Open(stream);
        text.WriteLine(string.Join(',', Names.Select(name => Cell.Escape(name, (byte)',', quote: true))));
        for (int row = 0; row < RowCount; row++)
        {
            text.WriteLine(string.Join(',', Enumerable.Range(0, fields.Count).Select(column => CsvCell(row, column))));
        }
    }

    private string CsvCell(int row, int column)
    {
        if (!HasText(row, column))
        {
            return "NA";
        }

        string text = fields[column].Type.Text(Item(row, column));
        bool isExactNumber = fields[column].IsExact && Cell.Kind(Encoding.UTF8.GetBytes(text)) == CellKind.Number;
        return fields[column].Type.IsText && !isExactNumber ? Cell.Escape(text, (byte)',', quote: true) : text;
    }

    private sealed class SameBytes : IEqualityComparer<ReadOnlyMemory<byte>>
    {
        public bool Equals(ReadOnlyMemory<byte> x, ReadOnlyMemory<byte> y) => x.Span.SequenceEqual(y.Span);

        public int GetHashCode(ReadOnlyMemory<byte> bytes)
        {
            HashCode hash = default;
            hash.AddBytes(bytes.Span);
            return hash.ToHashCode();
        }
    }
}
