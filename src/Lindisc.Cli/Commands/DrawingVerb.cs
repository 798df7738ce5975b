using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;

namespace Lindisc.Cli.Commands;

/// <summary>What the commands that draw at random from a frame share: clusters, several draws, and a seed to repeat them by.</summary>
internal abstract class DrawingVerb : FrameVerb
{
    /// <summary>Each draw is a column of the output, and no program reads more.</summary>
    private const int MostDraws = 1_000_000;

    private readonly Option<int?> draws = CommonOptions.Count("--draws", "The number of independent draws. 1 by default.", MostDraws);

    protected DrawingVerb(string name, string description, string example)
        : base(name, description, example)
    {
        AddAll(Clusters, draws, CommonOptions.Threads(), CommonOptions.Seed("The seed. By default a fresh one, which is printed."));
        Add(CommonOptions.Values("the new columns"));
    }

    protected Option<string[]> Clusters { get; } =
        CommonOptions.Columns("--clusters", "The columns whose combinations are clusters, which are kept whole. Sizes then count clusters.");

    /// <summary>Adds the seed's keys, and says in which version it repeats the draws.</summary>
    protected static Report AddSeed(Report report, long seed, int draws)
    {
        string version = typeof(DrawingVerb).Assembly.GetName().Version!.ToString(fieldCount: 3);
        return report
            .AddCount("seed", seed)
            .AddCount("draws", draws)
            .Add("version", version)
            .Line($"--seed {seed} repeats this in lindisc {version}");
    }

    protected int Draws(Invocation invocation) => invocation.Get(draws) ?? 1;
}
