using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Plots;
using Lindisc.Cli.Running;

namespace Lindisc.Cli.Commands;

internal sealed class EmptyBallCommand : Verb
{
    private readonly Argument<string> pointsFile = CommonOptions.InputFile("POINTS", "The points, one a row");
    private readonly Option<BallNorm?> norm = CommonOptions.Norm("The norm. inf by default.");

    public EmptyBallCommand()
        : base("empty-ball", "Find the largest ball with no point inside and its centre in the points' hull.",
            "examples/wells.csv --norm 2")
    {
        AddAll(pointsFile, norm, CommonOptions.TimeLimit(), CommonOptions.Threads());
        AddAll(CommonOptions.Output("the centre"), CommonOptions.Plot("the points and the ball"));
    }

    public override int Run(Invocation invocation)
    {
        invocation.PrepareOutput();
        Matrix points = invocation.ReadMatrix(pointsFile);
        BallNorm chosen = invocation.Get(norm) ?? BallNorm.Infinity;
        BallResult result = EmptyBall.Find(points, chosen, invocation.Limited(new SearchOptions()), invocation.Interrupt);
        Report report = chosen == BallNorm.Infinity
            ? Report.Of(result, "radius").Add("radius", result.Lower)
            : Report.OfSquare(result, "radius").Add("radiusSquared", result.Lower);
        report.Add("center", result.Center).Line($"centre: {Display.Vector(result.Center)}");
        if (!result.Center.All(x => x.IsInteger))
        {
            report.Line($"      ≈ {Display.Vector([.. result.Center.Select(Display.Decimal)])}");
        }

        invocation.Finish(report, stream => Display.WriteColumn(stream, result.Center));
        invocation.Plot(() => PointsPlot.OfBall(points, chosen, result));
        return ExitCode.Answered;
    }
}
