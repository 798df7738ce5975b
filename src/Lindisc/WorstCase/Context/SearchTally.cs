using Lindisc.Covering;

namespace Lindisc.WorstCase.Context;

/// <summary>The counts of a search over all its blocks, for <see cref="ComputeStatistics"/>.</summary>
internal sealed class SearchTally
{
    private long restarts;
    private long trials;

    /// <summary>The boxes of the main searches, with their trials but without the upper ladder's.</summary>
    public NodeCounts Cover { get; } = new();

    /// <summary>Seeds that led to a deeper hole.</summary>
    public long FirstHoles { get; set; }

    /// <summary>Holes that a cover met.</summary>
    public long DeeperHoles { get; set; }

    public long LadderTurns { get; set; }

    public long LadderCovers { get; set; }

    public long LadderNodes { get; set; }

    /// <summary>The boxes of the covers of fundamental regions.</summary>
    public long RegionNodes { get; set; }

    /// <summary>Adds a block's main search.</summary>
    public void AddCover(CoverSearch search)
    {
        Cover.Add(search.Counts);
        restarts += search.Restarts;
        trials += search.Trials;
    }

    public ComputeStatistics ToStatistics(PhaseTimer timer, long work)
    {
        OrderedDictionary<string, TimeSpan> times = new()
        {
            ["reduction"] = timer[Phase.Reduction],
            ["bounds"] = timer[Phase.Bounds],
            ["sites"] = timer[Phase.Sites],
            ["symmetry"] = timer[Phase.Symmetry],
            ["firstHoles"] = timer[Phase.FirstHoles],
            ["cover"] = timer[Phase.Cover],
            ["polishing"] = timer[Phase.Polishing],
            ["upperLadder"] = timer[Phase.UpperLadder],
            ["upperBounds"] = timer[Phase.UpperBounds],
            ["checkpoints"] = timer[Phase.Checkpoints],
            ["certificate"] = timer[Phase.Certificate],
            ["other"] = timer[Phase.Other],
        };
        OrderedDictionary<string, long> counts = new()
        {
            ["nodes"] = Cover.Nodes,
            ["closedByCube"] = Cover.ClosedByCube,
            ["closedByBlock"] = Cover.ClosedByBlock,
            ["closedAsEmpty"] = Cover.ClosedAsEmpty,
            ["splits"] = Cover.Splits,
            ["trims"] = Cover.Trims,
            ["exactFallbacks"] = Cover.ExactFallbacks,
            ["firstHoles"] = FirstHoles,
            ["deeperHoles"] = DeeperHoles,
            ["restarts"] = restarts,
            ["trials"] = trials,
            ["ladderTurns"] = LadderTurns,
            ["ladderCovers"] = LadderCovers,
            ["ladderNodes"] = LadderNodes,
            ["regionNodes"] = RegionNodes,
            ["work"] = work,
        };
        return new ComputeStatistics(times, counts);
    }
}
