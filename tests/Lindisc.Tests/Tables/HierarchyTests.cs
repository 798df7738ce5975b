using System.Globalization;
using Lindisc.Formats;
using static Lindisc.Tests.Formats.Reading;

namespace Lindisc.Tests.Tables;

/// <summary>Sheets are written with | for a line end.</summary>
public class HierarchyTests
{
    [Theory]
    [InlineData("{0} subtotal", false)]
    [InlineData("Total {0}", true)]
    [InlineData("{0}", true)]
    [InlineData("{0}", false)]
    public void WhatAddedUpInARandomHierarchyStillDoesAndEveryFigureIsAdjacent(string label, bool totalsFirst) => ForSeeds(60, random =>
    {
        List<(string Name, int[] Values, List<int> Parts)> lines = [];
        int width = random.Next(3, 6);
        Grow(random.Next(1, 5), isRoot: true);
        int[] order = [.. totalsFirst ? Enumerable.Range(0, lines.Count).Reverse() : Enumerable.Range(0, lines.Count)];
        string text = $"area,{string.Join(',', Enumerable.Range(0, width).Select(k => (char)('a' + k)))},Total\n"
            + string.Concat(order.Select(k => $"{lines[k].Name},{string.Join(',', lines[k].Values)},{lines[k].Values.Sum()}\n"));
        Outcome outcome =
            Shell.Run(
                ["round-table", "-", "--base", "5", "--output", "-", .. random.Next(2) == 0
                    ? ["--unbiased", "--seed", "1"]
                    : Array.Empty<string>()], text, false, Token);
        Dictionary<int, int[]> after = order.Zip(outcome.Output.Split('\n')[1..^1])
            .ToDictionary(line => line.First, line => line.Second.Split(',')[1..].Select(int.Parse).ToArray());
        foreach ((int k, (_, int[] values, List<int> parts)) in lines.Index())
        {
            Assert.Equal(after[k][^1], after[k][..^1].Sum());
            Assert.All(values.Append(values.Sum()).Zip(after[k]),
                figure => Assert.True(figure.Second % 5 == 0 && Math.Abs(figure.First - figure.Second) < 5));
            Assert.All(Enumerable.Range(0, parts.Count > 0 ? width : 0), j => Assert.Equal(after[k][j], parts.Sum(part => after[part][j])));
        }

        int Grow(int depth, bool isRoot)
        {
            bool isLeaf = depth == 0 || (!isRoot && random.Next(5) == 0);
            List<int> parts = isLeaf ? [] : [.. Enumerable.Range(0, random.Next(isRoot ? 2 : 1, 5)).Select(_ => Grow(depth - 1, false))];
            int[] values =
                [.. Enumerable.Range(0, width).Select(j => isLeaf ? random.Next(300) : parts.Sum(part => lines[part].Values[j]))];
            string name = $"{(char)('a' + random.Next(26))}{lines.Count}k";
            lines.Add((isLeaf ? name : string.Format(CultureInfo.InvariantCulture, label, name), values, parts));
            return lines.Count - 1;
        }
    });

