using System.CommandLine;
using Lindisc.Cli.Cluster;
using Lindisc.Cli.Output;
using Lindisc.Cli.Plots;
using Lindisc.Cli.Running;

namespace Lindisc.Cli.Commands;

/// <summary>The commands <c>compute</c> and <c>covering-radius</c>, which differ only in their quantity.</summary>
internal sealed class ComputeCommand : SearchVerb
{
    private static readonly TimeSpan DefaultSlice = TimeSpan.FromMinutes(10), LongestTimer = TimeSpan.FromDays(49);

    /// <summary>By default an NFS client keeps a folder's listing for up to a minute.</summary>
    private static readonly TimeSpan DefaultResultWait = TimeSpan.FromSeconds(70);

    private readonly Quantity quantity;
    private readonly Option<BallNorm?> norm =
        CommonOptions.Norm("The norm of the error. inf by default; 2 is exact, but has no certificate.");
    private readonly Option<string?> checkpoint =
        CommonOptions.File("--checkpoint", "Save the search here as it goes, and resume from here if the file exists.");
    private readonly Option<TimeSpan?> interval = CommonOptions.Seconds("--checkpoint-interval", "The time between saves. 5 by default.");
    private readonly Option<int?> slurm =
        CommonOptions.Count("--slurm", "Spread the search over a Slurm cluster, N tasks at a time. Needs --job-dir.", most: 50_000);
    private readonly Option<TimeSpan?> slice =
        CommonOptions.Seconds("--slice", "How long a Slurm task searches before it hands back the rest. 600 by default.");
    private readonly Option<TimeSpan?> resultWait =
        CommonOptions.Seconds("--result-wait",
            "How long the job folder may take to show the result of a task that has ended. 70 by default.");
    private readonly Option<string[]> sbatch =
        new("--sbatch") { HelpName = "OPTION", Description = "An option for sbatch, as in --sbatch=--partition=short. May be repeated." };
    private readonly Option<bool> stats = new("--stats") { Description = "Also report the search's counts, and its time by phase." };

    private ComputeCommand(Quantity quantity, string name, string description, string example)
        : base(name, description, example)
    {
        this.quantity = quantity;
        AddAll(norm, Certificate, checkpoint, interval, CommonOptions.TimeLimit(), CommonOptions.Threads(), CommonOptions.Batch());
        AddAll(CommonOptions.Output("the deep hole"), CommonOptions.Plot("the deep hole, or past two dimensions the bounds over time,"));
        AddAll(slurm, JobFolder, Parts, slice, LocalTime, resultWait, sbatch, stats);
    }

    public static ComputeCommand ForLindisc() => new(
        Quantity.LinearDiscrepancy, "compute", "Compute lindisc(A) exactly, with a deep hole.",
        "examples/fano.csv --certificate fano.proof");

    public static ComputeCommand ForCoveringRadius() => new(
        Quantity.CoveringRadius, "covering-radius", "Compute the covering radius of the lattice of A's columns exactly, with a deep hole.",
        "examples/fano.csv --certificate lattice.proof");

    public override int Run(Invocation invocation)
    {
        RequireFittingOptions(invocation);
        ComputeOptions question = Question(invocation) with { Norm = invocation.Get(norm) ?? BallNorm.Infinity };
        if (BatchRun.IsAsked(invocation))
        {
            return BatchRun.Run(invocation, MatrixFile, question, (matrix, options) =>
                Describe(invocation, matrix, Compute(matrix, options, invocation.Interrupt), invocation.Get(stats)));
        }

        using SearchFiles files = new(invocation.Get(Certificate), invocation.Get(checkpoint));
        invocation.PrepareOutput();
        if (invocation.Get(checkpoint) is string state)
        {
            invocation.Files.Reserve(SearchFiles.ScratchOf(state), "the checkpoint's proof");
        }

        Matrix matrix = invocation.ReadMatrix(MatrixFile);
        BracketPlot? bracket = invocation.HasPlot ? new() : null;
        ComputeOptions options = question with { Progress = bracket is null ? null : bracket.Record };
        options = invocation.Limited(options with { SaveInterval = invocation.Get(interval) ?? options.SaveInterval });
        ComputeResult result = invocation.Get(slurm) is int tasks
            ? RunOnSlurm(invocation, matrix, options, tasks)
            : files.Run(options, withFiles => Compute(matrix, withFiles, invocation.Interrupt));
        Answer(invocation, matrix, result, withStatistics: invocation.Get(stats));
        invocation.Plot(() => HolePicture(matrix, result) ?? bracket!.Of(matrix, result));
        return ExitCode.Answered;
    }

    /// <summary>Null past two dimensions.</summary>
    private static Picture? HolePicture(Matrix matrix, ComputeResult result)
    {
        if (result.Quantity == Quantity.CoveringRadius)
        {
            return LatticePlot.TryOf(matrix, result);
        }

        return matrix.RowCount <= 2 ? SitesPlot.Of(matrix, result) : null;
    }

    private ComputeResult Compute(Matrix matrix, ComputeOptions options, CancellationToken interrupt) => quantity == Quantity.CoveringRadius
        ? CoveringRadius.Compute(matrix, options, interrupt)
        : LinearDiscrepancy.Compute(matrix, options, interrupt);

    private void RequireFittingOptions(Invocation invocation)
    {
        if (invocation.Get(norm) == BallNorm.Euclidean && invocation.HasAny(Certificate, checkpoint, Method, slurm, stats))
        {
            throw new UsageException("--norm 2 is exact, but has no certificate, and takes no --method, --checkpoint, --slurm or --stats");
        }

        if (invocation.Get(slurm) is null
            ? invocation.HasAny(JobFolder, Parts, slice, LocalTime, resultWait, sbatch)
            : !invocation.HasAny(JobFolder) || invocation.HasAny(checkpoint))
        {
            throw new UsageException(
                "--slurm N and --job-dir DIR go together, with the other cluster options, and in place of --checkpoint");
        }
    }

    private ComputeResult RunOnSlurm(Invocation invocation, Matrix matrix, ComputeOptions options, int tasks)
    {
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(invocation.Interrupt);
        stop.CancelAfter(options.TimeLimit is TimeSpan limit && limit < LongestTimer ? limit : Timeout.InfiniteTimeSpan);
        JobDirectory folder = new(invocation.Get(JobFolder)!);
        SlurmRequest request = new(
            tasks, invocation.Get(Parts) ?? (2 * tasks), invocation.Get(slice) ?? DefaultSlice,
            invocation.Get(resultWait) ?? DefaultResultWait, new SbatchOptions(invocation.Get(sbatch) ?? []));
        SlurmDriver driver = new(folder, request, options.Progress, invocation.Warn);
        Job job =
            new(matrix, quantity, options with { TimeLimit = invocation.Get(LocalTime) }) { Certificate = invocation.Get(Certificate) };
        return folder.Drive(invocation.Files, job, (search, save) => driver.Run(search, save, stop.Token));
    }
}
