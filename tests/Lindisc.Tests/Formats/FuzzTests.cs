using System.IO.Compression;
using System.Text;
using Lindisc.Formats;
using static Lindisc.Tests.Formats.Reading;
using static Lindisc.Tests.Support.Mutations;

namespace Lindisc.Tests.Formats;

/// <summary>The readers of users' files, on damaged input. <see cref="WorstCase.StoredFormatFuzzTests"/> has our own files.</summary>
public sealed class FuzzTests
{
    private static readonly TableOptions Quickly = new() { Effort = 0.001, Threads = 1 };

    private static readonly string[] LongTables =
    [
        "k,s,n\nN,m,12\nN,f,12\nN,Both sexes,24\nS,m,7\nS,f,7\nS,Both sexes,14\n",
        "k,s,n\nN,m,12\n,f,13\nS,m,7\n,f,9\nTotal,,41\n",
        "k,n\na,7\nb,2\nNorth total,9\nc,3\nd,9\nSouth total,12\nTotal,21\n",
        "k,s,n\nM,y,12\nM,o,22\nM,,34\nF,y,17\nF,o,27\nF,,44\n,y,29\n,o,49\n,,78\n",
        "k,s,n\nA,f,9\nA,m,5\nA1,f,7\nA1,m,4\nA2,f,2\nA2,m,1\nB,f,3\nB,m,3\n",
    ];

    private static readonly string[] Hierarchies = ["child,parent\nA1,A\nA2,A\nA,\nB,\n", "A1;A\nA2;A\nA;All\nB;All\n"];

    private static readonly string[] Literals =
    [
        "A = [1, 2 % first\n 3, ...\n 4];", "array([[1., 2.],\n  [3., 4.]], dtype=float32)", "{{1/3, 2.5*^-1}}",
        "// note\n[\n 1,\n \"2/3\"\n]", "{\"lower\": \"1/2\", \"deepHole\": [\"1/2\", \"1\"]}",
    ];

    private static readonly string[] MatrixMarketBodies =
    [
        "coordinate pattern general\n2 3 2\n1 1\n2 3\n", "coordinate integer skew-symmetric\n3 3 2\n2 1 4\n3 2 -1\n",
        "array real symmetric\n2 2\n1\n2.5\n3\n", "array integer skew-symmetric\n3 3\n1\n2\n3\n",
    ];

    [Fact]
    public void DamagedDelimitedTextIsReadOrRefused()
    {
        byte[][] files = [.. Files("*.csv", "*.tsv", "*.txt", "*.gz"), .. Examples("ages.csv", "districts.csv", "trees.csv")];
        Check(1000, files, UseMatrix);
        Check(1000, files, UseVector);
        Check(1000, files, UseFrame);
        Check(1000, files, UseTable);
    }

    [Fact]
    public void AJumbleOfPunctuationIsReadOrRefused() => Check(2000, [[]], UseSomeReader);

    [Fact]
    public void ADamagedLongTableIsReadOrRefused() => Check(1000, Utf8(LongTables), UseLongTable);

    [Fact]
    public void ADamagedHierarchyIsReadOrRefused() => Check(500, Utf8(Hierarchies), (input, options) =>
    {
        Dictionary<string, Hierarchy> hierarchies = new() { ["k"] = Hierarchy.Read(input, options) };
        UseLongTable(From(LongTables[^1]), new() { Hierarchies = hierarchies });
    });

    [Fact]
    public void AWorkbookWithADamagedArchiveIsReadOrRefused() => Check(300, Files("*.xlsx"), UseSomeReader);

    [Fact]
    public void AWorkbookWithDamagedXmlIsReadOrRefused()
    {
        byte[][] books = [.. Files("*.xlsx"), Xlsx("g a b Total|x 1 2 3|y 4 #N/A 4|Total 5 2 7", "1 2|3 4")];
        AnsweredOrRefused<InputException>(
            400,
            random => DamageInsideZip(random.Pick(books), random),
            (bytes, random) => UseSomeReader(From(bytes), SomeOptions(random)));
    }

    [Fact]
    public void DamagedLiteralsAndPrintedFormsAreReadOrRefused()
    {
        ITheoryDataRow[] printed = [.. PrintedMatrixTests.Matrices, .. PrintedMatrixTests.Vectors, .. PrintedMatrixTests.Refusals];
        byte[][] texts = [.. Utf8(printed.Select(row => (string)row.GetData()[0])), .. Utf8(Literals), .. Files("*.json")];
        Check(2500, texts, UseMatrix);
        Check(1000, texts, UseVector);
    }

