using System.Globalization;
using Lindisc.Formats;
using static Lindisc.Tests.Formats.Reading;

namespace Lindisc.Tests.Tables;

/// <summary>Sheets are written with | for a line end.</summary>
public sealed class RoundedTableTests
{
    private static readonly TableOptions Quick = new() { Effort = 0.02, Threads = 1 };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void PlantedSumsSurviveInRandomLayoutsAndAllElseIsCopied(bool isRounded) => ForSeeds(60, random =>
    {
        PlantedTable table = new(random, isRounded);
        RoundedTable rounded = RoundedTable.Round(From(table.Text), 50, null, Quick, Token);
        string[][] before = Cells(table.Text);
        string[][] after = Cells(Written(stream => rounded.Write(stream)));
        Assert.Equal(before.Select(record => record.Length), after.Select(record => record.Length));
        foreach ((int record, int column) in before.SelectMany((cells, record) => cells.Select((_, column) => (record, column))))
        {
            if (table.Figures.Contains((record, column)))
            {
                Assert.True(Number(after, (record, column)) % 50 == 0, table.Text);
                Assert.True(Math.Abs(Number(after, (record, column)) - Number(before, (record, column))) <= rounded.Upper, table.Text);
            }
            else
            {
                Assert.True(before[record][column] == after[record][column], $"({record}, {column}) in\n{table.Text}");
            }
        }

        Assert.All(table.Sums, sum => Assert.True(
            Number(after, sum.Total) == sum.Parts.Sum(part => Number(after, part)),
            $"{sum.Total} = {string.Join(' ', sum.Parts)} in\n{table.Text}"));
    });

    [Theory]
    [InlineData(1, 12)]
    [InlineData(4, 30)]
    [InlineData(12, 60)]
    public void ATotalIsFoundWhereverItsPartsStand(int width, int height) => ForSeeds(10, random =>
    {
        long[][] rows = Table(height, width, () => random.NextInt64(1L << 34));
        int[] order = [.. Enumerable.Range(0, height)];
        random.Shuffle(order);
        int[] parts = order[1..(height / 3)];
        rows[order[0]] = [.. Enumerable.Range(0, width).Select(column => parts.Sum(part => rows[part][column]))];
        string[][] after = Cells(Round(string.Join('|', rows.Select(row => string.Join(',', row))), 1000).Text);
        Assert.All(Enumerable.Range(0, width),
            column => Assert.Equal(Number(after, (order[0], column)), parts.Sum(part => Number(after, (part, column)))));
    });

    [Fact]
    public void APlainTableKeepsItsGuaranteeWhateverAgreesByChance() => ForSeeds(150, random =>
    {
        int width = random.Next(1, 4);
        int most = random.Next(2) == 0 ? 30 : 3000;
        int[][] rows = Table(random.Next(8, 40), width, () => random.Next(most));
        ReadOptions options = new() { HeaderRows = 0, LabelColumns = 0 };
        Result result = Round(string.Join('|', rows.Select(row => string.Join(',', row))), 5, options);
        string[][] after = Cells(result.Text);
        Assert.True(result.Table.Upper < 5);
        Assert.All(Enumerable.Range(0, width), column =>
            Assert.InRange(rows.Select((row, record) => Number(after, (record, column)) - row[column]).Sum(), -4, 4));
    });

    [Fact]
    public void EqualCellsMayDifferToKeepTheirTotal()
    {
        Result result = Round("k,n|a,33.3333|b,33.3333|c,33.3333|Total,99.9999", 1);
        Assert.Equal([33, 33, 34, 100], result.Table.Figures.Select(figure => (int)figure.Value.Numerator).Order());
    }

    /// <summary>Each sum is the record of a total, and then those of its parts.</summary>
    [Theory]
    [InlineData("k,n|Persons,362|Sex,|m,171|f,191|Region,|n,217|s,42|e,3|w,100|Age,|young,98|middle,57|old,207",
        "1 3 4|1 6 7 8 9|1 11 12 13")]
    [InlineData("k,n|a,4|b,7|c,16|D,23|e,13|f,17|g,28|h,2|I,60|J,87", "4 2 3|9 5 6 7 8|10 1 4 9")]
    [InlineData("k,n|a,12|b,12|C,24|d,33|e,33|F,66|G,90", "3 1 2|6 4 5|7 3 6")]
    public void SumsOfSmallNumbersInOneColumnSurvive(string sheet, string sums)
    {
        string[][] after = Cells(Round(sheet, 5).Text);
        foreach (string sum in sums.Split('|'))
        {
            long[] figures = [.. sum.Split(' ').Select(record => Number(after, (int.Parse(record, CultureInfo.InvariantCulture), 1)))];
            Assert.Equal(figures[0], figures[1..].Sum());
        }
    }

