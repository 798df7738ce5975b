using Lindisc.Formats;
using static Lindisc.Tests.Support.StoredFiles;

namespace Lindisc.Tests.WorstCase;

/// <summary>Every released version of the certificate, the checkpoint and the part must keep opening.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("hadamard-8.v1.proof", 1, "5/2", "5/2")]
    [InlineData("intervals-5.v2.proof", 2, "5/6", "5/6")]
    [InlineData("r10.v2.proof", 2, "1/2", "4/5")]
    [InlineData("runners-4.v3.proof", 3, "3/5", "3/5")]
    public void AStoredCertificateProvesItsBounds(string name, int version, string lower, string upper)
    {
        Assert.Equal($"lindisc-certificate {version}", FirstLine(PathOf(name)));
        Assert.Equal((lower, upper), Verified(name, PathOf(name)));
    }

    [Theory]
    [InlineData("progressions-6.v1.checkpoint", 1, "5/4")]
    [InlineData("intervals-5.v2.checkpoint", 2, "5/6")]
    [InlineData("runners-4.v3.checkpoint", 3, "3/5")]
    public void AStoredCheckpointResumesToTheKnownValue(string name, int version, string value)
    {
        Assert.Equal($"lindisc-checkpoint {version}", FirstLine(PathOf(name)));
        Assert.Equal(Rational.Parse(value), Resume(MatrixOf(name), Resuming(Read(name), PathOf(name))).Value);
    }

    [Theory]
    [InlineData("progressions-6.v1.checkpoint")]
    [InlineData("intervals-5.v2.checkpoint")]
    [InlineData("r10.v2.checkpoint")]
    [InlineData("runners-4.v3.checkpoint")]
    public void NoLineOfAStoredCheckpointIsLost(string name)
    {
        using MemoryStream written = new();
        Read(name).Write(written);
        Assert.Equal(File.ReadAllBytes(PathOf(name)), written.ToArray());
    }

    [Theory]
    [InlineData("intervals-5.v2.checkpoint", "5/6")]
    [InlineData("r10.v2.checkpoint", "4/5")]
    public void TheStepsOfAStoredBoundStillMakeACertificate(string name, string upper)
    {
        using MemoryStream proof = new();
        Resume(MatrixOf(name), Resuming(Read(name), PathOf(name)) with { Certificate = proof, AtMost = Rational.Parse(upper) });
        string text = System.Text.Encoding.ASCII.GetString(proof.ToArray());
        Assert.Contains(File.ReadAllText(PathOf(name) + ".lindisc-steps").Trim(), text);
        Assert.Equal(Rational.Parse(upper), Certificates.Verify(MatrixOf(name), text).Upper);
    }

    /// <summary>Each folder was cut into two parts, and holds the result of the first.</summary>
    /// <remarks>Five runners have the published gap 15/94, and their covering radius is 1 − 2 · 15/94.</remarks>
    [Theory]
    [InlineData("integer-3.v1.job", 1, "960/209")]
    [InlineData("runners-5.v2.job", 2, "32/47")]
    public void AStoredJobIsFinishedBySolvingItsLastPart(string name, int version, string value)
    {
        string job = CopyJob(name, shell);
        string round = Path.Combine(job, "lindisc-round-1");
        Assert.Equal($"lindisc-part {version}", FirstLine(Path.Combine(round, "part-0.result")));
        Assert.Equal($"lindisc-part {version}", FirstLine(Path.Combine(round, "part-1")));
        string[] merge = ["merge", MatrixFile(name), "--job-dir", job, "--certificate", shell.PathOf("proof"), "--json"];

        Outcome half = Shell.Run(merge);
        Assert.Equal(("bounded", ""), (half["status"], half.Errors));
        Assert.Equal("True", Shell.Run("solve-part", Path.Combine(round, "part-1"), "--json")["covered"]);
        Outcome whole = Shell.Run(merge);

        Assert.Equal(("optimal", value, ""), (whole["status"], whole["value"], whole.Errors));
        Assert.Equal((value, value), Verified(name, shell.PathOf("proof")));
    }

    private static ComputeResult Resume(Matrix matrix, ComputeOptions options) => options.Resume.Quantity == Quantity.CoveringRadius
        ? CoveringRadius.Compute(matrix, options, Token)
        : LinearDiscrepancy.Compute(matrix, options, Token);

    private static string FirstLine(string path) => File.ReadLines(path).First();

    private static Checkpoint Read(string name) => Checkpoint.Read(new MemoryStream(File.ReadAllBytes(PathOf(name))));

    private (string Lower, string Upper) Verified(string name, string proof)
    {
        Outcome outcome = Shell.Run("verify", MatrixFile(name), proof, "--json");
        return (outcome["lower"], outcome["upper"]);
    }

    private string MatrixFile(string name)
    {
        using FileStream file = File.Create(shell.PathOf("matrix.csv"));
        MatrixWriter.WriteCsv(file, MatrixOf(name));
        return file.Name;
    }
}
