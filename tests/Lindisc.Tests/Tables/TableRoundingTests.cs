namespace Lindisc.Tests.Tables;

public class TableRoundingTests
{
    [Fact]
    public void InTwoDimensionsEveryMarginStaysAdjacent() => ForAll(AwkwardMatrices(9, 12), 200, rows =>
    {
        Rational step = new Rational[] { new(1, 10), 5, new(7, 3) }[rows[0].Length % 3];
        TableResult<Matrix> result = TableRounding.Round(Matrix.FromRows(rows), step);
        int[][] keys = [.. rows.SelectMany((row, i) => row.Select((_, j) => new[] { i, j }))];
        Rational[] after = [.. keys.Select(key => result.Cells[key[0], key[1]])];
        Assert.All(after, cell => Assert.True((cell / step).IsInteger));
        Assert.Equal(LargestChange(keys, [.. rows.SelectMany(row => row)], after), result.Value);
        Assert.True(result.Upper < step);
    });

    [Fact]
    public void TheLargestChangeIsThatOfBruteForceInAnyDimension() => ForSeeds(120, random =>
    {
        int d = random.Next(1, 5);
        int[][] keys = [.. Table(9, d, () => random.Next(3)).DistinctBy(key => string.Concat(key))];
        Rational[] cells = Integers(random, 1, keys.Length, -20, 60)[0];
        TableResult<IReadOnlyList<Rational>> result =
            TableRounding.Round(cells, [.. Enumerable.Range(0, d).Select(k => keys.Select(key => $"{key[k]}").ToArray())], 10, null, Token);
        Rational least = Enumerable.Range(0, 1 << cells.Length).Min(mask =>
            LargestChange(keys, cells,
                [.. cells.Select((cell, j) => (Rational)(10 * ((mask >> j) % 2 == 0 ? (cell / 10).Floor() : (cell / 10).Ceiling())))]));
        Assert.Equal((least, least), (result.Value, LargestChange(keys, cells, [.. result.Cells])));
    });

    [Fact]
    public void PercentagesStillSumToAHundred() => Assert.Equal(
        100, BruteForce.Sum(
            TableRounding.Round([.. Enumerable.Repeat(new Rational(100, 7), 7)], [], new Rational(1, 10), null, Token).Cells));

    private static Rational LargestChange(int[][] keys, Rational[] before, Rational[] after) =>
        Enumerable.Range(0, 1 << keys[0].Length).Max(kept =>
        Enumerable.Range(0, keys.Length)
            .GroupBy(cell => keys[cell].Where((_, k) => (kept >> k) % 2 == 1).Aggregate(0, (code, label) => (100 * code) + label))
            .Max(margin => Rational.Abs(BruteForce.Sum(margin.Select(cell => after[cell] - before[cell])))));
}
