using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Plots;
using Lindisc.Cli.Running;
using Lindisc.Formats;

namespace Lindisc.Cli.Commands;

internal sealed class AssignCommand : DrawingVerb
{
    private readonly Option<string?> arms = new("--arms")
    {
        HelpName = "N|NAME=SHARE,…",
        Description = "A number of equal arms, their names, or names with shares: train=0.8,test=0.2. 2 by default.",
    };

    private readonly Option<bool> tight = new("--tight")
    {
        Description = "Search for the best balance on means, variances and counts. With --clusters, even out units and not clusters.",
    };

    public AssignCommand()
        : base("assign", "Assign units at random to balanced arms, folds or splits.",
            "examples/towns.csv --arms 3 --balance people,jobs --strata region --output arms.csv")
    {
        AddAll(arms, tight);
        AddAll(CommonOptions.Output("the frame, with a column 'arm',"), CommonOptions.Plot("the standardised differences"));
    }

    public override int Run(Invocation invocation)
    {
        Arm[] wanted = Arm.ParseAll(invocation.Get(arms) ?? "2");
        string[] names = NamesByDraw("arm", Draws(invocation));
        Frame frame = ReadFrame(invocation, names);
        int? clusters = Column(invocation, frame, Clusters);
        AssignOptions options = new()
        {
            Balance = Balance(invocation, frame),
            Strata = Strata(invocation, frame),
            Clusters = clusters is null ? null : frame.Texts(clusters.Value),
            Tight = invocation.Get(tight),
            Draws = names.Length,
            Seed = invocation.Common<long?>(CommonOptions.SeedName),
            Threads = invocation.Limited(new SearchOptions()).Threads,
        };
        Rational[] shares = Array.ConvertAll(wanted, arm => arm.Share);
        AssignResult result =
            BlamingColumn(frame, clusters, () => BalancedAssignment.Draw(frame.RowCount, shares, options, invocation.Interrupt));

        NewColumn[] columns = [.. names.Zip(result.Draws, (name, draw) => NewColumn.Texts(name, row => wanted[draw[row]].Name))];
        Finish(invocation, Describe(invocation, result, wanted, options.Clusters), frame, columns);
        invocation.Plot(() => ErrorsPlot.OfArms(result));
        return ExitCode.Answered;
    }

    private static Report Describe(Invocation invocation, AssignResult result, Arm[] arms, IReadOnlyList<string>? clusters)
    {
        IReadOnlyList<int> first = result.Draws[0];
        ILookup<int, int> rows = Enumerable.Range(0, first.Count).ToLookup(row => first[row]);
        int[] sizes = [.. Enumerable.Range(0, arms.Length).Select(arm => rows[arm].Count())];
        if (sizes.Contains(0))
        {
            invocation.Warn($"warning: {sizes.Count(size => size == 0)} of the {arms.Length} arms got no unit");
        }

        string which = result.Draws.Count > 1 ? $"the first of {result.Draws.Count} draws " : "";
        Report report = new Report()
            .AddList("arms", Enumerable.Range(0, arms.Length), (json, arm) =>
            {
                json.WriteStartObject();
                json.WriteString("name", arms[arm].Name);
                json.WriteString("share", arms[arm].Share.ToString());
                json.WriteNumber("size", sizes[arm]);
                json.WriteEndObject();
            })
            .AddList("assignment", first, (json, arm) => json.WriteStringValue(arms[arm].Name))
            .Line($"{which}assigned {first.Count} units to {arms.Length} arms, with seed {result.Seed}")
            .Line(Display.Printable($"sizes: {Display.Vector([.. arms.Zip(sizes, (arm, size) => $"{arm.Name}: {size}")])}"));
        if (clusters is not null)
        {
            int[] counts = [.. Enumerable.Range(0, arms.Length).Select(arm => rows[arm].DistinctBy(row => clusters[row]).Count())];
            report.AddCounts("clusters", counts).Line($"clusters: {Display.Vector(counts)}");
        }

        BalanceReport.AddArms(report, result.Balance, Array.ConvertAll(arms, arm => arm.Name));
        return AddSeed(report, result.Seed, result.Draws.Count);
    }
}
