using System.CommandLine;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Commands;

internal sealed class ComputeCommand : Verb
{
    private readonly Argument<string> matrixFile = CommonOptions.InputFile("A", "The matrix");
    private readonly Option<ComputeMethod?> method = CommonOptions.Choice<ComputeMethod>("--method", "The method. The value never depends on it.");
    private readonly Option<Rational?> atMost = CommonOptions.Number("--at-most", "T", "Only decide whether lindisc(A) ≤ T.");

    public ComputeCommand()
        : base("compute", "Compute lindisc(A) exactly, with a deep hole.", "examples/fano.csv") =>
        AddAll(
            matrixFile, method, atMost, CommonOptions.TimeLimit(), CommonOptions.Threads(), CommonOptions.Output("the deep hole"),
            CommonOptions.Seed("Has no effect here: the search draws no random numbers."));

    public override int Run(Invocation invocation)
    {
        invocation.PrepareOutput();
        Matrix matrix = invocation.ReadMatrix(matrixFile);
        ComputeOptions options = new() { Method = invocation.Get(method) ?? ComputeMethod.Auto, AtMost = invocation.Get(atMost) };
        ComputeResult result = LinearDiscrepancy.Compute(matrix, invocation.Limited(options), invocation.Interrupt);

        Report report = Report.Of(result, "lindisc")
            .Add("deepHole", result.DeepHole).Add("holeDepth", result.HoleDepth)
            .AddCount("rows", matrix.RowCount).AddCount("columns", matrix.ColumnCount).AddCount("nodes", result.Nodes)
            .Line(result.HoleDepth == result.Upper
                ? $"deep hole: w = {Display.Vector(result.DeepHole)}"
                : $"best hole so far, at least {Display.Number(result.HoleDepth)} deep: w = {Display.Vector(result.DeepHole)}")
            .Line($"{matrix.RowCount} × {matrix.ColumnCount}, method {result.Method}");
        if (options.AtMost is Rational threshold)
        {
            report.Add("atMost", result.AtMost)
                .Line($"lindisc ≤ {threshold}: {result.AtMost switch { true => "yes", false => "no", null => "undecided" }}");
        }

        invocation.Finish(report, stream => Display.WriteColumn(stream, result.DeepHole));
        return ExitCode.Answered;
    }
}
