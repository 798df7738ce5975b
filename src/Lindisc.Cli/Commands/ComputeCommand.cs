using System.CommandLine;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Commands;

internal sealed class ComputeCommand : Verb
{
    private readonly Argument<string> matrixFile = CommonOptions.InputFile("A", "The matrix");
    private readonly Option<ComputeMethod?> method = CommonOptions.Choice<ComputeMethod>("--method", "The method. The value never depends on it.");
    private readonly Option<Rational?> atMost = CommonOptions.Number("--at-most", "T", "Only decide whether lindisc(A) ≤ T.");
    private readonly Option<string?> certificate = CommonOptions.File("--certificate", "Write a proof of both bounds, with gzip if the name ends in .gz.");
    private readonly Option<string?> checkpoint = CommonOptions.File("--checkpoint", "Save the search here as it goes, and resume from here if the file exists.");
    private readonly Option<TimeSpan?> interval = CommonOptions.Seconds("--checkpoint-interval", "The time between saves. 5 by default.");

    public ComputeCommand()
        : base("compute", "Compute lindisc(A) exactly, with a deep hole.", "examples/fano.csv") =>
        AddAll(
            matrixFile, method, atMost, certificate, checkpoint, interval,
            CommonOptions.TimeLimit(), CommonOptions.Threads(), CommonOptions.Output("the deep hole"));

    public override int Run(Invocation invocation)
    {
        invocation.PrepareOutput();
        Matrix matrix = invocation.ReadMatrix(matrixFile);
        ComputeOptions options = new() { Method = invocation.Get(method) ?? ComputeMethod.Auto, AtMost = invocation.Get(atMost) };
        options = options with { SaveInterval = invocation.Get(interval) ?? options.SaveInterval };
        using SearchFiles files = new(invocation.Get(certificate), invocation.Get(checkpoint));
        invocation.RequireDistinct([invocation.Get(matrixFile), .. files.Paths]);
        ComputeResult result = files.Run(options, withFiles => LinearDiscrepancy.Compute(matrix, invocation.Limited(withFiles), invocation.Interrupt));

        Report report = Report.Of(result, "lindisc")
            .Add("deepHole", result.DeepHole).Add("holeDepth", result.HoleDepth)
            .AddShape(matrix).AddCount("nodes", result.Nodes)
            .Line(result.HoleDepth == result.Upper
                ? $"deep hole: w = {Display.Vector(result.DeepHole)}"
                : $"best hole so far, at least {Display.Number(result.HoleDepth)} deep: w = {Display.Vector(result.DeepHole)}")
            .Line($"{matrix.RowCount} × {matrix.ColumnCount}, method {result.Method}{(result.Method == "cover" ? $" with {result.Sites} sites" : "")}");
        if (result.Sites is not null)
        {
            report.Add("sites", result.Sites);
        }

        if (options.AtMost is Rational threshold)
        {
            report.Add("atMost", result.AtMost)
                .Line($"lindisc ≤ {threshold}: {result.AtMost switch { true => "yes", false => "no", null => "undecided" }}");
        }

        invocation.Finish(report, stream => Display.WriteColumn(stream, result.DeepHole));
        return ExitCode.Answered;
    }
}
