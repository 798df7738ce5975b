using static Lindisc.Tests.Support.Certificates;

namespace Lindisc.Tests.WorstCase;

public class CertificateTests
{
    [Fact]
    public void EveryKnownCaseIsCertified() =>
        Assert.All(Expected("lindisc"),
            row => Assert.Equal(Rational.Parse(row[1]), ProveAndVerify(Load(Data($"lindisc/{row[0]}"))).Result.Value));

    [Fact]
    public void AwkwardMatricesAreCertified() =>
        ForAll(AwkwardMatrices(6, 6), 200, rows => Assert.True(ProveAndVerify(Matrix.FromRows(rows)).Result.IsOptimal));

    [Fact]
    public void ThreadsThatShareTheTreeWriteOneProof() => ForSeeds(4, random =>
        Assert.True(ProveAndVerify(Matrix.FromRows(Integers(random, 11, 11, 0, 1)), new() { Threads = 5 }).Result.IsOptimal));

    [Fact]
    public void ADecisionIsCertifiedEitherWay() => ForAll(AwkwardMatrices(5, 5), 60, rows =>
    {
        Matrix matrix = Matrix.FromRows(rows);
        Rational value = LinearDiscrepancy.Compute(matrix, null, Token).Lower;
        Assert.True(ProveAndVerify(matrix, new() { AtMost = value * new Rational(11, 10) }).Result.AtMost);
        Assert.False(ProveAndVerify(matrix, new() { AtMost = (value * new Rational(9, 10)) - new Rational(1, 1000) }).Result.AtMost);
    });

    [Theory]
    [InlineData(40, 40, 9, "determinant", "hoeffding")]
    [InlineData(2, 60, 1000, "single-row", "rank")]
    [InlineData(3, 3, 9, "lower", "half-norm")]
    public void AStoppedSearchCertifiesItsFormulas(int rows, int columns, int size, string lowerRule, string upperRule)
    {
        Matrix matrix = Matrix.FromRows(Integers(new Random(1), rows, columns, -size, size));
        string proof = ProveAndVerify(matrix, new() { AtMost = 0 }).Proof;
        Assert.Contains(lowerRule, proof);
        Assert.Contains(upperRule, proof);
    }

    [Fact]
    public void ASearchStoppedLateCertifiesTheCoverItReached()
    {
        Matrix matrix = Matrix.FromRows(Integers(new Random(1), 15, 13, -9, 9));
        Rational formula = LinearDiscrepancy.Bounds(matrix, null, Token).Upper;
        using CancellationTokenSource stop = new();
        (ComputeResult result, string proof) =
            ProveUntil(matrix, new() { Progress = state => stop.CancelAfter(state.Upper < formula ? 0 : -1) }, stop.Token);
        Assert.True(result.Lower < result.Upper && result.Upper < formula);
        Assert.Equal((result.Lower, result.Upper), Verify(matrix, proof));
    }

    [Fact]
    public void SymmetricMatricesKeepTheValueOfAnUnsymmetricTwin() => ForSeeds(40, random =>
    {
        int n = random.Next(3, 8);
        Rational[][] seeds = Integers(random, random.Next(1, 3), n, -random.Next(2), 2);
        Rational[][] circulant = [.. seeds.SelectMany(row => Enumerable.Range(0, n).Select(k => (Rational[])[.. row[k..], .. row[..k]]))];

        // A short mix of the rows is never the worst row, but it leaves no symmetry but the mirror.
        Rational[] mix =
            [.. Enumerable.Range(0, n).Select(j => BruteForce.Sum(circulant.Select((row, i) => row[j] * (i + 1) * (i + 1) / 2000)))];
        Assert.Equal(LinearDiscrepancy.Compute(Matrix.FromRows([.. circulant, mix]), null, Token).Value,
            ProveAndVerify(Matrix.FromRows(circulant)).Result.Value);
    });

    [Fact]
    public void SymmetryBringsHadamard16WithinReach()
    {
        Matrix matrix = Matrix.FromRows(
            [.. Enumerable.Range(0, 16).Select(i => Enumerable.Range(0, 16).Select(j => 1 - (2 * (int.PopCount(i & j) % 2))).ToArray())]);
        Assert.InRange(ProveAndVerify(matrix).Result.Nodes, 1, 200_000);
    }
}
