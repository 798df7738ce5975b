using System.Text;
using Lindisc.Covering;
using Lindisc.Matrices;
using Lindisc.Proofs;
using Lindisc.Verifier;
using Lindisc.WorstCase.Context;
using Lindisc.WorstCase.Covers;
using Lindisc.WorstCase.Search;
using Lindisc.WorstCase.Symmetry;
using Lindisc.WorstCase.Upper;
using static Lindisc.Tests.Support.Certificates;

namespace Lindisc.Tests.Verifier;

public class RegionTests
{
    /// <summary>All subsets of two points. Its value is 2/3.</summary>
    private static readonly Matrix Pair = Matrix.FromRows([1, 0], [0, 1], [1, 1]);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AllSubsetsAreSolvedInDisguise(int threads)
    {
        int n = 8;
        Matrix matrix = Matrix.FromRows(Disguised(Subsets(n), new Random(n)));
        (ComputeResult result, string proof) = ProveByRegion(matrix, threads);
        Rational value = new((n + 1) * (n + 1) / 4, n + 1);
        Assert.Equal((value, value), (result.Lower, result.Upper));
        Assert.Contains("\nregion ", proof);
    }

    [Fact]
    public void ABlockWithASmallValueIsScaledUp()
    {
        // The product of the subsets of three points with themselves, halved so that the block has a scale.
        Rational[][] factor = Subsets(3);
        Rational[][] rows = [.. factor.SelectMany(a => factor.Select(b => a.SelectMany(x => b.Select(y => x * y / 2)).ToArray()))];
        (ComputeResult result, string proof) = ProveByRegion(Matrix.FromRows(Disguised(rows, new Random(1))), threads: 1);
        Assert.Equal((new Rational(11, 18), new Rational(11, 18)), (result.Lower, result.Upper));
        Assert.Contains("\nregion 4 ", proof);
    }

    [Fact]
    public void TheChainFindsTheWholeGroup()
    {
        IntegerMatrix matrix = IntegerMatrix.From(Matrix.FromRows(Disguised(Subsets(6), new Random(1))));
        Assert.Equal(2 * 720, new FundamentalRegion(matrix, SymmetryGroup.Of(matrix)).Order);
    }

    [Fact]
    public void ARegionHasTheValueOfTheWholeCube() => ForSeeds(80, random =>
    {
        Matrix matrix = Matrix.FromRows(Symmetric(random));
        (Rational value, string proof) = CoverRegion(matrix);
        Assert.Equal(Prove(matrix, new() { Threads = 1 }).Result.Upper, value);
        Assert.Equal(value, Verify(matrix, proof).Upper);
    });

    [Fact]
    public void NoChangedWordProvesAFalseClaim() => ForSeeds(6, random =>
    {
        Matrix matrix = Matrix.FromRows(Symmetric(random));
        (Rational value, string proof) = CoverRegion(matrix);
        string tooLow = proof.Replace($"upper {value}\n", $"upper {value * 999 / 1000}\n");
        string[][] lines = [.. tooLow.Split('\n').Select(line => line.Split(' '))];
        Assert.Throws<RejectedException>(() => Verify(matrix, Join(lines)));
        foreach (string[] words in lines.SkipWhile(words => words[0] != "region").Take(12))
        {
            for (int k = 1; k < words.Length; k++)
            {
                string word = words[k];
                foreach (string forged in new[] { "0", "1", "2", word.StartsWith('-') ? word[1..] : $"-{word}" })
                {
                    words[k] = forged;
                    Assert.Throws<RejectedException>(() => Verify(matrix, Join(lines)));
                }

                words[k] = word;
            }
        }

        static string Join(string[][] lines) => string.Join('\n', lines.Select(words => string.Join(' ', words)));
    });

    [Theory]
    [InlineData("region 0 1\n", "factor must be positive")]
    [InlineData("region -1 1\n", "factor must be positive")]
    [InlineData("region 1 0\n", "number of symmetries")]
    [InlineData("region 1 99999999999999999999\n", "number of symmetries")]
    [InlineData("region 1 1\nx 00\n", "expected a symmetry")]
    [InlineData("region 1 1\nsymmetry 1 2 3 1 2\n", "moves no column")]
    [InlineData("region 1 1\nsymmetry 1 2 3 2 1\n", "not a symmetry")]
    [InlineData("region 1 1\nsymmetry -1 2 3 -1 2\n", "not a symmetry")]
    [InlineData("region 1 1\nsymmetry 2 1 3 1 1\n", "not a permutation")]
    [InlineData("region 1 1\nsymmetry 2 1 3 2 1\nl\n", "direction is zero")]
    [InlineData("region 1 1\nsymmetry 2 1 3 2 1\nl 4 0\n", "direction is zero")]
    [InlineData("region 1 1\nsymmetry 2 1 3 2 1\nl 4 1 4 -1\n", "must ascend")]
    [InlineData("region 1 1\nsymmetry 2 1 3 2 1\nl 5 1\n", "out of range")]
    [InlineData("region 1 1\nsymmetry 2 1 3 2 1\nl 4\n", "too few words")]
    [InlineData("region 1 1\nsymmetry 2 1 3 2 1\nl 4 1\n", "does not separate")]
    [InlineData("region 1 2\nsymmetry 2 1 3 2 1\nsymmetry 2 1 3 2 1\nl 4 1 5 1\n", "does not separate")]
    public void EachForgeryIsNamed(string rule, string cause) =>
        Assert.Contains(cause, Assert.Throws<RejectedException>(() => Verify(Pair, Certificate(Pair, 0, rule))).Message);

