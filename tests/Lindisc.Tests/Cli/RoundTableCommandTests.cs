using Lindisc.Tests.Formats;

namespace Lindisc.Tests.Cli;

public sealed class RoundTableCommandTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public void AWorkbookComesBackWithItsFormulasHolding()
    {
        // The numbers alone could not show that the last row is the first, plus the third, less the fifth.
        SmallBook book = new("item books|start 21|lent 16|bought 18|mended 8|lost 14|end 25=B2+B4-B6", "true 21");
        File.WriteAllBytes(shell.PathOf("a.xlsx"), book.Zip());
        Outcome outcome = Shell.Run("round-table", shell.PathOf("a.xlsx"), "--base", "10", "--output", shell.PathOf("r.xlsx"), "--json");
        Assert.Equal(1, outcome.Json.GetProperty("keptSums").GetProperty("formula").GetInt32());
        Assert.Contains("may still hold the true figures", outcome.Errors);

        SmallBook after = new(File.ReadAllBytes(shell.PathOf("r.xlsx")));
        int[] terms = [.. new[] { "B2", "B4", "B6" }.Select(cell => after[cell]).Select(int.Parse)];
        Assert.All(terms, term => Assert.Equal(0, term % 10));
        Assert.Equal($"{terms[0] + terms[1] - terms[2]}=B2+B4-B6", after["B7"]);
        Assert.Equal(book.Parts["xl/worksheets/sheet2.xml"], after.Parts["xl/worksheets/sheet2.xml"]);
    }

    [Fact]
    public void TextIsNeverWrittenUnderAWorkbooksName()
    {
        Outcome outcome = Shell.Run("round-table", shell.Write("a.csv", "k,n\na,12\nb,19\n"), "--output", shell.PathOf("r.xlsx"));
        Assert.Equal(2, outcome.Code);
        Assert.False(File.Exists(shell.PathOf("r.xlsx")));
    }

    [Fact]
    public void ACopiedCellIsNullAmongTheValues() => Assert.Equal(
        """["10",null,"20","5"]""",
        Shell.Run("round-table", shell.Write("a.csv", "k,n,m\na,11,..\nb,19,6\n"), "--base", "5", "--json", "--with-values")["values"]);
}
