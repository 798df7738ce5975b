using System.IO.Compression;
using System.Text;
using Lindisc.Formats;

namespace Lindisc.Tests.Formats;

public sealed class MpsReaderTests
{
    internal const string Free = """
        NAME all
        OBJSENSE MAX
        ROWS
         N cost
         N spare
         L less
         G more
         E up
         E down
        COLUMNS
         m 'MARKER' 'INTORG'
         a cost 0.1 less 1D2
         m 'MARKER' 'INTEND'
         b spare 5 more -.5
        RHS
         rhs cost 7 less 10
         rhs more 1 up 2
        RANGES
         less -4 more 3
         up 1 down -1
        BOUNDS
         UP set a 4
        ENDATA
        """;

    internal const string Fixed = """
        NAME          two words
        ROWS
         N  the cost
         G  row 1
        COLUMNS
            my x      the cost  1.5            row 1     2
        RHS
                      row 1     3
        BOUNDS
         UI           my x      9
        ENDATA
        """;

    [Fact]
    public void RangesTheSenseAndTheConstantAreRead()
    {
        LinearModel model = MpsReader.Read(Text(Free));
        Assert.Equal((true, -7), (model.Maximize, model.Constant));
        Assert.Equal([new("a", new Rational(1, 10), 0, 4, true), new("b", 0, 0, null, false)], model.Variables);
        Assert.Equal(
            ["less 6 10", "more 1 4", "up 2 3", "down -1 0"], model.Constraints.Select(row => $"{row.Name} {row.Lower} {row.Upper}"));
        Assert.Equal([(0, 100), (1, new Rational(-1, 2))], model.Constraints.SelectMany(row => row.Terms));
    }

    [Fact]
    public void FixedNamesMayHoldSpaces()
    {
        LinearModel model = MpsReader.Read(Text(Fixed));
        Assert.Equal(new LinearVariable("my x", new Rational(3, 2), 0, 9, true), Assert.Single(model.Variables));
        Assert.Equal(("row 1", 3), (model.Constraints[0].Name, model.Constraints[0].Lower!.Value));
        Assert.Contains("line 8, column 25", Assert.Throws<InputException>(() => MpsReader.Read(Text(Fixed.Replace('3', '?')))).Message);
    }

    [Theory]
    [InlineData("LO set b -2", "-2..")]
    [InlineData("UP b -2", "..-2")]
    [InlineData("UP set b 1e30", "0..")]
    [InlineData("LO set b -inf", "..")]
    [InlineData("FX set b 2.5", "5/2..5/2")]
    [InlineData("FR set b", "..")]
    [InlineData("MI b", "..")]
    [InlineData("PL set b", "0..")]
    [InlineData("BV set b 1", "0..1 whole")]
    [InlineData("LI set b 3", "3.. whole")]
    public void EveryBoundTypeIsRead(string bound, string expected)
    {
        LinearVariable b = MpsReader.Read(Text(Free.Replace("UP set a 4", bound))).Variables[1];
        Assert.Equal(expected, $"{b.Lower}..{b.Upper}{(b.IsInteger ? " whole" : "")}");
    }

    [Theory]
    [InlineData("BOUNDS", "SOS", "line 21, column 1: the section 'SOS' is not supported")]
    [InlineData("ENDATA", "ENDATA\nQUADOBJ", "line 24, column 1: the section 'QUADOBJ' after ENDATA")]
    [InlineData("UP set", "SC set", "line 22, column 2: the bound type 'SC'")]
    [InlineData("0.1", "0,1", "line 12, column 9: '0,1' is not a number")]
    [InlineData("b spare", "b other", "line 14, column 4: the row 'other' is not in ROWS")]
    [InlineData("b spare", "b more", "two entries")]
    [InlineData("rhs more", "other more", "a second set")]
    [InlineData("ENDATA", "", "ends before ENDATA")]
    public void FaultsAreNamedWithTheirPlace(string good, string bad, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => MpsReader.Read(Text(Free.Replace(good, bad)))).Message);

    [Fact]
    public void DamagedFilesAreReadOrRefusedAndNothingElse()
    {
        using MemoryStream packed = new();
        using (GZipStream stream = new(packed, CompressionLevel.Fastest))
        {
            stream.Write(Encoding.UTF8.GetBytes(Free));
        }

        byte[][] files = [Encoding.UTF8.GetBytes(Free), Encoding.UTF8.GetBytes(Fixed), packed.ToArray()];
        Assert.Equal(MpsReader.Read(Text(Free)).Variables, MpsReader.Read(Input.FromStream(new MemoryStream(files[2]), "gz")).Variables);
        Random random = new(1);
        for (int k = 0; k < 6000; k++)
        {
            List<byte> bytes = [.. files[k % 3]];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(bytes.Count);
                bytes.RemoveRange(at, Math.Min(random.Next(6), bytes.Count - at));
                bytes.Insert(at, random.Next(4) == 0 ? (byte)random.Next(256) : " \n\t-1e."u8[random.Next(7)]);
            }

            Exception fault = Record.Exception(() => MpsReader.Read(Input.FromStream(new MemoryStream([.. bytes]), "fuzz")));
            Assert.True(fault is null or InputException, $"case {k}: {fault}");
        }
    }
}