    [Fact]
    public void ARunningTotalStaysOne() => ForSeeds(20, random =>
    {
        int[] counts = [.. Enumerable.Range(0, 9).Select(_ => random.Next(10, 90))];
        string sheet = "k,n,so far|" + string.Join('|', counts.Select((count, k) => $"r{k}x,{count},{counts[..(k + 1)].Sum()}"));
        string[][] after = Cells(Round(sheet, 5).Text);
        Assert.All(Enumerable.Range(2, 8), record =>
            Assert.Equal(Number(after, (record - 1, 2)) + Number(after, (record, 1)), Number(after, (record, 2))));
    });

    [Fact]
    public void ATotalWhosePartsWereNotChosenIsNamedAndNotRefused() => Assert.Contains(
        Round("k,a,b,Sum|n,32,24,56|s,53,90,143", 5, new() { Columns = ["a", "Sum"] }).Notes, note => note.Contains("cannot be checked"));

    [Fact]
    public void AChangeIsMeasuredFromThePrintedTotal()
    {
        // The cells are multiples already, so the total must go to their sum.
        Result result = Round("k,n|a,1105|b,2215|c,3320|d,4425|Total,11067", 5);
        Assert.EndsWith("Total,11065", result.Text);
        Assert.Equal(2, result.Table.Upper);
    }

    [Fact]
    public void BreakdownsThatDisagreeByRoundingAreMadeToMeet()
    {
        Result result = Round("k,All,m,f,young,old|a,73412,40117,33296,21809,51602|b,51877,20411,31466,19033,32844", 1);
        Assert.All(Cells(result.Text)[1..], row =>
        {
            int[] figures = [.. row[1..].Select(int.Parse)];
            Assert.Equal((figures[0], figures[0]), (figures[1] + figures[2], figures[3] + figures[4]));
        });
        Assert.Equal((0, 1), (result.Table.GivenUpSums, result.Table.Upper));
    }

    [Theory]
    [InlineData("k,a,b|n,<5,33|s,conf,21|e,18,22", "k,a,b|n,<5,35|s,conf,20|e,20,20", "")]
    [InlineData("k,a,b|n,12 p,34|s,19,21", "k,a,b|n,12 p,35|s,20,20", "copied 1 number unrounded: B2 ('12 p')")]
    [InlineData("k,n,share|a,11,48%|b,19,52%", "k,n,share|a,10,48%|b,20,52%", "left the percentages in column 3 ('share') unrounded")]
    [InlineData("k,n|a,11|b,19|Median age,40.6", "k,n|a,10|b,20|Median age,40.6", "left line 4 ('Median age') unrounded")]
    [InlineData("k,n|Good,11|Average,19|Top 10%,41", "k,n|Good,10|Average,20|Top 10%,40", "rounded line 3 ('Average') like the other")]
    [InlineData("k,a,year|n,11,2019|s,29,2021", "k,a,year|n,10,2019|s,30,2021", "copied 2 numbers unrounded")]
    [InlineData("k,2019,2020|n,11,49||k,2021,2022|n,4,6", "k,2019,2020|n,10,50||k,2021,2022|n,5,5", "took line 4 as a header")]
    [InlineData("Item,2023|a,11|b,24", "Item,2023|a,10|b,25", "its numbers stay as they are ('2023')")]
    [InlineData("Cases (n = 54)||k,a|n,11|s,29", "Cases (n = 54)||k,a|n,10|s,30", "the text in A1")]
    [InlineData("The 141 cases||k,a|n,141|s,29", "The 141 cases||k,a|n,140|s,30", "the text in A1")]
    [InlineData("k;a|n;1 234,0|s;21,0", "k;a|n;1 235|s;20", "thousands separators")]
    public void WhatIsNoFigureIsCopiedAndNumbersAmongItAreNamed(string sheet, string expected, string note)
    {
        Result result = Round(sheet, 5);
        Assert.Equal(expected.Replace('|', '\n'), result.Text);
        Assert.Contains(result.Notes, each => each.Contains(note));
    }

    [Fact]
    public void SharesAreRoundedWhereNothingElseIs() =>
        Assert.Equal("k,n,percent\na,12,48\nb,13,52", Round("k,n,percent|a,12,48.1|b,13,51.9", 1).Text);

    [Fact]
    public void AWrongTotalIsRefusedUnlessItIsToBeRecomputed()
    {
        const string Sheet = "k,a,b,Total|n,335,2515,2850|s,2640,1915,4455|e,360,670,1030|Total,3335,5100,8335";
        Refuses("line 3, column 4: this total is '4455', but its cells sum to 4555 (columns 2, 3)", () => Round(Sheet, 5));
        Refuses("--totals recompute", () => Round(Sheet, 5));
        Result result = Round(Sheet, 5, new() { RecomputeTotals = true });
        Assert.Equal(Sheet.Replace("4455", "4555").Replace("8335", "8435").Replace('|', '\n'), result.Text);
        Assert.Contains(result.Notes, note => note.Contains("replaced the total in D3"));
    }

