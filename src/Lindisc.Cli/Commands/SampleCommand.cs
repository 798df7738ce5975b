using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Plots;
using Lindisc.Formats;

namespace Lindisc.Cli.Commands;

internal sealed class SampleCommand : FrameVerb
{
    private readonly Option<string?> weights = CommonOptions.Column("--weights", "The column of inclusion probabilities.");
    private readonly Option<bool> exact =
        new("--exact-weights") { Description = "Never take a sum for whole because the probabilities have few decimals." };
    private readonly Option<int?> size = CommonOptions.Count("--size", "The sample size, in place of --weights.");
    private readonly Option<string?> measure =
        CommonOptions.Column("--proportional-to", "With --size, make probabilities proportional to this column.");
    private readonly Option<int?> draws =
        CommonOptions.Count("--draws", "The number of independent samples. 1 by default.", most: 1_000_000);
    private readonly Option<SampleMethod?> method =
        CommonOptions.Choice<SampleMethod>("--method", "How the last few units land. cube by default.");

    public SampleCommand()
        : base("sample", "Draw an unbiased balanced sample, or assign a treatment.",
            "examples/towns.csv --size 10 --balance people,region --output sample.csv") =>
        AddAll(
            weights, exact, size, measure, draws, method, CommonOptions.Threads(),
            CommonOptions.Seed("The seed. By default a fresh one, which is printed."),
            CommonOptions.Output("the frame, with a column 'selected',"));

    public override int Run(Invocation invocation)
    {
        int? wanted = invocation.Get(size);
        if ((invocation.Get(weights) is null) == (wanted is null) || (wanted is null && invocation.Get(measure) is not null))
        {
            throw new UsageException("give either --weights COL, or --size N with an optional --proportional-to COL");
        }

        int count = invocation.Get(draws) ?? 1;
        string[] names = count == 1 ? ["selected"] : [.. Enumerable.Range(1, count).Select(d => $"selected_{d}")];
        Frame frame = ReadFrame(invocation, names);
        int? column = (invocation.Get(weights) ?? invocation.Get(measure)) is string name ? frame.Find(name) : null;
        SampleOptions options = new()
        {
            Balance = Balance(invocation, frame),
            Strata = Strata(invocation, frame),
            ExactProbabilities = wanted is not null || invocation.Get(exact),
            Draws = count,
            Method = invocation.Get(method) ?? SampleMethod.Cube,
            Seed = invocation.Common<long?>(CommonOptions.SeedName),
            Threads = invocation.Limited(new SearchOptions()).Threads,
        };
        SampleResult result = AtColumn(frame, column, () => BalancedSampling.Draw(
            wanted is null ? frame.Numbers(column!.Value)
                : column is null ? InclusionProbabilities.Equal(frame.RowCount, wanted.Value)
                : InclusionProbabilities.ProportionalTo(frame.Numbers(column.Value), wanted.Value),
            options,
            invocation.Interrupt));
        invocation.WarnOfClamping(result.Clamped, "the probability in row");
        if (result.SumAdjustment > 1e-4)
        {
            invocation.Warn(
                $"a sum of probabilities is {result.SumAdjustment:g2} from a whole number, which its few decimals explain; "
                + "took it as whole (--exact-weights overrides)");
        }

        if (Math.Abs(result.ExpectedSize - Math.Round(result.ExpectedSize)) > 1e-4)
        {
            invocation.Warn(
                $"the probabilities sum to {result.ExpectedSize:g9}, so the size is not fixed: it is the whole number below or above that");
        }

        int[] rows = [.. Enumerable.Range(1, frame.RowCount).Where(row => result.Draws[0][row - 1])];
        Report report = new Report().AddCount("seed", result.Seed).AddCount("size", rows.Length).AddCount("draws", count)
            .AddCounts("rows", rows)
            .Line((count > 1 ? $"the first of {count} draws " : "")
                + $"selected {rows.Length} of {frame.RowCount} units, with seed {result.Seed}")
            .Line($"rows: {Display.Vector(rows)}");
        AddBalance(report, result.Balance, "estimate", "typical unbalanced", count > 1);
        invocation.Finish(report, stream => frame.WriteWithColumns(stream, names, (row, d) => result.Draws[d][row] ? 1 : 0));
        invocation.Plot(() => ErrorsPlot.OfSample(result));
        return ExitCode.Answered;
    }
}
