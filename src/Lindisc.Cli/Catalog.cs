using System.Text;
using Lindisc.Cli.Commands;

namespace Lindisc.Cli;

/// <summary>
/// The commands, by who uses them. A command and its options are built only when they are needed, which start-up notices.
/// </summary>
internal static class Catalog
{
    private const string Summary = "Rounding that preserves linear totals, and the exact worst case of such rounding.";

    private const string Researchers = "For researchers: the worst case, exactly",
        Statisticians = "For statisticians: samples, counts and tables",
        Optimisers = "For optimisers: rounding a fractional solution",
        Schedulers = "For schedulers: one search in parts";

    private static readonly Entry[] Entries =
    [
        new(Researchers, "compute", () => ComputeCommand.ForLindisc().WithReadingOptions()),
        new(Researchers, "covering-radius", () => ComputeCommand.ForCoveringRadius().WithReadingOptions()),
        new(Researchers, "bounds", () => new BoundsCommand().WithReadingOptions()),
        new(Researchers, "verify", () => new VerifyCommand().WithReadingOptions()),
        new(Researchers, "disc", () => new DiscCommand().WithReadingOptions()),
        new(Researchers, "herdisc", () => new HerdiscCommand().WithReadingOptions()),
        new(Researchers, "empty-ball", () => new EmptyBallCommand().WithReadingOptions()),
        new(Researchers, "generate", () => new GenerateCommand()),
        new(Researchers, "reduce", () => new ReduceCommand()),
        new(Statisticians, "sample", () => new SampleCommand().WithReadingOptions()),
        new(Statisticians, "estimate", () => new EstimateCommand().WithReadingOptions()),
        new(Statisticians, "assign", () => new AssignCommand().WithReadingOptions()),
        new(Statisticians, "integerize", () => new IntegerizeCommand().WithReadingOptions()),
        new(Statisticians, "round-table", () => new RoundTableCommand().WithReadingOptions(totals: true)),
        new(Statisticians, "points", () => new PointsCommand().WithReadingOptions()),
        new(Optimisers, "round", () => new RoundCommand().WithReadingOptions()),
        new(Optimisers, "round-lp", () => new RoundLpCommand()),
        new(Schedulers, "cut", () => new CutCommand().WithReadingOptions()),
        new(Schedulers, "solve-part", () => new SolvePartCommand()),
        new(Schedulers, "merge", () => new MergeCommand().WithReadingOptions()),
    ];

    public static IEnumerable<string> Names => Entries.Select(entry => entry.Name);

    /// <summary>The command of a name, or null.</summary>
    public static Verb? Create(string name)
    {
        Verb? verb = Array.Find(Entries, entry => entry.Name == name)?.Create();
        verb?.AcceptUnusedOptions();
        return verb;
    }

    public static string Help()
    {
        StringBuilder text = new($"{Summary}\n\nUsage: lindisc COMMAND [options]\n");
        int width = Names.Max(name => name.Length);
        foreach (IGrouping<string, Entry> group in Entries.GroupBy(entry => entry.Audience))
        {
            text.Append('\n').Append(group.Key).Append('\n');
            foreach (Entry entry in group)
            {
                text.Append("  ").Append(entry.Name.PadRight(width)).Append("  ").Append(entry.Create().Summary).Append('\n');
            }
        }

        return text.Append("\n'lindisc COMMAND --help' has a command's options and an example, and 'lindisc --version' the version.\n")
            .ToString();
    }

    private sealed record Entry(string Audience, string Name, Func<Verb> Create);
}