    [Fact]
    public void VersionOneDoesNotKnowTheRule()
    {
        string proof = CoverRegion(Pair).Proof;
        Assert.Equal(new Rational(2, 3), Verify(Pair, proof).Upper);
        Assert.Throws<RejectedException>(() => Verify(Pair, proof.Replace("certificate 2", "certificate 1")));
    }

    /// <summary>The region's search alone, from the depth of the hardest row. Its certificate has been checked.</summary>
    private static (ComputeResult Result, string Proof) ProveByRegion(Matrix matrix, int threads)
    {
        using MemoryStream stream = new();
        SearchState search = new(matrix, Quantity.LinearDiscrepancy, new() { Threads = threads, Certificate = stream }, Deadline.Never);
        new RegionCover(new BlockContext(search, search.Findings.Blocks[0])).TakeTurn(WorkMeter.Endless, Deadline.Never);
        ComputeResult result = new WorstCaseSearch(search).Finish();
        string proof = Encoding.ASCII.GetString(stream.ToArray());
        Assert.Equal((result.Lower, result.Upper), Verify(matrix, proof));
        return (result, proof);
    }

    /// <summary>Covers the region of a matrix of any shape, from a radius that is below every value.</summary>
    private static (Rational Value, string Proof) CoverRegion(Matrix matrix)
    {
        IntegerMatrix integers = IntegerMatrix.From(matrix);
        FundamentalRegion region = new(integers, SymmetryGroup.Of(integers));
        BigInteger factor = 8;
        IntegerMatrix extended = region.Extend(factor);
        ProofStore store = new(new MemoryStream());
        SubsetCoverBuilder problem =
            new(extended, false, ComputeMethod.Listed, new(1, store, new PhaseTimer(), new WorkMeter()), Deadline.Never);
        CoverSearch search = problem.SearchRegion(FundamentalRegion.RowRange, region.BoxIn(extended));
        while (search.Advance(Deadline.Never, Deadline.Never, null) is Hole hole)
        {
            search.Raise(hole.Depth);
        }

        using MemoryStream rule = new();
        ProofWriter writer = new(rule.Write);
        region.Write(factor, writer);
        writer.End();
        store.Read(search.Frontier.Pieces.SelectMany(piece => piece.Proof), rule.Write);
        Rational value = search.Radius / extended.Scale;
        return (value, Certificate(matrix, value, Encoding.ASCII.GetString(rule.ToArray())));
    }

    private static string Certificate(Matrix matrix, Rational upper, string rule)
    {
        string shape = Prove(matrix, new() { Threads = 1 }).Proof.Split('\n')[1];
        string rows = string.Join(' ', Enumerable.Range(1, matrix.RowCount));
        return $"lindisc-certificate 2\n{shape}\nlower 0\nupper {upper}\nblock {IntegerMatrix.ScaleOf(matrix)} {rows}\n{rule}end\n";
    }

    /// <summary>A row without zeros, and its images under one or two random signed permutations, each up to sign.</summary>
    private static Rational[][] Symmetric(Random random)
    {
        int n = random.Next(2, 5);
        int[][] generators = [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => SignedPermutation(n, random))];
        List<Rational[]> rows = [[.. random.GetItems<Rational>([-1, 1, 1, 2], n)]];
        for (int k = 0; k < rows.Count; k++)
        {
            foreach (Rational[] image in generators.Select(generator => Moved(rows[k], generator)))
            {
                if (!rows.Exists(row => row.SequenceEqual(image) || row.SequenceEqual(image.Select(entry => -entry))))
                {
                    rows.Add(image);
                }
            }
        }

        return [.. rows];
    }

    private static Rational[][] Subsets(int n) =>
        [.. Enumerable.Range(1, (1 << n) - 1).Select(set => Enumerable.Range(0, n).Select(j => (Rational)((set >> j) & 1)).ToArray())];

    private static Rational[][] Disguised(Rational[][] rows, Random random)
    {
        int[] columns = SignedPermutation(rows[0].Length, random);
        int[] order = SignedPermutation(rows.Length, random);
        return Array.ConvertAll(order, i => Array.ConvertAll(Moved(rows[Math.Abs(i) - 1], columns), entry => entry * Math.Sign(i)));
    }

    private static Rational[] Moved(Rational[] row, int[] sources) => Array.ConvertAll(sources, j => row[Math.Abs(j) - 1] * Math.Sign(j));

    private static int[] SignedPermutation(int count, Random random)
    {
        int[] images = [.. Enumerable.Range(1, count).Select(k => random.Next(2) == 0 ? k : -k)];
        random.Shuffle(images);
        return images;
    }
}
