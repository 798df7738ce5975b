using Lindisc.Formats;
using static Lindisc.Tests.Formats.Reading;

namespace Lindisc.Tests.Formats;

public sealed class DialectTests
{
    [Fact]
    public void AMatrixSurvivesEveryWayOfWritingIt()
    {
        Random random = new(2);
        for (int round = 0; round < 3000; round++)
        {
            int m = random.Next(2, 6);
            int n = random.Next(2, 6);
            int[][] cents = [.. Enumerable.Range(0, m).Select(_ => Enumerable.Range(0, n).Select(_ => random.Next(-999, 999)).ToArray())];
            string text = WriteSomeWay(cents, random);
            Matrix expected = Matrix.FromRows([.. cents.Select(row => row.Select(c => new Rational(c, 100)).ToArray())]);
            Assert.Equal((text, Show(expected)), (text, Show(MatrixReader.Read(From(text)))));
        }
    }

    private static string WriteSomeWay(int[][] cents, Random random)
    {
        string separator = Pick(",", ";", "\t", " ", ", ", "   ", "|");
        string end = Pick("\n", "\r\n", "\r");
        string quote = Pick("", "", "\"");
        string mark = separator[0] == ',' && quote == "" ? "." : Pick(".", ",");
        bool hasHeader = random.Next(2) == 0;
        bool hasLabels = random.Next(2) == 0;
        List<string[]> rows = [.. cents.Select(row => Array.ConvertAll(row, Amount))];
        if (hasHeader)
        {
            rows.Insert(0, [.. Enumerable.Range(0, cents[0].Length).Select(j => $"c{j}")]);
        }

        if (hasLabels)
        {
            rows = [.. rows.Select((row, i) => row.Prepend($"r{i}").ToArray())];
        }

        IEnumerable<string> lines = rows.Select(row => string.Join(separator, row.Select(cell => quote + cell + quote)));
        string title = Pick("", $"Report{end}{end}", $"# made by hand, today{end}");
        string ending = Pick("", end, end + end);
        return title + string.Join(end, lines) + ending;

        string Amount(int amount) => FormattableString.Invariant($"{amount / 100m}").Replace(".", mark);

        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
    }
}
