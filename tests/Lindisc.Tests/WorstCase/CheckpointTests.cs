using static Lindisc.Tests.Support.Certificates;

namespace Lindisc.Tests.WorstCase;

public class CheckpointTests
{
    [Fact]
    public void EverySavedStateResumesToTheSameValueAndAValidProof() => ForSeeds(3, random =>
    {
        // Two blocks, so that some states have one finished.
        Rational[][] first = Integers(random, 7, 7, 0, 1);
        Rational[][] second = Integers(random, 8, 8, 0, 1);
        Matrix matrix =
            Matrix.FromRows(
                [.. first.Select(row => (Rational[])[.. row, .. new Rational[8]]),
                    .. second.Select(row => (Rational[])[.. new Rational[7], .. row])]);
        using MemoryStream scratch = new();
        List<byte[]> states = [];
        Rational? value = Prove(matrix, new() { Scratch = scratch, SaveInterval = TimeSpan.Zero, Save = state => states.Add(Bytes(state)) })
            .Result.Value;
        Assert.True(states.Count > 5);
        Assert.All(states.Where((_, k) => k % (1 + (states.Count / 15)) == 0).Append(states[^1]), state =>
        {
            using MemoryStream copy = new();
            copy.Write(scratch.ToArray());
            Assert.Equal(
                value, ProveAndVerify(matrix, new() { Scratch = copy, Resume = Checkpoint.Read(new MemoryStream(state)) }).Result.Value);
        });
    });

    [Fact]
    public void ARunStoppedBeforeItStartsKeepsTheStateItWasGiven()
    {
        Checkpoint given = Stored();
        Checkpoint saved = null;
        LinearDiscrepancy.Compute(Progressions, new() { Resume = given, TimeLimit = TimeSpan.Zero, Save = state => saved = state }, Token);
        Assert.Equal(Bytes(given), Bytes(saved));
    }

    [Fact]
    public void AnyDamageIsRefused() => ForSeeds(300, random =>
    {
        byte[] bytes = Bytes(Stored());
        int at = random.Next(bytes.Length);
        bytes[at] ^= (byte)random.Next(1, 256);
        Assert.Throws<InvalidDataException>(() => Checkpoint.Read(new MemoryStream(bytes)));
        Assert.Throws<InvalidDataException>(() => Checkpoint.Read(new MemoryStream(bytes[..at])));
    });

    [Fact]
    public void ACheckpointIsTiedToItsMatrixAndItsQuestion()
    {
        Checkpoint deciding = null;
        Checkpoint proving = null;
        LinearDiscrepancy.Compute(
            Progressions, new() { AtMost = new(51, 40), SaveInterval = TimeSpan.Zero, Save = state => deciding ??= state }, Token);
        Prove(Progressions, new() { Save = state => proving = state });
        Assert.Contains("another matrix", Refusal(Load(Example("fano.csv")), new() { Resume = Stored() }));
        Assert.Contains("at most 51/40", Refusal(Progressions, new() { Resume = deciding }));
        Assert.Contains("sharper", Refusal(Progressions, new() { Resume = Stored(), AtMost = 2 }));
        Assert.Contains("without a certificate", Refusal(Progressions, new() { Resume = Stored(), Certificate = Stream.Null }));
        Assert.Contains("with a certificate", Refusal(Progressions, new() { Resume = proving }));
        Assert.Contains("lost its proof",
            Refusal(Progressions, new() { Resume = proving, Certificate = Stream.Null, Scratch = new MemoryStream(new byte[1 << 22]) }));
    }

    [Fact]
    public void AFullScratchStreamEndsTheSearchAndLeavesTheLastStateGood()
    {
        byte[] disk = new byte[100_000];
        Checkpoint last = null;
        Assert.Throws<NotSupportedException>(() =>
            Prove(Progressions, new() { Scratch = new MemoryStream(disk), SaveInterval = TimeSpan.Zero, Save = state => last = state }));
        using MemoryStream larger = new();
        larger.Write(disk);
        Assert.True(ProveAndVerify(Progressions, new() { Scratch = larger, Resume = Assert.IsType<Checkpoint>(last) }).Result.IsOptimal);
    }

    private static Matrix Progressions => Load(Data("lindisc/small/progressions-6.csv"));

    private static Checkpoint Stored() =>
        Checkpoint.Read(new MemoryStream(File.ReadAllBytes(Data("formats/progressions-6.v1.checkpoint"))));

    private static string Refusal(Matrix matrix, ComputeOptions options) =>
        Assert.Throws<InvalidDataException>(() => LinearDiscrepancy.Compute(matrix, options, Token)).Message;

    private static byte[] Bytes(Checkpoint checkpoint)
    {
        using MemoryStream stream = new();
        checkpoint.Write(stream);
        return stream.ToArray();
    }
}
