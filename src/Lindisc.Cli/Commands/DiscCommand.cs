using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;

namespace Lindisc.Cli.Commands;

internal sealed class DiscCommand : Verb
{
    private readonly Argument<string> matrixFile = CommonOptions.InputFile("A", "The matrix");

    public DiscCommand()
        : base("disc", "Give each column a sign so that the row sums stay nearest to zero.", "examples/fano.csv")
    {
        AddAll(matrixFile, CommonOptions.TimeLimit(), CommonOptions.Threads(), CommonOptions.Output("the colouring"));
        AddAll(CommonOptions.Seed("The seed of all random choices. 0 by default."), CommonOptions.Batch());
    }

    public override int Run(Invocation invocation)
    {
        if (BatchRun.IsAsked(invocation))
        {
            return BatchRun.Run(invocation, matrixFile, invocation.Rounding(new RoundingOptions()), (matrix, options) =>
                Describe(Discrepancy.Disc(matrix, options, invocation.Interrupt)));
        }

        invocation.PrepareOutput();
        Matrix matrix = invocation.ReadMatrix(matrixFile);
        DiscResult result = Discrepancy.Disc(matrix, invocation.Rounding(new RoundingOptions()), invocation.Interrupt);
        invocation.Finish(Describe(result), stream => Display.WriteColumn(stream, result.Coloring));
        return ExitCode.Answered;
    }

    private static Report Describe(DiscResult result) =>
        Report.Of(result, "disc").AddCounts("coloring", result.Coloring).Line($"colouring: {Display.Vector(result.Coloring)}");
}
