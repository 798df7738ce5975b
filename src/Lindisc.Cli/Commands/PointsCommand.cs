using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Plots;
using Lindisc.Cli.Running;
using Lindisc.Formats;

namespace Lindisc.Cli.Commands;

internal sealed class PointsCommand : Verb
{
    private readonly Option<int?> count = CommonOptions.Count("--count", "The number of points.");
    private readonly Option<string?> from = CommonOptions.File("--from", "Choose among these points, one a row, or - for standard input.");
    private readonly Option<int?> dimension = CommonOptions.Count("--dim", "Make points in the unit cube of this dimension.");

    public PointsCommand()
        : base("points", "Choose or make points so that every box holds close to its share.", "--from examples/trees.csv --count 8")
    {
        AddAll([count, from, dimension, .. CommonOptions.Rounding(), CommonOptions.Output("the points"), CommonOptions.Plot("the points")]);
    }

    public override int Run(Invocation invocation)
    {
        string? path = invocation.Get(from);
        int? axes = invocation.Get(dimension);
        bool hasOneSource = (path is null) != (axes is null);
        if (invocation.Get(count) is not int wanted || !hasOneSource)
        {
            throw new UsageException("give --count N, and either --from FILE or --dim D");
        }

        invocation.PrepareOutput();
        if (path is null)
        {
            Make(invocation, wanted, axes!.Value);
        }
        else
        {
            Choose(invocation, wanted, path);
        }

        return ExitCode.Answered;
    }

    private static void Make(Invocation invocation, int wanted, int axes)
    {
        EvenPointsResult result = EvenPoints.InUnitCube(wanted, axes, invocation.Rounding(new RoundingOptions()), invocation.Interrupt);
        string hint = invocation.HasOutput ? "" : ", which --output or --json lists";
        Report report = Describe(result)
            .AddRows("points", result.Points, wanted)
            .Line($"made {wanted} points in the unit cube{hint}");
        invocation.Finish(report, stream => Display.WriteColumn(stream, Enumerable.Range(0, wanted).Select(Coordinates)));
        invocation.Plot(() => PointsPlot.OfEven(null, result));

        string Coordinates(int row) =>
            string.Join(',', Enumerable.Range(0, result.Points.ColumnCount).Select(axis => result.Points[row, axis].ToDecimalString()));
    }

    private static void Choose(Invocation invocation, int wanted, string path)
    {
        MatrixFile file = MatrixFile.Read(invocation.Open(path), invocation.Reading);
        Matrix population = file.Matrix;
        if (wanted > population.RowCount)
        {
            throw new UsageException($"--count is {wanted}, but there are only {population.RowCount} points to choose from");
        }

        EvenPointsResult result = EvenPoints.Choose(population, wanted, invocation.Rounding(new RoundingOptions()), invocation.Interrupt);
        int[] rows = [.. result.Rows.Select(row => row + 1)];
        Report report = Describe(result)
            .AddCounts("rows", rows)
            .Line($"rows: {Display.Vector(rows)}");
        invocation.Finish(report, stream => file.WriteRows(stream, result.Rows));
        invocation.Plot(() => PointsPlot.OfEven(population, result));
    }

    private static Report Describe(EvenPointsResult result)
    {
        string anchored = result.IsExact
            ? $"{Display.Error(result.Discrepancy)}, exact"
            : $"at least {Display.Error(result.DiscrepancyLower)} and at most {Display.Error(result.Discrepancy)}";
        string allBoxes = result.IsAllBoxesExact
            ? $"{Display.Error(result.AllBoxes)}, exact"
            : $"at most {Display.Error(result.AllBoxes)}";
        return new Report()
            .Add("discrepancy", result.Discrepancy)
            .Add("exact", result.IsExact)
            .Add("boxes", "anchored")
            .Add("discrepancyLower", result.DiscrepancyLower)
            .Add("allBoxes", result.AllBoxes)
            .Add("allBoxesExact", result.IsAllBoxesExact)
            .Line($"discrepancy in points, over boxes anchored at the low corner: {anchored}")
            .Line($"over all boxes: {allBoxes}");
    }
}