    [Theory]
    [InlineData("k,a,b|n,<5,331|s,1207,219|e,181,222|Total,1392,772", "the total in B5 cannot be checked")]
    [InlineData("k,jobs,pay|n,1306,33101|s,2181,42807|e,397,58302|Total,3884,41203", "the total in C5 may be an average")]
    [InlineData("k,Total,men|n,1306,601|s,2181,907|e,397,122", "no lines were found that it is the sum of")]
    public void ATotalThatIsNoSumOfWhatIsShownIsNamedAndNotRefused(string sheet, string note) =>
        Assert.Contains(Round(sheet, 5).Notes, each => each.Contains(note));

    [Theory]
    [InlineData("B2:B3", null, "k,a,b|n,2010,1921|s,2020,2693")]
    [InlineData("c:c", null, "k,a,b|n,2011,1920|s,2019,2695")]
    [InlineData(null, "b", "k,a,b|n,2011,1920|s,2019,2695")]
    public void OnlyWhatIsNamedIsRounded(string range, string column, string expected) => Assert.Equal(
        expected.Replace('|', '\n'),
        Round("k,a,b|n,2011,1921|s,2019,2693", 5, new() { Range = range, Columns = column is null ? null : [column] }).Text);

    [Fact]
    public void ANameInAnyRowOfTheHeaderStandsForAllItsColumns() => Assert.Equal(
        "k,2021,,2022,\n,n,m,n,m\na,10,7,20,9",
        Round("k,2021,,2022,|,n,m,n,m|a,11,7,19,9", 5, new() { Columns = ["n"] }).Text);

    [Fact]
    public void ChoicesThatCannotBeMetAreRefused()
    {
        Refuses("give only one", () => Round("k,a|n,1", 5, new() { Range = "B2", Columns = ["a"] }));
        Refuses("is empty", () => Round("k,a|n,1", 5, new() { Range = "D7:E9" }));
        Refuses("none of the cells", () => Round("k,a|n,1", 5, new() { Range = "A1:A2" }));
        Refuses("line 2, column 2: '$5' is not a number", () => Round("k,a|n,$5|s,$7", 5));
        Refuses("line 3, column 2", () => Round("k,a|n,5|s,1/0", 5));
    }

    [Fact]
    public void EachMeasureOfALongTableKeepsItsOwnMargins() => ForSeeds(10, random =>
    {
        int[][] rows = [.. Enumerable.Range(0, 24).Select(k => new[] { k / 3, k % 3, random.Next(3000), random.Next(3000) })];
        string sheet = "year,town,births,deaths|" + string.Join('|', rows.Select(row => string.Join(',', row)));
        string[][] after = Cells(Round(sheet, 10, new() { Values = ["births,deaths"] }).Text)[1..];
        foreach ((int dimension, int measure) in new[] { (0, 2), (0, 3), (1, 2), (1, 3) })
        {
            Assert.All(Enumerable.Range(0, rows.Length).GroupBy(row => rows[row][dimension]),
                margin => Assert.InRange(margin.Sum(row => Number(after, (row, measure)) - rows[row][measure]), -9, 9));
        }
    });

    [Fact]
    public void ALongTableThatIsReadAsATwoWayOneSaysWhichMarginMoved()
    {
        string sheet = "year,town,n|"
            + string.Join('|', Enumerable.Range(2001, 12).Select(year => $"{year},Alder,{year - 1999}1|{year},Birch,{year}9"));
        string note = Assert.Single(Round(sheet, 5).Notes, note => note.Contains("--value"));
        Assert.Contains("'Alder', 'Birch' are not printed and were not held, and one moves by 12", note);
    }

    [Fact]
    public void TheReportCountsTheSumsByKind()
    {
        const string Sheet = "k,a,b,both\nn,1203,877,2080\ns,3391,4102,7493\nTotal,4594,4979,9573";
        Outcome outcome = Shell.Run(["round-table", "-", "--base", "5", "--json"], Sheet, false, Token);
        Assert.Equal("""{"hierarchy":0,"formula":0,"label":3,"arithmetic":3,"weak":0}""", outcome["keptSums"]);
        Assert.Equal(("0", "0"), (outcome["givenUpSums"], outcome["unprintedMargins"]));
    }

    private static string[][] Cells(string text) => [.. text.Split('\n').Select(line => line.Split(','))];

    private static long Number(string[][] cells, (int Record, int Column) at) =>
        long.Parse(cells[at.Record][at.Column], CultureInfo.InvariantCulture);

    private static Result Round(string sheet, Rational step, ReadOptions options = null)
    {
        List<string> notes = [];
        options = (options ?? new()) with { Note = notes.Add };
        RoundedTable table = RoundedTable.Round(From(sheet.Replace('|', '\n')), step, options, Quick, Token);
        return new Result(table, Written(stream => table.Write(stream)), notes);
    }

    private sealed record Result(RoundedTable Table, string Text, List<string> Notes);
}
