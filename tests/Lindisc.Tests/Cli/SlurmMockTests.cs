using Lindisc.Cli.Cluster;

namespace Lindisc.Tests.Cli;

/// <summary>
/// What a private cluster cannot show, since it has no accounting database, second cluster or NFS. Scripts stand in for Slurm.
/// </summary>
public sealed class SlurmMockTests : IDisposable
{
    private readonly Shell shell = new();
    private readonly string[] command;

    public SlurmMockTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a shell.");

        // Hard enough that the search before the first cut does not finish it, even on a fast machine.
        string matrix = shell.Write("a.csv", Csv(Integers(new Random(5), 15, 15, 0, 1)));
        command = ["compute", matrix, "--slurm", "2", "--job-dir", shell.PathOf("job"), "--local-time", "0.05", "--json"];
        Mock("scontrol", "true");
        Mock("squeue", "true");
        Mock("scancel", "true");
    }

    /// <summary>Runs every task of the array that sbatch is given. Its script is the last argument.</summary>
    private static string RunTasks => """
        for word; do case $word in --array=*) last=${word#*-*-*-}; last=${last%\%*};; esac; script=$word; done
        for task in $(seq 0 $last); do SLURM_ARRAY_TASK_ID=$task sh "$script"; done
        """;

    public void Dispose() => shell.Dispose();

    [Fact]
    public void AMissingSbatchIsNamed() =>
        Assert.Contains("sbatch was not found", Shell.Wait(Shell.Start(command, ("PATH", shell.Folder))).Errors);

    [Fact]
    public void ARefusalIsPassedOnAndLeavesNoPartToWaitFor()
    {
        MockSbatch("echo 'invalid account' >&2; exit 1");
        Outcome outcome = Run();
        Assert.Equal((2, true), (outcome.Code, outcome.Errors.Contains("sbatch refused: invalid account")));
        Assert.Empty(Directory.GetDirectories(shell.PathOf("job"), "lindisc-round-*").SelectMany(JobDirectory.Parts));
    }

    [Fact]
    public void TheSitesLimitsAreAskedForAgainAfterATimeOut()
    {
        Mock("scontrol", "[ $(wc -l <\"$0.calls\") -gt 1 ] || { echo 'Socket timed out' >&2; exit 1; }\necho 'MaxArraySize = 3'");
        MockSbatch("exit 1");
        Assert.Contains("scontrol got no answer", Run().Errors);
        Assert.Contains("--array=0-2%", Calls("sbatch")[^1]);
    }

    [Theory]
    [InlineData("short|PartitionTimeLimit", true)]
    [InlineData("long,short|PartitionTimeLimit", false)]
    [InlineData("short|PartitionNodeLimit", false)]
    public void AReasonIsFinalOnlyIfItLeavesNoHope(string ending, bool isFinal) =>
        Assert.Equal(isFinal, QueuedTasks.Parse($"name|7|PENDING|{ending}").CanNeverStart);

    [Theory]
    [InlineData("MaxArraySize = 3")]
    [InlineData("MaxArraySize = 9\nSchedulerParameters = bf_continue,max_array_tasks=3")]
    public void TheSitesArrayLimitAndTheUsersOptionsReachSbatch(string configuration)
    {
        Mock("scontrol", $"echo '{configuration}'");
        Mock("squeue", "echo 'name|7|OUT_OF_MEMORY|main|None'");
        MockSbatch("true");
        Outcome outcome = Run("--sbatch=--partition=short", "--sbatch", "--account=lab", "--result-wait", "0");
        Assert.Contains("gave no result, and ended as OUT_OF_MEMORY", outcome.Errors);
        Assert.Matches("--partition=short --account=lab .*--array=0-2%2 ", Calls("sbatch")[^1]);
    }

    [Fact]
    public void AnotherClusterIsAskedAndToldThroughoutAndACompletingTaskIsCancelled()
    {
        MockSbatch("echo '41;far'");
        Mock("squeue", $"""
            echo 'CLUSTER: far'
            [ -e '{shell.PathOf("scancel.calls")}' ] || echo "$(cat '{shell.PathOf("job")}'/*round-1/job-name)|41|COMPLETING|main|None"
            """);
        Assert.Equal("bounded", Run("--sbatch=-M", "--sbatch=far", "--time-limit", "6")["status"]);
        Assert.All(["scontrol", "squeue", "scancel"], name => Assert.All(Calls(name), call => Assert.Contains("--clusters=far", call)));
    }

    [Theory]
    [InlineData("sbatch: error: QOSMaxSubmitJobPerUserLimit", "--array=0-1%")]
    [InlineData("sbatch: error: Batch job submission failed: Socket timed out on send/recv operation", "--array=0-3%")]
    public void ALimitOrATimeOutIsWaitedOut(string error, string secondArray)
    {
        MockSbatch($"[ $(wc -l <\"$0.calls\") -gt 2 ] || {{ echo '{error}' >&2; exit 1; }}\n{RunTasks}");
        Outcome outcome = Run();
        Assert.Equal("optimal", outcome["status"]);
        Assert.Contains("trying again", outcome.Errors);
        Assert.Contains(secondArray, Calls("sbatch")[2]);
    }

    [Fact]
    public void AResultThatShowsLateIsWaitedForWithoutAskingTheQueueAgain()
    {
        // The queue has forgotten the job long before its results appear.
        MockSbatch($"(sleep 3\n{RunTasks}\n) >/dev/null 2>&1 &");
        Assert.Equal("optimal", Run()["status"]);
        string[] rounds = Directory.GetDirectories(shell.PathOf("job"), "lindisc-round-*");
        Assert.All(rounds.Where(round => !Withdrawal.Exists(round)).SelectMany(round => Directory.GetFiles(round, "log-*")),
            log => Assert.Contains("covered", File.ReadAllText(log)));
        Assert.InRange(Calls("squeue").Length, 1, (2 * rounds.Length) + 1);
    }

    [Theory]
    [InlineData("10", 600)]
    [InlineData("10:30", 630)]
    [InlineData("01:00:05", 3605)]
    [InlineData("2-3", 183_600)]
    [InlineData("1-00:01", 86_460)]
    [InlineData("0", null)]
    [InlineData("UNLIMITED", null)]
    public void SlurmsTimesAreRead(string text, int? seconds) => Assert.Equal(seconds, (int?)SbatchOptions.ParseTime(text)?.TotalSeconds);

    private Outcome Run(params string[] options) =>
        Shell.Wait(Shell.Start([.. command, .. options], ("PATH", $"{shell.Folder}:{Environment.GetEnvironmentVariable("PATH")}")));

    private string[] Calls(string name) => File.ReadAllLines(shell.PathOf($"{name}.calls"));

    private void MockSbatch(string script) => Mock("sbatch", $"[ \"$1\" = --version ] && exit\n{script}");

    private void Mock(string name, string script)
    {
        if (!OperatingSystem.IsWindows())
        {
            string file = shell.Write(name, $"#!/bin/sh\necho \"$@\" >>\"$0.calls\"\n{script}\n");
            File.SetUnixFileMode(file, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }
}
