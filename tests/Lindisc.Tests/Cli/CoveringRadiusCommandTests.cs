using System.Xml.Linq;

namespace Lindisc.Tests.Cli;

public sealed class CoveringRadiusCommandTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public void VerifySaysWhichQuantityIsProvenAndCanDemandOne()
    {
        string matrix = shell.Write("a.csv", Shell.Run("generate", "lonely-runners", "1,3,4,7").Output), proof = shell.PathOf("proof");
        Assert.Equal("3/5", Shell.Run("covering-radius", matrix, "--certificate", proof, "--json")["value"]);
        Assert.StartsWith("covering radius = 3/5", Shell.Run("verify", matrix, proof).Output);
        Assert.Equal("covering-radius", Shell.Run("verify", matrix, proof, "--quantity", "covering-radius", "--json")["quantity"]);
        Assert.Equal(1, Shell.Run("verify", matrix, proof, "--quantity", "lindisc").Code);
    }

    [Theory]
    [InlineData("1,0.5,0\n0,0.866025,1.732051\n", true)]
    [InlineData("1,0.5\n0,0.866025\n", false)]
    public void RoundedColumnsThatWereMeantToBeDependentGetANote(string rows, bool hasNote) =>
        Assert.Equal(hasNote, Shell.Run("covering-radius", shell.Write("a.csv", rows)).Output.Contains("meant to be dependent"));

    [Fact]
    public void ABasisInRowsIsTransposedOnRequest()
    {
        string basis = shell.Write("basis.txt", "[[2 0 0]\n[1 2 5]\n]\n"), proof = shell.PathOf("proof");
        Assert.Contains("add --transpose", Shell.Run("covering-radius", basis).Output);
        Assert.Equal("5/2", Shell.Run("covering-radius", basis, "--transpose", "--certificate", proof, "--json")["value"]);
        Assert.Equal("5/2", Shell.Run("verify", basis, proof, "--transpose", "--json")["value"]);
    }

    [Fact]
    public void FractionsAreNotWrittenAsMatrixMarket() =>
        Assert.Equal(2, Shell.Run("generate", "root-e", "8", "--output", shell.PathOf("e.mtx")).Code);

    [Fact]
    public void AJobFolderKeepsItsQuantity()
    {
        string matrix = shell.Write("a.csv", Shell.Run("generate", "lonely-runners", "8").Output), folder = shell.PathOf("job");
        string[] cut = ["cut", matrix, "--job-dir", folder, "--parts", "2", "--local-time", "0.02"];
        string[] parts = Shell.Run([.. cut, "--quantity", "covering-radius"]).Output.Split('\n')[..^1];
        Assert.Contains("is for the covering radius", Shell.Run([.. cut, "--quantity", "lindisc"]).Errors);
        while (parts.Length > 0)
        {
            Assert.All(parts, part => Assert.Equal(0, Shell.Run("solve-part", part).Code));
            parts = Shell.Run(cut).Output.Split('\n')[..^1];
        }

        Assert.StartsWith("covering radius = 4/5", Shell.Run("merge", matrix, "--job-dir", folder).Output);
    }

    [Theory]
    [InlineData("covering-radius", "3,1\n1,4\n", "inf", "one cell")]
    [InlineData("covering-radius", "1,0\n-1,1\n0,-1\n", "inf", "across it")]
    [InlineData("covering-radius", "1,0\n-1,1\n0,-1\n", "2", "squared Euclidean covering radius = 2/3")]
    [InlineData("covering-radius", "1,1000000000\n-1,1000000000\n", "inf", "only some are drawn")]
    [InlineData("covering-radius", "6,10,15\n", "inf", "distance along")]
    [InlineData("covering-radius", "2,1,0\n0,2,1\n1,0,2\n", "2", "proven upper bound")]
    [InlineData("covering-radius", "0,0\n", "inf", "proven upper bound")]
    [InlineData("compute", "3,1\n1,4\n", "2", "empty circle")]
    public void ThePictureSuitsTheLatticeAndTheNorm(string command, string rows, string norm, string words)
    {
        Assert.Equal(0, Shell.Run(command, shell.Write("a.csv", rows), "--norm", norm, "--plot", shell.PathOf("a.svg")).Code);
        Assert.Contains(words, XDocument.Load(shell.PathOf("a.svg")).Root.Value);
    }

    [Fact]
    public void TheEuclideanNormSaysThatItHasNoCertificate()
    {
        string matrix = shell.Write("a.csv", Shell.Run("generate", "root-e", "6").Output);
        Assert.Equal("4/3", Shell.Run("covering-radius", matrix, "--norm", "2", "--json")["radiusSquared"]);
        Assert.Contains("no certificate", Shell.Run("covering-radius", matrix, "--norm", "2").Output);
        Assert.Contains("no certificate", Shell.Run("compute", matrix, "--norm", "2", "--certificate", shell.PathOf("proof")).Errors);
        Assert.False(File.Exists(shell.PathOf("proof")));
    }
}
