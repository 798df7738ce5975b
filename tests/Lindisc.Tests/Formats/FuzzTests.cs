using System.Text;
using Lindisc.Formats;
using static Lindisc.Tests.Formats.Reading;

namespace Lindisc.Tests.Formats;

public sealed class FuzzTests
{
    private static readonly string[] Pieces =
    [
        ",", ";", "\t", " ", "\n", "\r", "\r\n", "\"", "#", "# ", "%", "[", "]", "{", "}", "(", ")", "'", ".", "-", "/", "e", "0", "1",
        "2019", "NA", "a", "Total", "\u00A0", "é", "...", "sep=", "1,234", "99999999999999999999",
    ];

    [Fact]
    public void DamagedFilesAreReadOrRefusedButNeverCrash()
    {
        byte[][] files = [.. Expected("inputs").Select(row => File.ReadAllBytes(Data($"inputs/{row[0]}")))];
        Random random = new(1);
        int read = 0, refused = 0;
        for (int round = 0; round < 6000; round++)
        {
            List<byte> bytes = round % 3 == 0 ? [] : [.. files[random.Next(files.Length)]];
            for (int edits = random.Next(1, bytes.Count == 0 ? 14 : 4); edits > 0; edits--)
            {
                int at = random.Next(bytes.Count + 1);
                bytes.RemoveRange(at, Math.Min(bytes.Count - at, random.Next(20) == 0 ? 1000 : random.Next(round % 3 + 1)));
                bytes.InsertRange(at,
                    random.Next(12) == 0 ? [(byte)random.Next(256)] : Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]));
            }

            ReadOptions options = new() { Header = Maybe(), RowLabels = Maybe(), Totals = Maybe() };
            foreach (Action<Input, ReadOptions> use in new[] { UseFrame, UseTable, UseMatrix, UseVector })
            {
                Exception fault = Record.Exception(() => use(From([.. bytes]), options));
                Assert.True(fault is null or InputException,
                    $"{Uri.EscapeDataString(Encoding.UTF8.GetString([.. bytes]))} {options}: {fault}");
                (read, refused) = fault is null ? (read + 1, refused) : (read, refused + 1);
            }
        }

        Assert.True(read > 1000 && refused > 1000);

        bool? Maybe() => random.Next(6) switch { 0 => true, 1 => false, _ => null };
    }

    [Fact]
    public void AMatrixSurvivesEveryWayOfWritingIt()
    {
        Random random = new(2);
        for (int round = 0; round < 3000; round++)
        {
            (int m, int n) = (random.Next(2, 6), random.Next(2, 6));
            int[][] cents = [.. Enumerable.Range(0, m).Select(_ => Enumerable.Range(0, n).Select(_ => random.Next(-999, 999)).ToArray())];
            string separator = Pick(",", ";", "\t", " ", ", ", "   ", "|"), end = Pick("\n", "\r\n", "\r"), quote = Pick("", "", "\"");
            string mark = separator[0] == ',' && quote == "" ? "." : Pick(".", ",");
            bool header = random.Next(2) == 0, labels = random.Next(2) == 0;
            List<string[]> rows = [.. cents.Select(
                row => row.Select(c => FormattableString.Invariant($"{c / 100m}").Replace(".", mark)).ToArray())];
            rows.InsertRange(0, header ? [[.. Enumerable.Range(0, n).Select(j => $"c{j}")]] : []);
            string text = Pick("", $"Report{end}{end}", $"# made by hand, today{end}") + string.Join(end, rows.Select((row, i) =>
                string.Join(separator, (labels ? row.Prepend($"r{i}") : row).Select(cell => quote + cell + quote)))) + Pick("", end,
                    end + end);
            Matrix expected = Matrix.FromRows([.. cents.Select(row => row.Select(c => new Rational(c, 100)).ToArray())]);
            Assert.Equal((text, Show(expected)), (text, Show(MatrixReader.Read(From(text)))));
        }

        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
    }

    private static void UseMatrix(Input input, ReadOptions options) => Assert.True(MatrixReader.Read(input, options).ColumnCount > 0);

    private static void UseVector(Input input, ReadOptions options) => Assert.NotEmpty(MatrixReader.ReadVector(input, options));

    private static void UseTable(Input input, ReadOptions options)
    {
        TwoWayTable table = TwoWayTable.Read(input, options);
        Assert.NotEmpty(Bytes(stream => table.Write(stream, table.Cells)));
    }

    private static void UseFrame(Input input, ReadOptions options)
    {
        Frame frame = Frame.Read(input, options);
        byte[] unchanged = Bytes(stream => frame.WriteWithColumns(stream, [], (_, _) => 0));
        Assert.True(input.Bytes.Span.StartsWith("PK"u8) || input.Bytes.Span.SequenceEqual(unchanged));
        for (int column = 0; column < frame.ColumnNames.Count; column++)
        {
            Assert.Equal(frame.RowCount, frame.IsNumeric(column) ? frame.Numbers(column).Count : frame.Texts(column).Count);
        }
    }
}
