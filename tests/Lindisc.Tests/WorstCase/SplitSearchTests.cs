using System.Text;

namespace Lindisc.Tests.WorstCase;

public class SplitSearchTests
{
    [Fact]
    public void LostLateRepeatedAndUnfinishedResultsStillGiveTheValueAndAProof() => ForSeeds(6, random =>
    {
        Matrix matrix = Matrix.FromRows(random.Next(3) == 0 ? Integers(random, 3, 30, -5, 5) : Integers(random, 10, 10, 0, 1));
        using MemoryStream proof = new(), scratch = new();
        ComputeOptions options = new() { Certificate = proof, Scratch = scratch };
        SplitSearch search = new(matrix, options with { Resume = Early(matrix, scratch) });
        List<byte[]> results = [];
        IReadOnlyList<byte[]> parts = search.Cut(random.Next(1, 7), Token);
        while (parts.Count > 0)
        {
            foreach (byte[] part in parts)
            {
                results.Add(Solve(matrix, part, TimeSpan.FromMilliseconds(random.Next(3) * 15)));
            }

            foreach (byte[] result in random.GetItems([.. results.TakeLast(12)], 8))
            {
                search.Merge(new MemoryStream(result));
            }

            search = new SplitSearch(matrix, options with { Resume = search.Save() });
            parts = search.Cut(random.Next(1, 7), Token);
        }

        Rational value = LinearDiscrepancy.Compute(matrix, null, Token).Lower;
        Assert.NotEmpty(results);
        Assert.Equal(value, search.Finish().Value);
        Assert.Equal((value, value), Certificates.Verify(matrix, Encoding.ASCII.GetString(proof.ToArray())));
    });

    [Fact]
    public void ADamagedOrForeignResultIsRefusedWhole()
    {
        Matrix matrix = Matrix.FromRows(Integers(new Random(1), 10, 10, 0, 1));
        using MemoryStream scratch = new();
        SplitSearch search = new(matrix, new() { Certificate = Stream.Null, Scratch = scratch, Resume = Early(matrix, scratch) });
        byte[] result = Solve(matrix, search.Cut(4, Token)[0], null);
        ForSeeds(100, random =>
        {
            byte[] damaged = [.. result];
            int at = random.Next(2) == 0 ? random.Next(result.Length) : random.Next(500);
            damaged[at] ^= 1;
            Assert.Throws<InvalidDataException>(() => search.Merge(new MemoryStream(damaged)));
            Assert.Throws<InvalidDataException>(() => search.Merge(new MemoryStream(result[..at])));
        });
        Assert.Throws<InvalidDataException>(() => new SplitSearch(Load(Example("fano.csv"))).Merge(new MemoryStream(result)));
        Assert.NotEqual(0, search.Merge(new MemoryStream(result)));
        Assert.Equal(0, search.Merge(new MemoryStream(result)));
    }

    [Fact]
    public void APartTakesADeeperHoleFromAnother()
    {
        Matrix matrix = Matrix.FromRows(Integers(new Random(1), 10, 10, 0, 1));
        Checkpoint best = null;
        LinearDiscrepancy.Compute(matrix, new() { Save = state => best = state }, Token);
        SplitSearch search = new(matrix, new() { Resume = Early(matrix, null) });
        using MemoryStream result = new();
        SplitSearch.SolvePart(matrix, new MemoryStream(search.Cut(2, Token)[0]), result,
            new() { TimeLimit = TimeSpan.FromSeconds(9), ExchangeHoles = _ => [best] }, Token);
        search.Merge(new MemoryStream(result.ToArray()));
        Assert.Equal(best.HoleDepth, search.Progress.Lower);
    }

    [Fact]
    public void AnEarlyDeeperHoleMakesTheNextCutStartAfresh()
    {
        Matrix matrix = Matrix.FromRows(Integers(new Random(5), 13, 13, 0, 1));
        Checkpoint best = null;
        LinearDiscrepancy.Compute(matrix, new() { Save = state => best = state }, Token);
        SplitSearch search = new(matrix, new() { Resume = Early(matrix, null), TimeLimit = TimeSpan.Zero });
        search.Cut(8, Token);
        HashSet<string> before = Boxes();
        Assert.True(search.EarlyShare > 0 && search.Progress.Lower < best.HoleDepth);
        search.MergeHole(best);
        search.Cut(8, Token);
        Assert.Empty(before.Intersect(Boxes()));

        HashSet<string> Boxes() => [.. search.Save().Open?.Pieces.Select(piece => piece.Box?.Key).OfType<string>() ?? []];
    }

    /// <summary>The state after the first few boxes, so that the rest is left for parts however fast the machine is.</summary>
    private static Checkpoint Early(Matrix matrix, Stream scratch)
    {
        using CancellationTokenSource stop = new();
        Checkpoint early = null;
        ComputeOptions options = new()
        {
            Certificate = scratch is null ? null : Stream.Null,
            Scratch = scratch,
            SaveInterval = TimeSpan.Zero,
            Save = state =>
            {
                early = state;
                stop.Cancel();
            },
        };
        LinearDiscrepancy.Compute(matrix, options, stop.Token);
        return early;
    }

    private static byte[] Solve(Matrix matrix, byte[] part, TimeSpan? limit)
    {
        using MemoryStream result = new();
        SplitSearch.SolvePart(matrix, new MemoryStream(part), result, new() { TimeLimit = limit }, Token);
        return result.ToArray();
    }
}
