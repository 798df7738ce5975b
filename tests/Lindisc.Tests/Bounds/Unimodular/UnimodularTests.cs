using Lindisc.Bounds;
using Lindisc.Bounds.Unimodular;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Context;
using Lindisc.WorstCase.Search;
using Lindisc.WorstCase.Upper;
using static Lindisc.Tests.Support.Certificates;
using static Lindisc.Tests.Support.Networks;

namespace Lindisc.Tests.Bounds.Unimodular;

public class UnimodularTests
{
    [Fact]
    public void EveryNetworkMatrixGetsATree() => ForSeeds(1500, random =>
    {
        int[][] rows = Disguise(RandomPaths(random, random.Next(1, 90), random.Next(1, 40)), random);
        Assert.NotNull(NetworkTree.Find(Signs(rows), new WorkMeter(), Deadline.Never));
    });

    [Fact]
    public void OnlyTotallyUnimodularMatricesGetATree() => ForSeeds(500, random =>
    {
        int[][] rows = RandomPaths(random, random.Next(2, 9), random.Next(2, 8));
        rows[0][random.Next(rows[0].Length)] = random.Next(2) == 0 ? 1 : -1;
        if (NetworkTree.Find(Signs(rows), new WorkMeter(), Deadline.Never) is not null)
        {
            Assert.Equal(1, Discrepancy.Herdisc(Matrix.FromRows(rows), null, Token).Upper);
        }
    });

    [Fact]
    public void ACircuitHoleIsAsDeepAsItStates() => ForSeeds(300, random =>
    {
        int[][] rows = RandomPaths(random, random.Next(3, 9), random.Next(2, 7));
        rows[0][0] = random.Next(4) == 0 ? 1 : rows[0][0];
        if (CircuitHole.Find(Signs(rows), new WorkMeter(), Deadline.Never) is CircuitHole hole)
        {
            Assert.InRange(hole.Depth, 0, BruteForce.Depth(Times(rows, 1), hole.Weights));
        }
    });

    [Theory]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(16)]
    [InlineData(70)]
    public void IntervalsInDisguiseNeedNoSearch(int points) => ForSeeds(3, random =>
    {
        Rational unit = new(3, 7);
        (ComputeResult result, _) = ProveAndVerify(Matrix.FromRows(Times(Disguise(Intervals(points), random), unit)));
        Rational value = unit * new Rational(points, points + 1);
        Assert.Equal((value, value, 0), (result.Lower, result.Upper, result.Nodes));
    });

    [Fact]
    public void NetworkMatricesAndTheirTransposesKeepTheirValues() => ForSeeds(120, random =>
    {
        bool isTransposed = random.Next(2) == 0;
        int rowCount = random.Next(2, 5);
        int columnCount = random.Next(2, 5);
        int[][] rows = isTransposed ? Transpose(RandomPaths(random, columnCount, rowCount)) : RandomPaths(random, rowCount, columnCount);
        rows = Disguise(rows, random);
        Rational value = BruteForce.Lindisc(Times(rows, 1));
        (ComputeResult result, _) = ProveAndVerify(Matrix.FromRows(rows), new() { Threads = 1 });
        Assert.Equal((value, value), (result.Lower, result.Upper));
    });

    [Fact]
    public void ABlockTooLargeToSearchIsBracketed() => ForSeeds(2, random =>
    {
        int[][] rows = Disguise(RandomPaths(random, 900, 400), random);
        Assert.All([rows, Transpose(rows)], matrix =>
        {
            (ComputeResult result, string proof) = ProveAndVerify(Matrix.FromRows(matrix), new() { AtMost = new Rational(1, 2) });
            Assert.Contains("\nnetwork ", proof);
            Assert.True(result.Lower > new Rational(1, 2) && result.Upper < 1);
        });
    });

    [Fact]
    public void AResumedSearchWritesTheSameCertificate()
    {
        Matrix matrix = Matrix.FromRows(Disguise(Intervals(12), new Random(1)));
        using MemoryStream scratch = new();
        Checkpoint saved = null;
        string proof = ProveAndVerify(matrix, new() { Scratch = scratch, Save = checkpoint => saved = checkpoint }).Proof;
        Assert.Equal(proof, ProveAndVerify(matrix, new() { Scratch = scratch, Resume = saved }).Proof);
    }

    [Fact]
    public void AMatrixThatIsNoNetworkIsRecognisedByItsHerdisc()
    {
        (ComputeResult result, string proof) = ProveAndVerify(Matrix.FromRows(R10), new() { AtMost = new Rational(4, 5) });
        Assert.Contains("\nherdisc 1\n", proof);
        Assert.Equal(new Rational(4, 5), result.Upper);
    }

    [Fact]
    public void TheBoundFromHerdiscIsNeverBelowTheValue() => ForAll(AwkwardMatrices(3, 4), 150, rows =>
        Assert.InRange(BruteForce.Lindisc(rows), 0, BoundInShortTurns(Matrix.FromRows(rows)).Upper));

    [Fact]
    public void ShortTurnsReachDoerrsShareOfHerdisc() => ForSeeds(10, random =>
    {
        Matrix matrix = Matrix.FromRows(Samples.Integers(random, 12, 12, -9, 9));
        Rational herdisc = Discrepancy.Herdisc(matrix, null, Token).Upper;
        Rational polynomial = new PolynomialBounds(matrix, Deadline.Never).Upper().Min(bound => bound.Value);
        Assert.Equal(Rational.Min(polynomial, herdisc * new Rational(15, 16)), BoundInShortTurns(matrix).Upper);
    });

    [Fact]
    public void BoundsAndHerdiscKnowANetworkMatrixOfAnySize()
    {
        IEnumerable<(int Row, int Column, Rational Value)> band =
            Enumerable.Range(0, 90).SelectMany(i => Enumerable.Range(i, 11).Select(j => (i, j, (Rational)3)));
        Matrix matrix = Matrix.FromEntries(90, 100, band);
        Assert.Equal(new Rational(3 * 89, 90), LinearDiscrepancy.Bounds(matrix, null, Token).Upper);
        Assert.Equal(3, Discrepancy.Herdisc(matrix, null, Token).Value);
    }

    /// <summary>The bracket after herdisc alone, whose certificate has been checked.</summary>
    private static ComputeResult BoundInShortTurns(Matrix matrix)
    {
        using MemoryStream proof = new();
        SearchState search = new(matrix, Quantity.LinearDiscrepancy, new ComputeOptions { Certificate = proof }, Deadline.Never);
        foreach (BoundedBlock block in search.Findings.Blocks.Where(block => block.RowCount > 1))
        {
            HerdiscBound method = new(new BlockContext(search, block));
            while (!method.IsDone)
            {
                method.TakeTurn(1, Deadline.Never);
            }
        }

        ComputeResult result = new WorstCaseSearch(search).Finish();
        Assert.Equal((result.Lower, result.Upper), Verify(matrix, System.Text.Encoding.ASCII.GetString(proof.ToArray())));
        return result;
    }

    private static SignMatrix Signs(int[][] rows) => SignMatrix.Of(Matrix.FromRows(rows), Deadline.Never);
}
