using System.Text;
using Lindisc.Cli.Commands;
using Lindisc.Verifier;
using static Lindisc.Tests.Support.LatticeOracle;

namespace Lindisc.Tests.WorstCase;

public class CoveringRadiusTests
{
    [Fact]
    public void ASquareLatticeHasTheRadiusThatBruteForceFinds() => ForSeeds(60, random =>
    {
        int rank = random.Next(1, 4);
        Rational[][] basis = Basis(random, rank, rank, most: rank == 3 ? 1 : 4);
        Assert.Equal(CubeRadius(basis), Prove(Matrix.FromRows(Skewed(basis, random, random.Next(3)))).Result.Value);
    });

    [Fact]
    public void TheHoleIsAsDeepAsTheValueInTheGivenColumnsAndNoOtherPointIsDeeper() => ForSeeds(80, random =>
    {
        int rank = random.Next(1, 4);
        Rational[][] basis = Basis(random, rank + random.Next(1, 4), rank, most: 5);
        Rational[][] given = Skewed(basis, random, random.Next(3));
        ComputeMethod method = random.Next(3) == 0 ? ComputeMethod.OnDemand : ComputeMethod.Auto;
        ComputeResult result = Prove(Matrix.FromRows(given), new() { Method = method }).Result;
        Assert.All(result.DeepHole, weight => Assert.Equal(0, weight.Floor()));
        Assert.Equal(result.Value, DistanceTo(basis, Times(given, result.DeepHole), BallNorm.Infinity));
        for (int trial = 0; trial < 10; trial++)
        {
            Rational[] w = [.. basis[0].Select(_ => new Rational(random.Next(12), 12))];
            Assert.True(DistanceTo(basis, Times(basis, w), BallNorm.Infinity) <= result.Upper);
        }
    });

    [Theory]
    [InlineData(BallNorm.Infinity)]
    [InlineData(BallNorm.Euclidean)]
    public void TheValueIgnoresTheBasisAndNeverExceedsLindisc(BallNorm norm) => ForAll(Generators(4), 150, rows =>
    {
        ComputeOptions options = new() { Norm = norm };
        Matrix matrix = Matrix.FromRows(rows);
        ComputeResult result = norm == BallNorm.Infinity ? Prove(matrix).Result : CoveringRadius.Compute(matrix, options, Token);
        Assert.True(result.IsOptimal);
        Assert.Equal(result.Value, CoveringRadius.Compute(Matrix.FromRows(Skewed(rows, new Random(1), extra: 1)), options, Token).Value);
        Assert.True(result.Value <= LinearDiscrepancy.Compute(matrix, options, Token).Value);
    });

    [Theory]
    [InlineData(3, "1/4")]
    [InlineData(4, "1/5")]
    [InlineData(5, "15/94")]
    [InlineData(6, "9/67")]
    [InlineData(7, "25/214")]
    public void TheRunnersHaveThePublishedGapFromTheStartsThatTheHoleGives(int count, string published)
    {
        // Blanco, Criado and Santos, arXiv:2603.24784, Table 2.
        Rational gap = Rational.Parse(published);
        long[] speeds = [.. Enumerable.Range(1, count).Select(speed => (long)speed)];
        ComputeResult result = Prove(MatrixFamilies.LonelyRunners(speeds)).Result;
        Assert.Equal(1 - (2 * gap), result.Value);

        // The least distance from the start is greatest when one runner leaves it as far as another has still to go.
        Rational[] starts = [.. result.DeepHole.Select(weight => weight + new Rational(1, 2))];
        IEnumerable<Rational> times =
            from i in Enumerable.Range(0, count)
            from j in Enumerable.Range(0, count)
            from laps in Enumerable.Range(0, (2 * count) + 1)
            select (laps - starts[i] - starts[j]) / (speeds[i] + speeds[j]);
        Assert.Equal(gap, times.Max(time => starts.Select((start, i) => FromStart(start + (time * speeds[i]))).Min()));

        static Rational FromStart(Rational place) => Rational.Min(place - place.Floor(), place.Ceiling() - place);
    }

    [Fact]
    public void RootLatticesHaveTheirKnownRadii()
    {
        Assert.Equal(new Rational(12, 13), Prove(MatrixFamilies.RootLatticeA(12)).Result.Value);
        Assert.Equal(1, Prove(MatrixFamilies.RootLatticeD(7)).Result.Value);

        // Conway and Sloane, Sphere Packings, Lattices and Groups, chapter 4.
        Matrix[] lattices =
            [MatrixFamilies.RootLatticeA(7), MatrixFamilies.RootLatticeD(9), .. Enumerable.Range(6, 3).Select(MatrixFamilies.RootLatticeE)];
        IEnumerable<Rational?> squares =
            lattices.Select(basis => CoveringRadius.Compute(basis, new() { Norm = BallNorm.Euclidean }, Token).Value);
        Assert.Equal("2 9/4 4/3 3/2 1", string.Join(' ', squares));
    }

