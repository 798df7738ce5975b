using Lindisc.Formats;
using static Lindisc.Tests.Formats.Reading;

namespace Lindisc.Tests.Formats;

public sealed class TwoWayTableTests
{
    [Theory]
    [InlineData("7,2\n3,9\n", "0.5,10\n0,20\n", "")]
    [InlineData("T\n\n;a;b;Total\nx;7;2;9\ny;\"3\"; 9;12\nAll;10;11;21\n",
        "T\n\n;a;b;Total\nx;0,5;10;10,5\ny;\"0\"; 20;20\nAll;0,5;30;30,5\n", "'All'")]
    [InlineData("Ort,Gesamt,a,b\nCH,21,10,11\nx,9,7,2\ny,12,3,9", "Ort,Gesamt,a,b\nCH,30.5,0.5,30\nx,10.5,0.5,10\ny,20,0,20",
        "took line 2 as totals")]
    [InlineData("town,2019,2020\nx,7,2\ny,3,9\nSum,11,11\n", "town,2019,2020\nx,0.5,10\ny,0,20\nSum,0.5,30\n", "up to rounding")]
    [InlineData("year,a,b\n2019,7,2\n2020,3,9\n", "year,a,b\n2019,0.5,10\n2020,0,20\n", "row labels")]
    [InlineData("n,5,8,All\n4,7,2,9\n6,3,9,12\nAll,10,11,21", "n,5,8,All\n4,0.5,10,10.5\n6,0,20,20\nAll,0.5,30,30.5", "holds numbers")]
    public void TheLayoutIsKeptAndTotalsAreRecomputed(string text, string expected, string note)
    {
        TwoWayTable table = Noting(note, options => TwoWayTable.Read(From(text), options));
        Assert.Equal("7 2; 3 9", Show(table.Cells));
        Assert.Equal(expected, Written(stream => table.Write(stream, Matrix.FromRows([0.5, 10], [0.0, 20]))));
    }

    [Fact]
    public void AWrongTotalIsRefusedUnlessTotalsAreSwitchedOff()
    {
        Input input = From(",a,b\nx,0.7,2\ny,3,9\nTotal,3.7,13\n");
        Refuses("line 4, column 3: this total is '13', but its cells sum to 11", () => TwoWayTable.Read(input));
        Assert.Equal(3, TwoWayTable.Read(input, new() { Totals = false }).Cells.RowCount);
    }

    [Fact]
    public void UnlabelledTotalsMustBeExactUnlessPromised()
    {
        Input input = From("7,2\n3,9\n11,11\n");
        Assert.False(TwoWayTable.Read(input).HasTotalRow);
        TwoWayTable table = TwoWayTable.Read(input, new() { Totals = true });
        Assert.Equal((true, false), (table.HasTotalRow, table.HasTotalColumn));
    }
}