    [Theory]
    [InlineData("area,n|a,7|b,2|North total,9|c,3|d,9|South total,12|Total,21", "2 4 1")]
    [InlineData("area,n|Total,21|a,7|b,2|Subtotal,9|c,3|d,9|Subtotal,12", "2 4 1")]
    [InlineData("area,n|North,9|  a,7|  b,2|South,12|  c,3|  d,9", "2 4 1")]
    [InlineData("code,n|A,9|A1,7|A2,2|B,12|B1,3|B2,9", "2 4 1")]
    [InlineData("area,town,n|N,a,7|,b,2|,Total,9|S,c,3|,d,9|,Total,12|Grand Total,,21", "2 4 1")]
    [InlineData("area,town,n|N,a,7|,b,2|N Total,,9|S,c,3|,d,9|S Total,,12", "2 4 1")]
    [InlineData("area,town,n|N,,9|N,a,7|N,b,2|S,,12|S,c,3|S,d,9", "2 4 1")]
    [InlineData("area,town,n|N,a,7|N,b,2|S,c,3|S,d,9", "2 4 1")]
    [InlineData("area,sex,n|N,f,7|N,m,2|N,All,9|S,f,3|S,m,9|S,All,12|All,f,10|All,m,11|All,All,21", "4 4 1")]
    [InlineData("area,n,m|a,70,11|b,21,12|c,33,13|d,90,14|Total N,91,23|Total S,123,27|Total,214,50", "2 4 2")]
    [InlineData("area,n|a,7.1|b,2.2|North total,9.2|c,3.3|d,9.4|South total,12.8", "2 4 1")]
    [InlineData("area,n|N,4|  a,-28|  b,32|S,0|  c,0|  d,0|E,62|  f,62|Total,66", "2 6 1")]
    [InlineData("code,n|A,72|A1,72|B,90|B1,42|B2,48", "1 3 1")]
    [InlineData("code,n|A1,69|A,69|B1,98|B2,44|B,142|Total,211", "1 3 1")]
    [InlineData("coicop,n|01,346|01.1,123|01.2,223|02,55|02.1,22|02.2,33", "2 4 1")]
    [InlineData("k,n|East,34|Apples,12|Pears,22|West,44|Apples,17|Pears,27|Grand Total,78", "2 4 1")]
    [InlineData("area,n,m|a,1,1|b,1,0|c,2,1|d,5,1", "0 4 2")]
    public void SubtotalsOfRowsAreFoundByLabelAndArithmetic(string sheet, string groupsRowsColumns)
    {
        TwoWayTable table = TwoWayTable.Read(Sheet(sheet));
        int groups = table.Table.Dimensions[0].Groups.DistinctBy(group => string.Join(' ', group.Order())).Count();
        Assert.Equal(groupsRowsColumns, $"{groups} {table.Cells.RowCount} {table.Cells.ColumnCount}");
    }

    [Fact]
    public void SubtotalsOnBothSidesStillAddUp()
    {
        const string Table = ",men,men,men,women,women,women,Total|,y,o,Total,y,o,Total,|a,7,2,9,3,1,4,13|b,3,9,12,4,4,8,20|"
            + "N total,10,11,21,7,5,12,33|c,1,1,2,2,2,4,6|Total,11,12,23,9,7,16,39";
        int[][] after =
            [.. Run(Table, "--base 5 --output -").Output.Split('\n')[2..].Select(line => line.Split(',')[1..].Select(int.Parse).ToArray())];
        Assert.All(after, row => Assert.Equal((row[2], row[5], row[6]), (row[0] + row[1], row[3] + row[4], row[2] + row[5])));
        Assert.All(
            Enumerable.Range(0, 7), j => Assert.Equal((after[2][j], after[4][j]), (after[0][j] + after[1][j], after[2][j] + after[3][j])));
        Assert.Contains("with subtotals on both sides", Run(Table, "--base 5 --unbiased").Errors);
    }

    [Theory]
    [InlineData("k,s,n|N,m,12|N,f,12|N,Both sexes,24|S,m,7|S,f,7|S,Both sexes,14", 4)]
    [InlineData("k,s,n|N,m,12|,f,13|S,m,7|,f,9|Total,,41", 4)]
    [InlineData("k,n|a,7|b,2|North total,9|c,3|d,9|South total,12|Total,21", 4)]
    [InlineData("k,s,n|EU,a,34|DE,a,12|FR,a,22|EU,b,44|DE,b,17|FR,b,27", 4)]
    [InlineData("k,s,n|M,y,12|M,o,22|M,,34|F,y,17|F,o,27|F,,44|,y,29|,o,49|,,78", 4)]
    [InlineData("k,s,n|M,y,12|M,o,22|M,NA,34|F,y,17|F,o,27|F,NA,44|NA,NA,78", 4)]
    [InlineData("k,s,n|A,f,9|A,m,5|A1,f,7|A1,m,4|A2,f,2|A2,m,1|B,f,3|B,m,3", 6)]
    public void ALongTablesSubtotalsAreNoCells(string sheet, int cells)
    {
        LongTable table = LongTable.Read(Sheet(sheet), "n");
        Assert.Equal(cells, table.Cells.Count);
        Assert.Equal(sheet.Replace('|', '\n'), Written(stream => table.Write(stream, table.Cells)));
    }

