using System.Text;
using Lindisc.Cli.Commands;
using Lindisc.Verifier;
using static Lindisc.Tests.Support.Mutations;
using static Lindisc.Tests.Support.StoredFiles;

namespace Lindisc.Tests.WorstCase;

/// <summary>The readers of our own files, on damaged input.</summary>
/// <remarks>
/// Checkpoints and parts are trusted once their checksum holds. So those that are damaged under it are taken in and written out again,
/// but no search starts from their boxes, and their bounds may be false.
/// </remarks>
public sealed class StoredFormatFuzzTests
{
    /// <summary>Bounds on lindisc of the rows (2, 1) and (1, 0), by the rules that no stored certificate uses.</summary>
    private static readonly string[] OtherRules =
    [
        "factorisation 2 0\nr 1 0\nr 0 1\nl 2 1\nl 1 0\nend\n",
        "split 1\nupper 1\nblock 1 1\nsingle-row\ndrop 2 1\nend\nupper 1/2\nblock 1 1\nsingle-row\nend\nend\n",
    ];

    [Theory]
    [InlineData("hadamard-8.v1.proof", "5/2")]
    [InlineData("intervals-5.v2.proof", "5/6")]
    [InlineData("r10.v2.proof", "3/4")]
    [InlineData("runners-4.v3.proof", "3/5")]
    public void ADamagedCertificateIsRejectedOrStillTrue(string name, string value)
    {
        CheckCertificate(MatrixOf(name), File.ReadAllBytes(PathOf(name)), Rational.Parse(value));
    }

    [Fact]
    public void ADamagedFactorisationOrSplitIsRejectedOrStillTrue()
    {
        Matrix matrix = Matrix.FromRows([2, 1], [1, 0]);
        (ComputeResult result, string proof) = Certificates.Prove(matrix);
        string heading = $"lindisc-certificate 2\n{proof.Split('\n')[1]}\nlower 0\nupper 2\nblock 1 1 2\n";
        Assert.All(OtherRules, rule => CheckCertificate(matrix, Encoding.ASCII.GetBytes(heading + rule), result.Lower));
    }

    [Theory]
    [InlineData("intervals-5.v2.checkpoint")]
    [InlineData("runners-4.v3.checkpoint")]
    [InlineData("integer-3.v1.job/lindisc.state")]
    [InlineData("runners-5.v2.job/lindisc.state")]
    public void ACheckpointDamagedUnderItsChecksumIsRestoredOrRefused(string name)
    {
        Matrix matrix = MatrixOf(name);
        byte[] good = File.ReadAllBytes(PathOf(name));
        AnsweredOrRefused<InvalidDataException>(150, random => DamageUnderChecksum(good, random), (bytes, _) =>
        {
            SplitSearch search = Restore(matrix, bytes, PathOf(name));
            Assert.Equal(matrix.ColumnCount, search.Finish().DeepHole.Count);
        });
    }

    [Theory]
    [InlineData("integer-3.v1.job")]
    [InlineData("runners-5.v2.job")]
    public void APartDamagedUnderItsChecksumIsHandedBackOrRefused(string job)
    {
        Matrix matrix = MatrixOf(job);
        byte[] good = File.ReadAllBytes(PathOf($"{job}/lindisc-round-1/part-1"));
        AnsweredOrRefused<InvalidDataException>(150, random => DamageUnderChecksum(good, random), (bytes, _) =>
        {
            using MemoryStream result = new();
            SplitSearch.SolvePart(matrix, new MemoryStream(bytes), result, new() { Threads = 1, TimeLimit = TimeSpan.Zero }, Token);
            Assert.NotEqual(0, result.Length);
        });
    }

    [Theory]
    [InlineData("integer-3.v1.job")]
    [InlineData("runners-5.v2.job")]
    public void AResultDamagedUnderItsChecksumIsMergedOrRefused(string job)
    {
        Matrix matrix = MatrixOf(job);
        string state = PathOf($"{job}/lindisc.state");
        byte[] good = File.ReadAllBytes(PathOf($"{job}/lindisc-round-1/part-0.result"));
        AnsweredOrRefused<InvalidDataException>(150, random => DamageUnderChecksum(good, random), (bytes, _) =>
        {
            SplitSearch search = Restore(matrix, File.ReadAllBytes(state), state);
            search.Merge(new MemoryStream(bytes));
            using MemoryStream saved = new();
            search.Save().Write(saved);
            Assert.NotEqual(0, saved.Length);
        });
    }

    [Theory]
    [InlineData("integer-3.v1.job", "960/209")]
    [InlineData("runners-5.v2.job", "32/47")]
    public void AJobFolderWithADamagedFileGivesTrueBoundsOrIsRefused(string name, string value)
    {
        string[] files = [.. Directory.GetFiles(PathOf(name), "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];
        string victim = null;
        AnsweredOrRefused<RefusedException>(20, DamageSomeFile, (bytes, _) =>
        {
            using Shell shell = new();
            string job = CopyJob(name, shell);
            File.WriteAllBytes(Path.Combine(job, victim), bytes);
            RunInJob("solve-part", Path.Combine(job, "lindisc-round-1", "part-1"), "--threads", "1");
            Outcome merged = RunInJob(
                "merge", PathOf($"{name}/lindisc.matrix"), "--job-dir", job, "--certificate", shell.PathOf("proof"), "--json");
            Assert.InRange(Rational.Parse(value), Rational.Parse(merged["lower"]), Rational.Parse(merged["upper"]));
        });

        byte[] DamageSomeFile(Random random)
        {
            string file = random.Pick(files);
            victim = Path.GetRelativePath(PathOf(name), file);
            return Damage(File.ReadAllBytes(file), random);
        }
    }

    private static SplitSearch Restore(Matrix matrix, byte[] checkpoint, string checkpointPath)
    {
        Checkpoint saved = Checkpoint.Read(new MemoryStream(checkpoint));
        ComputeOptions options = Resuming(saved, checkpointPath);
        return saved.Quantity == Quantity.CoveringRadius ? CoveringRadius.Split(matrix, options) : new SplitSearch(matrix, options);
    }

    private static void CheckCertificate(Matrix matrix, byte[] good, Rational value) =>
        AnsweredOrRefused<RejectedException>(150, random => Damage(good, random), (bytes, _) =>
        {
            using MemoryStream proof = new(bytes);
            Verdict verdict = CertificateVerifier.VerifyEither(VerifyCommand.Entries(matrix), matrix.ColumnCount, proof, Token);
            Rational lower = new(verdict.Lower.Numerator, verdict.Lower.Denominator);
            Rational upper = new(verdict.Upper.Numerator, verdict.Upper.Denominator);
            Assert.InRange(value, lower, upper);
        });

    private static Outcome RunInJob(params string[] arguments)
    {
        Outcome outcome = Shell.Run(arguments);
        Assert.True(outcome.Code is 0 or 2, outcome.Errors);
        return outcome.Code == 0 ? outcome : throw new RefusedException(outcome.Errors);
    }

    /// <summary>A command ended with the exit code for bad input.</summary>
    private sealed class RefusedException(string message) : Exception(message);
}
