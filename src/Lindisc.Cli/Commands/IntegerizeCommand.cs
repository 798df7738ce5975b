using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Plots;
using Lindisc.Cli.Running;
using Lindisc.Formats;

namespace Lindisc.Cli.Commands;

internal sealed class IntegerizeCommand : FrameVerb
{
    private const string Count = "count";

    private readonly Option<string?> weights = CommonOptions.Column("--weights", "The column of fractional weights.");
    private readonly Option<bool> withinStrata =
        new("--within-strata") { Description = "Keep the totals of --balance in each stratum, as the controls of zones need." };

    public IntegerizeCommand()
        : base("integerize", "Turn weights into whole counts that keep the totals.",
            "examples/towns.csv --weights weight --balance people,jobs --output counts.csv")
    {
        weights.Required = true;
        AddAll([weights, withinStrata, CommonOptions.Values("the new column"), .. CommonOptions.Rounding()]);
        AddAll(CommonOptions.Output("the frame, with a column 'count',"), CommonOptions.Plot("the error of each total"));
    }

    public override int Run(Invocation invocation)
    {
        Frame frame = ReadFrame(invocation, [Count]);
        int column = frame.Find(invocation.Get(weights)!);
        IReadOnlyList<Rational> given = frame.Numbers(column);
        IntegerizeOptions options = new()
        {
            Balance = Balance(invocation, frame),
            Strata = Strata(invocation, frame),
            WithinStrata = invocation.Get(withinStrata),
        };
        if (options.WithinStrata && options.Strata is null)
        {
            throw new UsageException("--within-strata needs --strata");
        }

        options = invocation.Rounding(options);
        IntegerizeResult result = BlamingColumn(frame, column, () => Integerization.Round(given, options, invocation.Interrupt));

        Report report = Report.OfError(result, options.WithinStrata ? "largest relative error in a stratum" : "largest relative error");
        if (result.InStrata is StrataMisses misses)
        {
            AddMisses(report, misses, options.WithinStrata);
        }

        report.AddCounts("counts", result.Counts).Line($"counts: {Display.Vector(result.Counts)}");
        BalanceReport.AddTotals(report, result.Balance, "with counts", "plain rounding", severalDraws: false);
        Finish(invocation, report, frame, [NewColumn.Counts(Count, row => result.Counts[row])]);
        invocation.Plot(() => ErrorsPlot.OfCounts(result));
        return ExitCode.Answered;
    }

    private void AddMisses(Report report, StrataMisses misses, bool wereKept)
    {
        report.AddObject("inStrata", [misses], (json, _) =>
        {
            json.WriteNumber("totals", misses.Totals);
            json.WriteNumber("missed", misses.Missed);
            json.WriteString("stratum", misses.Stratum);
            json.WriteString("name", misses.Name);
            BalanceReport.Write(json, "total", misses.Total);
            BalanceReport.Write(json, "estimate", misses.Estimate);
        });
        string summary = $"inside the strata, {misses.Missed} of {misses.Totals} totals are off by more than half a unit's value";
        string worst = $"the worst miss is {misses.Name} in '{misses.Stratum}', with {misses.Estimate:g8} for {misses.Total:g8}";
        report.Line(Display.Printable($"{summary}; {worst}"));
        if (!wereKept)
        {
            report.Line($"the totals are kept over all strata only; {withinStrata.Name} keeps them in each");
        }
    }
}
