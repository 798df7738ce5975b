using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;

namespace Lindisc.Cli.Commands;

internal sealed class HerdiscCommand : Verb
{
    private readonly Argument<string> matrixFile = CommonOptions.InputFile("A", "The matrix");

    public HerdiscCommand()
        : base("herdisc", "Find the set of columns whose disc is largest.", "examples/fano.csv")
    {
        AddAll(matrixFile, CommonOptions.TimeLimit(), CommonOptions.Threads(), CommonOptions.Output("the columns, numbered from 1,"));
        Add(CommonOptions.Batch());
    }

    public override int Run(Invocation invocation)
    {
        if (BatchRun.IsAsked(invocation))
        {
            return BatchRun.Run(invocation, matrixFile, new SearchOptions(), (matrix, options) =>
                Describe(Discrepancy.Herdisc(matrix, options, invocation.Interrupt)));
        }

        invocation.PrepareOutput();
        Matrix matrix = invocation.ReadMatrix(matrixFile);
        HerdiscResult result = Discrepancy.Herdisc(matrix, invocation.Limited(new SearchOptions()), invocation.Interrupt);
        invocation.Finish(Describe(result), stream => Display.WriteColumn(stream, Numbers(result)));
        return ExitCode.Answered;
    }

    private static int[] Numbers(HerdiscResult result) => [.. result.Subset.Select(j => j + 1)];

    private static Report Describe(HerdiscResult result) =>
        Report.Of(result, "herdisc").AddCounts("subset", Numbers(result)).Line($"columns: {Display.Vector(Numbers(result))}");
}
