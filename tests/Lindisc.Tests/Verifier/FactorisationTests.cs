using System.Text;
using Lindisc.Bounds.Factorisations;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;
using Lindisc.Verifier;
using static Lindisc.Tests.Support.Certificates;

namespace Lindisc.Tests.Verifier;

public class FactorisationTests
{
    /// <summary>The exact factors of <see cref="Small"/>, with γ = √5. They give about 1.869.</summary>
    private const string Exact = "factorisation 2 0\nr 1 0\nr 0 1\nl 2 1\nl 1 0\n";

    private static readonly Matrix Small = Matrix.FromRows([2, 1], [1, 0]);

    [Fact]
    public void EigenvectorsAreOrthonormalAndRebuildTheMatrix() => ForSeeds(100, random =>
    {
        int n = random.Next(1, 14), rank = random.Next(n + 1);
        double[][] factor = Table(n, rank, () => random.Next(-1, 2) * Math.Pow(10, -4 * random.Next(3)));
        double[][] gram = [.. factor.Select(a => factor.Select(b => Vectors.Dot(a, b)).ToArray())];
        SymmetricEigen eigen = new([.. gram.Select(row => row.ToArray())], Deadline.Never);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                Assert.Equal(i == j ? 1 : 0, Vectors.Dot(eigen.Basis[i], eigen.Basis[j]), 1e-12);
                Assert.Equal(gram[i][j], eigen.Basis.Zip(eigen.Values, (vector, value) => value * vector[i] * vector[j]).Sum(), 1e-12);
            }
        }
    });

    [Fact]
    public void TheBoundIsCertifiedAndCrossesNeitherLindiscNorHerdisc() => ForAll(AwkwardMatrices(5, 6), 200, rows =>
    {
        if (WithoutZeros(rows) is Matrix matrix)
        {
            (Rational bound, string rule) = Factorise(matrix);
            Assert.Equal(bound, Verify(matrix, Certificate(matrix, bound, rule)).Upper);
            Assert.True(LinearDiscrepancy.Compute(matrix, null, Token).Lower <= bound);
            Assert.True(Discrepancy.Herdisc(matrix, null, Token).Lower <= 2 * bound);
            Assert.Throws<RejectedException>(() => Verify(matrix, Certificate(matrix, bound * new Rational(99_999, 100_000), rule)));
        }
    });

    [Theory]
    [InlineData("1")]
    [InlineData("1e300")]
    [InlineData("1e-400")]
    [InlineData("3/7")]
    public void KnownNormsAreMetAtAnyScale(string text)
    {
        // A Hadamard matrix has γ₂ = √n, and a matrix of rank one has its largest magnitude.
        Rational unit = Rational.Parse(text);
        Holds(16, 16, (i, j) => int.IsEvenInteger(int.PopCount(i & j)) ? 1 : -1, 4);
        Holds(9, 30, (i, j) => (i + 1) * (j + 1), 270);
        Holds(30, 9, (i, j) => (i + 1) * (j + 1), 270);

        void Holds(int m, int n, Func<int, int, int> entry, double gamma)
        {
            Rational[][] rows = [.. Enumerable.Range(0, m).Select(i => Enumerable.Range(0, n).Select(j => unit * entry(i, j)).ToArray())];
            double bound = (Factorise(Matrix.FromRows(rows)).Bound / unit).ToDouble();
            Assert.InRange(bound / (gamma * Math.Sqrt(Math.Log(2 * m) / 2)), 1, 1.005);
        }
    }

    [Fact]
    public void AWideBlockIsBracketedBeforeAnySearch()
    {
        Matrix matrix = Matrix.FromRows(Integers(new Random(1), 40, 40, 0, 1));
        NamedBound best = LinearDiscrepancy.Bounds(matrix, null, Token).Bounds.Where(bound => bound.IsUpper).MinBy(bound => bound.Value);
        Assert.Equal("factorisation", best.Name);

        (ComputeResult result, string proof) = ProveAndVerify(matrix, new() { AtMost = best.Value });
        Assert.True(result.AtMost);
        Assert.Equal(0, result.Nodes);
        Assert.StartsWith("lindisc-certificate 2\n", proof);

        using CancellationTokenSource stop = new();
        HerdiscResult herdisc = Discrepancy.Herdisc(matrix, new SearchOptions { Progress = _ => stop.Cancel() }, stop.Token);
        Assert.Equal((Rational)(2 * best.Value).Floor(), herdisc.Upper);
    }

    [Fact]
    public void ALargeSparseMatrixIsDeclined()
    {
        Matrix matrix = Matrix.FromEntries(900, 900, Enumerable.Range(0, 900).Select(i => (i, i, (Rational)1)));
        Assert.Null(FactorisationSearch.BoundOf(matrix, null, new WorkMeter(), Deadline.Never));
    }

    [Fact]
    public void AVeryWideMatrixIsDeclined()
    {
        Matrix matrix = Matrix.FromRows(Integers(new Random(1), 4, 20_000, -9, 9));
        Assert.Null(FactorisationSearch.BoundOf(matrix, null, new WorkMeter(), Deadline.Never));
    }

    [Fact]
    public void NoChangedWordProvesAFalseClaim() => ForAll(AwkwardMatrices(3, 3), 40, rows =>
    {
        if (WithoutZeros(rows) is not Matrix matrix)
        {
            return;
        }

        Rational forged = BruteForce.Lindisc(rows) * new Rational(999_999, 1_000_000);
        string[][] lines = [.. Factorise(matrix).Rule.Split('\n').Select(line => line.Split(' '))];
        foreach (string[] words in lines)
        {
            for (int k = 0; k < words.Length; k++)
            {
                string kept = words[k];
                foreach (string word in new[] { "0", "1", "-1", "-128", "2147483647", "4294967296", "-" + kept, "1/2", "l", "" })
                {
                    words[k] = word;
                    string rule = string.Join('\n', lines.Select(line => string.Join(' ', line)));
                    Assert.Throws<RejectedException>(() => Verify(matrix, Certificate(matrix, forged, rule)));
                }

                words[k] = kept;
            }
        }
    });

    [Theory]
    [InlineData("187/100", "186/100", Exact)]
    [InlineData("187/100", "186/100", "factorisation 2 -1\nr 2 0\nr 0 2\nl 2 1\nl 1 0\n")]
    [InlineData("3", "299/100", "factorisation 1 0\nr 0\nr 0\nl 0\nl 0\n")]
    [InlineData("268/100", "267/100", "factorisation 1 1\nr 1\nr 0\nl 1\nl 0\n")]
    [InlineData("468/100", "467/100", "factorisation 1 0\nr 1\nr 1\nl 1\nl 2\n")]
    public void TheRuleGivesTheBoundWorkedByHand(string enough, string tooLittle, string rule)
    {
        // In the last, the remainder's second row is (−1, −2), so it counts where the matrix has a zero.
        Verify(Small, Certificate(Small, Rational.Parse(enough), rule));
        Assert.Throws<RejectedException>(() => Verify(Small, Certificate(Small, Rational.Parse(tooLittle), rule)));
    }

    [Theory]
    [InlineData("factorisation 0 0\n", "out of range")]
    [InlineData("factorisation 3 0\n", "out of range")]
    [InlineData("factorisation 2000000000 0\n", "out of range")]
    [InlineData("factorisation 2 3\n", "exponent")]
    [InlineData("factorisation 2 -129\n", "exponent")]
    [InlineData("factorisation 2 4294967296\n", "exponent")]
    [InlineData("factorisation 2 0\nr 2147483648 0\n", "too long")]
    [InlineData("factorisation 2 0\nr 2147483647 -2147483647\n", "too long")]
    [InlineData("factorisation 2 0\nr 18446744073709551617 0\n", "too long")]
    [InlineData("factorisation 2 0\nr 1\n", "too few")]
    [InlineData("factorisation 2 0\nr 1 0 0\n", "too many")]
    [InlineData("factorisation 2 0\nr 1 0\nl 2 1\n", "right factor")]
    [InlineData("factorisation 2 0\nr 1 0\nr 0 1\nl 2 1\n", "left factor")]
    [InlineData("factorisation 1 0\nr 1\nr 1\nl -99\nl 0\n", "does not give")]
    public void EachForgeryIsNamed(string rule, string cause) =>
        Assert.Contains(cause, Assert.Throws<RejectedException>(() => Verify(Small, Certificate(Small, 2, rule))).Message);

    [Fact]
    public void VersionOneDoesNotKnowTheRule() =>
        Assert.Throws<RejectedException>(() => Verify(Small, Certificate(Small, 2, Exact).Replace("certificate 2", "certificate 1")));

    [Fact]
    public void AShortCertificateCannotAskForAHugeProduct()
    {
        Matrix matrix = Matrix.FromEntries(3000, 3000, Enumerable.Range(0, 3000).Select(i => (i, i, (Rational)1)));
        string proof = Certificate(matrix, 1, "factorisation 3000 0\n");
        Assert.Contains("too large", Assert.Throws<RejectedException>(() => Verify(matrix, proof)).Message);
    }

    private static Matrix WithoutZeros(Rational[][] rows)
    {
        int[] kept = [.. Enumerable.Range(0, rows.Length).Where(i => rows[i].Any(entry => entry.Sign != 0))];
        return kept.Length == 0 ? null : Lindisc.Matrices.Block.Of(Matrix.FromRows(rows), kept).Matrix;
    }

    private static (Rational Bound, string Rule) Factorise(Matrix matrix)
    {
        Factorisation found = new FactorisationSearch(matrix, new WorkMeter()).Advance(WorkMeter.Endless, null, Deadline.Never);
        using MemoryStream text = new();
        ProofWriter proof = new(text.Write);
        found.Write(proof);
        proof.End();
        return (found.Bound, Encoding.ASCII.GetString(text.ToArray()));
    }

    private static string Certificate(Matrix matrix, Rational upper, string rule)
    {
        string head = Prove(matrix, new() { AtMost = 0 }).Proof.Split('\n')[1];
        string block = $"block {IntegerMatrix.ScaleOf(matrix)} {string.Join(' ', Enumerable.Range(1, matrix.RowCount))}";
        return $"lindisc-certificate 2\n{head}\nlower 0\nupper {upper}\n{block}\n{rule}end\n";
    }
}