    [Fact]
    public void ADamagedMatrixMarketFileIsReadOrRefused() =>
        Check(1000, [.. Files("*.mtx"), .. Utf8(MatrixMarketBodies.Select(body => "%%MatrixMarket matrix " + body))], UseMatrix);

    [Fact]
    public void ADamagedNumPyArrayIsReadOrRefused()
    {
        byte[] items = [.. Enumerable.Range(0, 8).Select(k => (byte)(k % 2))];
        byte[][] arrays =
        [
            .. Files("*.npy", "*.npz"), Npy("|b1", "(2, 4)", items), Npy(">i2", "(2, 2)", items, byColumn: true), Npy("<f2", "(4,)", items),
            Npy("<u8", "()", items),
        ];
        CheckNumPy(1000, arrays, UseMatrix);
        CheckNumPy(500, arrays, UseVector);
    }

    [Fact]
    public void DamagedNumPyRecordsAreReadOrRefused()
    {
        byte[] header = Encoding.UTF8.GetBytes(
            "{'descr': [('k', '<U1'), ('s', '|S2'), ('n', '<f8'), ('i', '>i2'), ('b', '|b1')], 'fortran_order': False, 'shape': (2,), }\n");
        byte[] first = [.. "a\0\0\0xy"u8, .. BitConverter.GetBytes(1.5), 0, 7, 1];
        byte[] second = [.. "b\0\0\0z\0"u8, .. BitConverter.GetBytes(4.0), 1, 0, 0];
        byte[] records = [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. first, .. second];
        CheckNumPy(1500, [records], UseFrame);
    }

    [Fact]
    public void ADamagedMpsModelIsReadOrRefused()
    {
        byte[][] models = [.. Files("*.mps", "*.lp"), .. Examples("workshop.mps"), .. Utf8([MpsReaderTests.Free, MpsReaderTests.Fixed])];
        Check(2000, models, (input, _) => Assert.NotNull(MpsReader.Read(input)));
    }

    [Fact]
    public void ADamagedDimacsFormulaIsReadOrRefused() => Check(1000, Examples("triples.cnf"), (input, _) =>
    {
        Formula formula = Formula.Read(input);
        Assert.All(formula.Clauses.SelectMany(clause => clause), variable => Assert.InRange(variable, 0, formula.Variables - 1));
    });

