using System.Text;
using Lindisc.Verifier;
using Lindisc.WorstCase.Context;
using Lindisc.WorstCase.Search;
using Lindisc.WorstCase.Upper;
using static Lindisc.Tests.Support.Certificates;

namespace Lindisc.Tests.WorstCase.Upper;

public class ColumnSplitTests
{
    /// <summary>The first column alone has the value 1, and the second 3/2.</summary>
    private static readonly Matrix Pair = Matrix.FromRows([2, 3], [-2, 1]);

    private const string Split =
        "split 1\nupper 1\nblock 1 1 2\nhalf-norm\nend\nupper 3/2\nblock 1 1\nsingle-row\ndrop 2 1\nend\nend\n";

    [Fact]
    public void ASplitIsCertifiedAndNeverBelowTheValue()
    {
        int splits = 0;
        for (int seed = 0; seed < 12; seed++)
        {
            Matrix matrix = Dense(seed);
            (ComputeResult result, string proof) = SplitOnly(matrix, new() { Threads = 1 });
            Assert.Equal((result.Lower, result.Upper), Verify(matrix, proof));
            Assert.True(LinearDiscrepancy.Compute(matrix, null, Token).Lower <= result.Upper);
            bool isSplit = proof.Contains("\nsplit ", StringComparison.Ordinal);
            Assert.StartsWith(isSplit ? "lindisc-certificate 2\n" : "lindisc-certificate 1\n", proof);
            splits += isSplit ? 1 : 0;
        }

        Assert.True(splits > 6, $"{splits} splits");
    }

    [Fact]
    public void ACheckpointKeepsTheBoundAndItsProof()
    {
        Matrix matrix = Dense(1);
        using MemoryStream scratch = new();
        using MemoryStream saved = new();
        ComputeResult first = SplitOnly(matrix, new() { Scratch = scratch, Save = state => state.Write(saved) }).Result;
        Assert.StartsWith("lindisc-checkpoint 2\n", Encoding.ASCII.GetString(saved.ToArray()));

        saved.Position = 0;
        ComputeOptions resume = new() { Scratch = scratch, Resume = Checkpoint.Read(saved), AtMost = first.Upper };
        (ComputeResult second, string proof) = ProveAndVerify(matrix, resume);
        Assert.Equal(first.Upper, second.Upper);
        Assert.Contains("\nsplit ", proof);
    }

    [Fact]
    public void TheSumOfThePartsIsAccepted() => Assert.Equal(new Rational(5, 2), Verify(Pair, Certificate(2, "5/2", Split)).Upper);

    [Theory]
    [InlineData(1, "5/2", "", "", "does not give")]
    [InlineData(2, "2499/1000", "", "", "add up to more")]
    [InlineData(2, "3/2", "upper 1\n", "upper 0\n", "does not give")]
    [InlineData(2, "1/2", "upper 1\n", "upper -1\n", "cannot be negative")]
    [InlineData(2, "5/2", "split 1", "split 2", "does not give")]
    [InlineData(2, "5/2", "split 1", "split 1 2", "does not give")]
    [InlineData(2, "5/2", "split 1", "split 1 1", "named twice")]
    [InlineData(2, "5/2", "split 1", "split 3", "out of range")]
    [InlineData(2, "5/2", "split 1", "split", "too few words")]
    [InlineData(2, "5/2", "drop 2 1\n", "", "in no block")]
    [InlineData(2, "5/2", "upper 3/2\nblock 1 1\nsingle-row\ndrop 2 1\nend\n", "", "expected the upper")]
    public void AForgedSplitIsRejected(int version, string upper, string honest, string forged, string cause)
    {
        string rule = honest.Length == 0 ? Split : Split.Replace(honest, forged, StringComparison.Ordinal);
        Assert.Contains(cause, Assert.Throws<RejectedException>(() => Verify(Pair, Certificate(version, upper, rule))).Message);
    }

    [Fact]
    public void EndlessNestingIsRejected()
    {
        string rule = string.Concat(Enumerable.Repeat("split 1 2\nupper 9\nblock 1 1 2\n", 100_000));
        Assert.Contains("nested", Assert.Throws<RejectedException>(() => Verify(Pair, Certificate(2, "9", rule))).Message);
    }

    private static Matrix Dense(int seed) => Matrix.FromRows(Integers(new Random(seed), 7, 8, seed % 2 == 0 ? 0 : -4, 4));

    private static string Certificate(int version, string upper, string rule) =>
        $"lindisc-certificate {version}\n{Prove(Pair).Proof.Split('\n')[1]}\nlower 0\nupper {upper}\nblock 1 1 2\n{rule}";

    private static (ComputeResult Result, string Proof) SplitOnly(Matrix matrix, ComputeOptions options)
    {
        using MemoryStream proof = new();
        SearchState search = new(matrix, Quantity.LinearDiscrepancy, options with { Certificate = proof }, Deadline.Never);
        ColumnSplit split = new(new BlockContext(search, search.Findings.Blocks[0]), part => new WorstCaseSearch(part));
        split.TakeTurn(WorkMeter.Endless, Deadline.Never);
        ComputeResult result = new WorstCaseSearch(search).Finish();
        return (result, Encoding.ASCII.GetString(proof.ToArray()));
    }
}
