using System.Diagnostics;

namespace Lindisc.Tests.Cli;

/// <summary>
/// The tests that need Slurm run inside .ci/slurm-sandbox, and are skipped elsewhere. They share its two nodes, so they are one class.
/// </summary>
public sealed class ClusterTests : IDisposable
{
    private readonly Shell shell = new();
    private readonly string matrix, folder, proof;

    public ClusterTests()
    {
        matrix = shell.Write("a.csv", Csv(Integers(new Random(5), 14, 14, 0, 1)));
        (folder, proof) = (shell.PathOf("it's \"my\" $job %j"), shell.PathOf("proof"));
    }

    private string[] OnSlurm =>
        ["compute", matrix, "--slurm", "2", "--job-dir", folder, "--certificate", proof, "--local-time", "0.1", "--json"];

    public void Dispose() => shell.Dispose();

    [Fact]
    public void ThePlainCommandsDriveASearch()
    {
        string[] cut = ["cut", matrix, "--job-dir", folder, "--parts", "3", "--proof", "--local-time", "0.05"];
        string[] parts = Shell.Run(cut).Output.Split('\n')[..^1];
        Assert.Equal(3, parts.Length);
        Shell.Run("solve-part", parts[0]);
        File.WriteAllText($"{parts[1]}.result", "lindisc-part 1\nhalf of a");
        Outcome partial = Shell.Run("merge", matrix, "--job-dir", folder, "--json");
        Assert.Equal("bounded", partial["status"]);
        Assert.Contains("will be searched again", partial.Errors);

        while ((parts = Shell.Run(cut).Output.Split('\n')[..^1]).Length > 0)
        {
            Assert.All(parts, part => Assert.Equal(0, Shell.Run("solve-part", part).Code));
        }

        AssertProven(Shell.Run("merge", matrix, "--job-dir", folder, "--certificate", proof, "--json"));
    }

    [Theory]
    [InlineData(null, "sbatch was not found")]
    [InlineData("[ \"$1\" = --version ] || { echo 'invalid account' >&2; exit 1; }", "sbatch refused: invalid account")]
    public void AMissingOrRefusingSbatchIsNamed(string script, string message)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a shell.");
        Mock("sbatch", script);
        Outcome outcome = Shell.Wait(Shell.Start(OnSlurm, ("PATH", shell.Folder)));
        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public void TheSitesArrayLimitAndTheUsersOptionsReachSbatch()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a shell.");
        Mock("scontrol", "echo 'MaxArraySize = 3'");
        Mock("squeue", "true");
        Mock("sbatch", $"echo \"$@\" >'{shell.PathOf("arguments")}'");
        Outcome outcome =
            Shell.Wait(Shell.Start([.. OnSlurm, "--sbatch=--partition=short", "--sbatch", "--account=lab"], ("PATH", shell.Folder)));
        Assert.Contains("gave no result", outcome.Errors);
        Assert.Matches("--partition=short --account=lab .*--array=0-2%2 ", File.ReadAllText(shell.PathOf("arguments")));
    }

    [Fact]
    [Trait("Needs", "Slurm")]
    public void AKilledDriverAndALostNodeCostNothingButTime()
    {
        RequireSlurm();
        string[] command = [.. OnSlurm, "--slice", "0.7"];
        using (Process first = Shell.Start(command))
        {
            WaitForRunningTasks(first);
            first.Kill();
        }

        Process second = Shell.Start(command);
        WaitForRunningTasks(second, "--nodelist=n2");
        Slurm("sh", "-c",
            $"kill -KILL {Environment.GetEnvironmentVariable("NODE_PIDS").Split(' ')[1]}; pkill -KILL -f '[s]olve-part {shell.Folder}'");
        AssertProven(Shell.Wait(second));
    }

    [Fact]
    [Trait("Needs", "Slurm")]
    public void AnInterruptCancelsItsOwnJobsOnly()
    {
        RequireSlurm();
        string bystander = Slurm("sbatch", "--parsable", "--hold", "--output=/dev/null", "--wrap=true").Trim();
        File.WriteAllText(matrix, Csv(Integers(new Random(5), 16, 16, -9, 9)));
        Process driver = Shell.Start(OnSlurm[..^1]);
        WaitForRunningTasks(driver);
        Slurm("sh", "-c", $"kill -TERM {driver.Id}");
        Outcome outcome = Shell.Wait(driver);
        Assert.Equal(130, outcome.Code);
        Assert.Contains("is proven to lie between", outcome.Output);
        Assert.Equal(bystander, Slurm("squeue", "--noheader", "--states=PENDING,RUNNING", "--format=%i").Trim());
        Slurm("scancel", bystander);
    }

    private static void RequireSlurm() =>
        Assert.SkipWhen(Environment.GetEnvironmentVariable("NODE_PIDS") is null, "Runs inside .ci/slurm-sandbox.");

    private static string Slurm(string program, params string[] arguments) =>
        Shell.Wait(Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }))
            .Output;

    private static void WaitForRunningTasks(Process driver, params string[] filter)
    {
        while (Slurm("squeue", ["--noheader", "--states=RUNNING", .. filter]).Length == 0)
        {
            Assert.False(driver.WaitForExit(50), "The search ended before a task was seen running.");
        }
    }

    private void Mock(string name, string script)
    {
        if (script is not null && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(shell.Write(name, $"#!/bin/sh\n{script}\n"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }

    private void AssertProven(Outcome outcome)
    {
        string value = Shell.Run("compute", matrix, "--json")["value"];
        Assert.Equal((value, value), (outcome["value"], Shell.Run("verify", matrix, proof, "--json")["value"]));
    }
}
