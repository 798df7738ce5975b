using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;

namespace Lindisc.Cli.Commands;

internal sealed class BoundsCommand : Verb
{
    private readonly Argument<string> matrixFile = CommonOptions.InputFile("A", "The matrix");

    public BoundsCommand()
        : base("bounds", "Bracket lindisc(A) in polynomial time.", "examples/fano.csv")
    {
        AddAll(matrixFile, CommonOptions.TimeLimit(), CommonOptions.Threads(), CommonOptions.Batch());
    }

    public override int Run(Invocation invocation)
    {
        if (BatchRun.IsAsked(invocation))
        {
            return BatchRun.Run(invocation, matrixFile, new SearchOptions(), Answer);
        }

        Matrix matrix = invocation.ReadMatrix(matrixFile);
        invocation.Finish(Answer(matrix, invocation.Limited(new SearchOptions())));
        return ExitCode.Answered;

        Report Answer(Matrix given, SearchOptions options) => Describe(LinearDiscrepancy.Bounds(given, options, invocation.Interrupt));
    }

    private static Report Describe(BoundsResult result) => Report.Of(result, "lindisc")
        .AddObject("bounds", result.Bounds, (json, bound) => json.WriteString(bound.Name, bound.Value.ToString()))
        .Line(Display.Table([.. result.Bounds.Select(Cells)]));

    private static string[] Cells(NamedBound bound) =>
        [bound.IsUpper ? "upper" : "lower", bound.Name, Display.Decimal(bound.Value), bound.Description];
}
