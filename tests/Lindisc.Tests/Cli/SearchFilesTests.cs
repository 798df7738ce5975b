using System.Diagnostics;

namespace Lindisc.Tests.Cli;

public sealed class SearchFilesTests : IDisposable
{
    private readonly Shell shell = new();
    private readonly string small = Data("lindisc/small/hadamard-8.csv");

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("proof")]
    [InlineData("proof.gz")]
    public void ACertificateChecksWholeAndForItsOwnMatrixOnly(string name)
    {
        string proof = shell.PathOf(name);
        Shell.Run("compute", small, "--certificate", proof);
        Assert.Equal([proof], Directory.GetFiles(shell.Folder));
        Assert.Equal(name.EndsWith(".gz", StringComparison.Ordinal), File.ReadAllBytes(proof)[0] == 0x1F);
        Assert.Equal("5/2", Shell.Run("verify", small, proof, "--json")["value"]);

        Outcome foreign = Shell.Run("verify", Example("fano.csv"), proof);
        Assert.Equal((1, ""), (foreign.Code, foreign.Output));
        Assert.Contains("line 2: the certificate is for another matrix", foreign.Errors);

        File.WriteAllBytes(proof, File.ReadAllBytes(proof)[..^3]);
        Assert.Equal(1, Shell.Wait(Shell.Start(["verify", small, proof])).Code);
    }

    [Theory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    public void TheSameCommandResumesAfterASignal(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        string matrix = shell.Write("a.csv", Csv(Integers(new Random(5), 14, 14, 0, 1))), state = shell.PathOf("state"),
            proof = shell.PathOf("proof");
        string[] command =
            ["compute", matrix, "--checkpoint", state, "--checkpoint-interval", "0.05", "--certificate", proof, "--threads", "1", "--json"];
        Process first = Shell.Start(command);
        SpinWait.SpinUntil(() => File.Exists(state) || first.HasExited);
        Process.Start("sh", ["-c", $"kill -{signal} {first.Id}"]).WaitForExit();
        Assert.Equal(signal == "KILL" ? 137 : 130, Shell.Wait(first).Code);
        Assert.Contains("\nbox ", File.ReadAllText(state));

        string value = Shell.Run("compute", matrix, "--json")["value"];
        Assert.Equal(value, Shell.Run(command)["value"]);
        Assert.Equal(value, Shell.Run("verify", matrix, proof, "--json")["value"]);
    }

    [Fact]
    public void ADamagedOrForeignCheckpointIsRefusedAndLeftAlone()
    {
        string foreign = File.ReadAllText(Data("formats/progressions-6.v1.checkpoint"));
        foreach (string text in new[] { "my notes\n", foreign[..^9], foreign })
        {
            string state = shell.Write("state", text);
            Outcome outcome = Shell.Run("compute", small, "--checkpoint", state, "--certificate", shell.PathOf("proof"));
            Assert.Equal((2, text), (outcome.Code, File.ReadAllText(state)));
            Assert.Contains("left as it was", outcome.Errors);
            Assert.Equal([state], Directory.GetFiles(shell.Folder));
        }
    }

    [Fact]
    public void AFullDiskIsAClearError()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "Needs /dev/full.");
        Outcome outcome = Shell.Run("compute", small, "--certificate", "/dev/full");
        Assert.Equal(2, outcome.Code);
        Assert.Contains("cannot write /dev/full: No space left", outcome.Errors);
    }

    [Fact]
    public void AFailedWriteKeepsTheFileThatWasThere()
    {
        string path = shell.Write("state", "good");
        Assert.Throws<IOException>(() => Lindisc.Cli.Output.AtomicFile.Write(path, stream =>
        {
            stream.Write("half"u8);
            throw new IOException();
        }));
        Assert.Equal("good", File.ReadAllText(Assert.Single(Directory.GetFiles(shell.Folder))));
    }

    [Fact]
    public void ACertificateNeverOverwritesItsMatrix()
    {
        string matrix = shell.Write("a.csv", "1,2\n");
        Assert.Equal((2, "1,2\n"), (Shell.Run("compute", matrix, "--certificate", matrix).Code, File.ReadAllText(matrix)));
    }
}