    [Fact]
    public void AFullTableRefusesASecondBreakdownAndAMissingLabel()
    {
        Refuses("a total has several breakdowns",
            () => TwoWayTable.Read(Sheet("g,Persons,Men,Women,Young,Old|a,124,62,62,42,82|b,236,113,123,103,133")));
        Refuses("line 4, column 2: the label is missing", () => LongTable.Read(Sheet("k,s,n|M,y,12|M,o,22|M,,5"), "n"));
    }

    [Fact]
    public void NestedColumnsOfALongTableAreOneDimension()
    {
        Outcome outcome = Run("r,t,s,n|N,a,f,1|N,a,m,2|N,b,f,3|N,b,m,4|S,c,f,6|S,c,m,7", "--value n --base 5 --json");
        Assert.Equal("flow", outcome["method"]);
    }

    [Theory]
    [InlineData("k,n|a,7|b,2|N total,9|c,3|d,9|S total,19|Total,28", "", "line 7, column 2: this total is '19', but its cells sum to 12")]
    [InlineData("k,n|a,70|b,20|c,30|Total,50", "", "line 5, column 2: this total is '50', but its cells sum to 120")]
    [InlineData("k,n|x,7|y,2|p,15", "child,parent|x,p|y,p", "line 4, column 2")]
    [InlineData("k,n|x,7|z,2", "x,p|y,p", "line 3, column 1: the code 'z' is unknown")]
    [InlineData("k,n|x,7|y,2", "child,parent|x,p|p,q|q,x", "line 4, column 1: this line closes a cycle")]
    [InlineData("k,n|x,7|y,2", "x,p|y,p|x,q", "line 3, column 2: 'x' has the parent 'p' already")]
    public void WhatDisagreesIsRefusedWithItsLine(string sheet, string tree, string message)
    {
        Refuses(message, () => TwoWayTable.Read(Sheet(sheet), Options()));
        Refuses(message.Split(": this total")[0], () => LongTable.Read(Sheet(sheet), "n", Options()));

        ReadOptions Options() =>
            new() { Hierarchies = tree == "" ? null : new Dictionary<string, Hierarchy> { ["k"] = Hierarchy.Read(Sheet(tree)) } };
    }

    [Fact]
    public void AHierarchyHoldsGroupsThatTheTableDoesNotListAndIsNeverOverwritten()
    {
        using Shell shell = new();
        string tree = shell.Write("tree.csv", "a,p\nc,p\nb,q\nd,q\n");
        Assert.All(Enumerable.Range(0, 20), seed =>
        {
            string[] lines = Run("k,n|a,1|b,1|c,1|d,1", $"--base 2 --hierarchy k={tree} --seed {seed} --output -").Output.Split('\n');
            Assert.Equal(
                2, int.Parse(lines[1][2..], CultureInfo.InvariantCulture) + int.Parse(lines[3][2..], CultureInfo.InvariantCulture));
        });
        Assert.Equal(2, Run("k,n|a,1|b,1", $"--hierarchy k={tree} --output {tree}").Code);
    }

    private static Input Sheet(string sheet) => From(sheet.Replace('|', '\n'));

    private static Outcome Run(string sheet, string options) =>
        Shell.Run(["round-table", "-", .. options.Split(' ')], sheet.Replace('|', '\n'), false, Token);
}