    [Fact]
    public void AThresholdIsDecidedOnEitherSide() => ForSeeds(30, random =>
    {
        Matrix matrix = Matrix.FromRows(Integers(random, 6, 4, -6, 6));
        Rational value = CoveringRadius.Compute(matrix, null, Token).Lower;
        Assert.True(Prove(matrix, new() { AtMost = value }).Result.AtMost);
        Assert.False(Prove(matrix, new() { AtMost = value - new Rational(1, 1000) }).Result.AtMost);
    });

    [Fact]
    public void AStoppedSearchResumesFromItsCheckpointAndOnlyForItsOwnQuantity()
    {
        Matrix matrix = MatrixFamilies.LonelyRunners([1, 2, 3, 4, 5, 6, 7]);
        using MemoryStream scratch = new();
        Checkpoint saved = null;
        ComputeOptions options = new() { Scratch = scratch, Save = state => saved = Reread(state), Threads = 1 };
        ComputeResult result;
        int runs = 0;
        do
        {
            // The first run has no time even to reduce the basis.
            result = Prove(matrix, options with { Resume = saved, TimeLimit = TimeSpan.FromMilliseconds(15 * runs++) }).Result;
            Assert.InRange(new Rational(82, 107), result.Lower, result.Upper);
        }
        while (!result.IsOptimal);

        ComputeOptions resumed = options with { Resume = saved, Certificate = Stream.Null };
        Assert.Contains("is for the covering radius",
            Assert.Throws<InvalidDataException>(() => LinearDiscrepancy.Compute(matrix, resumed, Token)).Message);
    }

    [Fact]
    public void PartsGiveTheValueAndOneProof()
    {
        Matrix matrix = MatrixFamilies.LonelyRunners([1, 2, 3, 4, 5, 6, 7]);
        using MemoryStream proof = new(), scratch = new();
        using CancellationTokenSource stop = new();
        Checkpoint early = null;
        ComputeOptions options = new() { Certificate = Stream.Null, Scratch = scratch, Threads = 1 };
        CoveringRadius.Compute(matrix, options with { Save = state => early = state, Progress = StopOnceCovering }, stop.Token);
        SplitSearch search = CoveringRadius.Split(matrix, options with { Certificate = proof, Resume = early });
        int solved = 0;
        while (search.Cut(3, Token) is [_, ..] parts)
        {
            foreach (byte[] part in parts)
            {
                using MemoryStream result = new();
                SplitSearch.SolvePart(matrix, new MemoryStream(part), result, null, Token);
                Assert.Throws<InvalidDataException>(() => new SplitSearch(matrix).Merge(new MemoryStream(result.ToArray())));
                search.Merge(new MemoryStream(result.ToArray()));
                solved++;
            }
        }

        Rational value = new(82, 107);
        Assert.NotEqual(0, solved);
        Assert.Equal(value, search.Finish().Value);
        Assert.Equal((value, value), Verify(matrix, Encoding.ASCII.GetString(proof.ToArray())));

        void StopOnceCovering(SearchProgress progress)
        {
            if (progress.Done is not null)
            {
                stop.Cancel();
            }
        }
    }

    [Fact]
    public void ARankPastTheLimitGetsAProvenBracket()
    {
        ComputeResult result = Prove(MatrixFamilies.RootLatticeA(120)).Result;
        Assert.Equal(("bounds", new Rational(1, 2), new Rational(120, 121)), (result.Method, result.Lower, result.Upper));
    }

    /// <summary>Holds that the certificate proves just what the search reported.</summary>
    internal static (ComputeResult Result, string Proof) Prove(Matrix matrix, ComputeOptions options = null)
    {
        using MemoryStream stream = new();
        ComputeResult result = CoveringRadius.Compute(matrix, (options ?? new()) with { Certificate = stream }, Token);
        string proof = Encoding.ASCII.GetString(stream.ToArray());
        Assert.Equal((result.Lower, result.Upper), Verify(matrix, proof));
        return (result, proof);
    }

    internal static (Rational Lower, Rational Upper) Verify(Matrix matrix, string proof)
    {
        using MemoryStream stream = new(Encoding.Latin1.GetBytes(proof));
        Verdict verdict = CertificateVerifier.VerifyCoveringRadius(VerifyCommand.Entries(matrix), matrix.ColumnCount, stream, Token);
        return (Rational.Parse(verdict.Lower.ToString()), Rational.Parse(verdict.Upper.ToString()));
    }

    private static Checkpoint Reread(Checkpoint state)
    {
        using MemoryStream bytes = new();
        state.Write(bytes);
        return Checkpoint.Read(new MemoryStream(bytes.ToArray()));
    }
}