    [Fact]
    public void DamagedBatchLinesAreReadOrRefused()
    {
        const string Lines = "[[1,2.5e-1],[3,\"1\\/2\"]]\n{\"name\":[\"é\",{}],\"matrix\":[[-1]]}\r\n";
        byte[] plain = Encoding.UTF8.GetBytes(Lines);
        byte[][] streams = [plain, plain, Gzipped(plain), [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Lines)]];
        AnsweredOrRefused<InputException>(1500, random => Damage(random.Pick(streams), random), (bytes, _) =>
        {
            foreach (MatrixLine line in MatrixLines.Read(new MemoryStream(bytes), "in"))
            {
                Assert.True(line.ToMatrix().ColumnCount > 0);
            }
        });
    }

    [Fact]
    public void ADamagedNumberIsReadOrRefused()
    {
        byte[][] numbers = Utf8(["0", "-12.50", "+.5e-3", "1E+18", "22/7", "-9223372036854775808", "0.000000000000000000001", "\u22121"]);
        AnsweredOrRefused<FormatException>(3000, random => Damage(random.Pick(numbers), random), (bytes, _) =>
            Assert.True(Rational.Parse(Encoding.UTF8.GetString(bytes)).Denominator > 0));
    }

    private static void Check(int count, byte[][] good, Action<Input, ReadOptions> use) => AnsweredOrRefused<InputException>(
        count, random => Damage(random.Pick(good), random), (bytes, random) => use(From(bytes), SomeOptions(random)));

    /// <summary>A header states its own length, so half of these inputs have that put right after the damage.</summary>
    private static void CheckNumPy(int count, byte[][] good, Action<Input, ReadOptions> use)
    {
        const int LengthAt = 8;
        const int HeaderAt = 10;
        AnsweredOrRefused<InputException>(count, Damaged, (bytes, random) => use(From(bytes), SomeOptions(random)));

        byte[] Damaged(Random random)
        {
            byte[] bytes = Damage(random.Pick(good), random);
            int headerEnd = Array.IndexOf(bytes, (byte)'\n') + 1;
            if (headerEnd > HeaderAt && random.Next(2) == 0)
            {
                bytes[LengthAt] = (byte)(headerEnd - HeaderAt);
            }

            return bytes;
        }
    }

    /// <summary>Each option is mostly left to detection.</summary>
    private static ReadOptions SomeOptions(Random random)
    {
        return new()
        {
            Header = Rarely<bool>(true, false),
            RowLabels = Rarely<bool>(true, false),
            Totals = Rarely<bool>(true, false),
            HeaderRows = Rarely(0, 1, 2, 9),
            LabelColumns = Rarely(0, 1, 2, 9),
            Separator = Rarely(',', ';', ' '),
            DecimalMark = Rarely('.', ','),
            ShortestDecimals = random.Next(8) == 0,
        };

        T? Rarely<T>(params T[] values)
            where T : struct => random.Next(8) == 0 ? random.Pick(values) : null;
    }

    private static byte[][] Files(params string[] patterns)
    {
        IEnumerable<string> paths =
            from folder in new[] { "inputs", "files" }
            from pattern in patterns
            from path in Directory.GetFiles(Data(folder), pattern)
            select path;
        return [.. paths.Order(StringComparer.Ordinal).Select(File.ReadAllBytes)];
    }

    private static byte[][] Examples(params string[] names) => [.. names.Select(Example).Select(File.ReadAllBytes)];

    private static byte[][] Utf8(IEnumerable<string> texts) => [.. texts.Select(Encoding.UTF8.GetBytes)];

    private static byte[] Gzipped(byte[] bytes) => Bytes(stream =>
    {
        using GZipStream gzip = new(stream, CompressionLevel.Fastest, leaveOpen: true);
        gzip.Write(bytes);
    });

    /// <summary>The input's length chooses the reader, which is as good as a draw.</summary>
    private static void UseSomeReader(Input input, ReadOptions options)
    {
        Action<Input, ReadOptions>[] readers = [UseMatrix, UseVector, UseFrame, UseTable];
        readers[input.Bytes.Length % readers.Length](input, options);
    }

    private static void UseMatrix(Input input, ReadOptions options) => Assert.True(MatrixReader.Read(input, options).ColumnCount > 0);

    private static void UseVector(Input input, ReadOptions options) => Assert.NotEmpty(MatrixReader.ReadVector(input, options));

    private static void UseTable(Input input, ReadOptions options)
    {
        RoundedTable.Round(input, 5, options, Quickly, Token).Write(Stream.Null);
        TwoWayTable table = TwoWayTable.Read(input, options);
        Assert.NotEmpty(Bytes(stream => table.Write(stream, table.Cells)));
    }

    private static void UseLongTable(Input input, ReadOptions options)
    {
        RoundedTable.Round(input, 5, options with { Values = ["n"] }, Quickly, Token).Write(Stream.Null);
        LongTable table = LongTable.Read(input, "n", options);
        Assert.NotEmpty(Bytes(stream => table.Write(stream, table.Cells)));
    }

    /// <summary>A header that is shorter than the rows is written back with empty cells added, perhaps quoted or in UTF-16.</summary>
    private static string WithoutEmptyCells(byte[] text) =>
        string.Concat(Encoding.Latin1.GetString(text).Split([',', ';', '\t', ' ', '|', '"', '\0']));

    private static void UseFrame(Input input, ReadOptions options)
    {
        Frame frame = Frame.Read(input, options);
        byte[] unchanged = Bytes(stream => frame.WriteWithColumns(stream, [], (_, _) => 0));
        bool isText = input.Bytes.Span is not ([(byte)'P', (byte)'K', ..] or [0x93, (byte)'N', ..]);
        if (isText)
        {
            Assert.Equal(WithoutEmptyCells(input.Bytes.ToArray()), WithoutEmptyCells(unchanged));
        }

        for (int column = 0; column < frame.ColumnNames.Count; column++)
        {
            Assert.Equal(frame.RowCount, frame.IsNumeric(column) ? frame.Numbers(column).Count : frame.Texts(column).Count);
        }
    }
}
