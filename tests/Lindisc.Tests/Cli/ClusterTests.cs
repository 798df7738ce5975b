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
        ["compute", matrix, "--slurm", "2", "--job-dir", folder, "--certificate", proof, "--local-time", "0.1",
            "--result-wait", "2", "--json"];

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

    [Fact]
    [Trait("Needs", "Slurm")]
    public void TheSliceIsFittedToThePartitionAndATimeThatCannotFitIsNamed()
    {
        RequireSlurm();
        Slurm("scontrol", "create", "PartitionName=short", "Nodes=n1,n2", "MaxTime=10");
        Outcome stuck = Shell.Wait(Shell.Start([.. OnSlurm, "--sbatch=-pshort", "--sbatch=--time=11"]));
        Assert.Equal((2, true), (stuck.Code, stuck.Errors.Contains("can never start: PENDING (Partition")));
        Assert.Empty(Slurm("squeue", "--noheader"));

        Outcome fitted = Shell.Wait(Shell.Start([.. OnSlurm, "--sbatch=--partition=short"]));
        Assert.Contains("a job may run for 10 minutes, so each task searches for 450 s", fitted.Errors);
        AssertProven(fitted);
    }

    [Fact]
    [Trait("Needs", "Slurm")]
    public void AWaitIsExplained()
    {
        RequireSlurm();
        Process driver = Shell.Start([.. OnSlurm, "--sbatch=--hold"]);
        Assert.Contains("is waiting: PENDING (JobHeldUser)", driver.StandardError.ReadLine());
        Slurm("sh", "-c", $"kill -TERM {driver.Id}");
        Assert.Equal(130, Shell.Wait(driver).Code);
        Assert.Empty(Slurm("squeue", "--noheader"));
    }

    [Fact]
    [Trait("Needs", "Slurm")]
    public void NoTaskOutlivesTheCommandEvenIfItIsStoppedOrOfAnEarlierRound()
    {
        RequireSlurm();
        File.WriteAllText(matrix, Csv(Integers(new Random(5), 16, 16, -9, 9)));
        using (Process first = Shell.Start(OnSlurm))
        {
            WaitForRunningTasks(first);
            first.Kill();
        }

        // Running tasks soon end by themselves if a deeper hole withdraws their round. Those that still wait are held, so that some stay.
        Slurm("scontrol", "hold", Slurm("squeue", "--noheader", "--format=%F").Split('\n')[0]);
        Slurm("scancel", "--signal=STOP", "--state=RUNNING", "--me");
        Shell.Run("cut", matrix, "--job-dir", folder, "--parts", "2", "--local-time", "0.1");
        Assert.NotEmpty(Slurm("squeue", "--noheader"));
        Assert.Equal("bounded", Shell.Wait(Shell.Start([.. OnSlurm, "--time-limit", "3"]))["status"]);
        Assert.Empty(Slurm("squeue", "--noheader"));
    }

    [Fact]
    [Trait("Needs", "Slurm")]
    public void ACoveringRadiusIsFoundWithinTheSitesLimitOnAnArraysTasks()
    {
        RequireSlurm();
        File.AppendAllText(Environment.GetEnvironmentVariable("SLURM_CONF"), "SchedulerParameters=max_array_tasks=4\n");
        Slurm("scontrol", "reconfigure");
        File.WriteAllText(matrix, Shell.Run("generate", "lonely-runners", "9").Output);
        Assert.Equal("24/29", Shell.Wait(Shell.Start(["covering-radius", .. OnSlurm[1..], "--parts", "9"]))["value"]);
        Assert.Equal("24/29", Shell.Run("verify", matrix, proof, "--json")["value"]);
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

    private void AssertProven(Outcome outcome)
    {
        string value = Shell.Run("compute", matrix, "--json")["value"];
        Assert.Equal((value, value), (outcome["value"], Shell.Run("verify", matrix, proof, "--json")["value"]));
    }
}
