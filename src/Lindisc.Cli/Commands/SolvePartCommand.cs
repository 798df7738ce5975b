using Lindisc.Cli.Cluster;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;
using Lindisc.Formats;

namespace Lindisc.Cli.Commands;

internal sealed class SolvePartCommand : Verb
{
    private readonly InputArgument partFile = new("PART") { Description = "A file that cut listed, still in its job folder." };

    public SolvePartCommand()
        : base("solve-part", "Search one part, and write its result beside it.", "hard.job/lindisc-round-1/part-0 --time-limit 1")
    {
        AddAll(partFile, CommonOptions.TimeLimit(), CommonOptions.Threads());
    }

    public override int Run(Invocation invocation)
    {
        string path = invocation.Get(partFile);
        string result = JobDirectory.ResultOf(path);
        using Stream part = Input.OpenFile(Links.ResolveParents(path));
        JobDirectory folder = JobDirectory.OfPart(path);
        Matrix matrix = folder.ReadMatrix();
        folder.RequireFreeForResult(result, invocation.Files);
        AtomicFile.Prepare(result);
        string round = Path.GetDirectoryName(Path.GetFullPath(Links.ResolveParents(path)))!;
        HoleBoard board = new(folder.Holes, round);
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(invocation.Interrupt);
        StopIfWithdrawn();
        bool covered = false;
        try
        {
            using FileStream scratch = TemporaryFiles.Nameless(Links.FolderOf(result));
            PartOptions options = new() { Scratch = scratch, ExchangeHoles = Exchange };
            options = invocation.Limited(options);
            AtomicFile.Write(result, stream =>
            {
                covered = SplitSearch.SolvePart(matrix, part, stream, options, stop.Token);
            });
        }
        catch (InvalidDataException fault)
        {
            throw new UsageException($"{path}: {fault.Message}");
        }

        string outcome = covered ? "covered" : "partly covered";
        Report report = new Report()
            .Add("covered", covered)
            .Add("result", result)
            .Line($"{outcome}: {result}");
        invocation.Finish(report);
        return ExitCode.Answered;

        // The part that withdraws the round goes on for as long as it finds deeper holes, since they come in runs.
        List<Checkpoint> Exchange(Checkpoint own)
        {
            if (!board.HasNews(own))
            {
                StopIfWithdrawn();
            }

            return board.Exchange(own);
        }

        void StopIfWithdrawn()
        {
            if (Withdrawal.Exists(round))
            {
                stop.Cancel();
            }
        }
    }
}
