using Lindisc.Covering;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Checkpoints;
using Lindisc.WorstCase.Context;
using Lindisc.WorstCase.Covers;
using Lindisc.WorstCase.Upper;

namespace Lindisc.WorstCase.Search;

/// <summary>
/// The search for one block's exact value: first holes, and then rounds of the cover, with turns for the upper bound between them.
/// The work meter decides whose turn it is. The clock only ends the search, and calls for reports and checkpoints.
/// </summary>
internal sealed class MainSearch : ICoverSaver
{
    private readonly SearchState state;
    private readonly BoundedBlock block;
    private readonly BlockContext context;
    private readonly UpperTurns upper;

    /// <summary>The seeds that are not yet tried. Null before the first run.</summary>
    private Queue<Rational[]>? seeds;

    /// <param name="state">The state of the whole search, which takes all that is found.</param>
    /// <param name="methods">The methods for this block's upper bound.</param>
    /// <param name="loosest">Gives the methods of the block whose upper bound is now the highest.</param>
    public MainSearch(SearchState state, UpperMethods methods, Func<UpperMethods?> loosest)
    {
        this.state = state;
        context = methods.Context;
        block = context.Block;
        upper = new UpperTurns(methods, loosest);
    }

    public BlockContext Context => context;

    bool ICoverSaver.IsDue => state.IsCheckpointDue;

    /// <summary>The goal in the block's integers, in which the cover measures.</summary>
    private Rational ScaledGoal => state.Goal * block.Scale;

    /// <summary>The unfinished cover, if it is this block's. A block is identified by its first row.</summary>
    private CoverState? OpenCover => state.Findings.Open is CoverState open && open.FirstRow == block.FirstRow ? open : null;

    /// <summary>Searches until the block no longer matters, or it is told to end. A later call goes on from there.</summary>
    /// <param name="pause">Ends the search between two steps. It lies within the deadline, and so expires with it.</param>
    /// <param name="deadline">Also breaks off a long step.</param>
    public void Run(Deadline pause, Deadline deadline)
    {
        CoverBuilder builder = state.IsDecision ? context.BuilderAt(ScaledGoal, deadline) : context.Builder(deadline);
        block.SearchedSites = builder.Sites;
        state.Stall?.Restart();
        if (builder.FirstHole is Hole first)
        {
            state.Offer(block.ToWitness(first));
        }

        // A cover that is resumed needs no first hole.
        seeds ??= new Queue<Rational[]>(OpenCover is null ? builder.ChooseSeeds() : []);
        FindFirstHoles(builder, seeds, pause, deadline);
        if (seeds.Count > 0 || !state.NeedsWork(block))
        {
            return;
        }

        CoverSearch search = OpenCover is CoverState open
            ? builder.SearchWhole(open.Radius * block.Scale, open.ToFrontier(), saver: this)
            : builder.SearchWhole(ScaledGoal, saver: this);
        try
        {
            Cover(search, pause, deadline);
        }
        finally
        {
            state.Keep(block, search.Frontier.Snapshot());
            state.Tally.AddCover(search);
        }
    }

    public void Save(IReadOnlyList<Piece> pieces)
    {
        state.Keep(block, pieces);
        state.SaveCheckpoint();
    }

    private void FindFirstHoles(CoverBuilder builder, Queue<Rational[]> untried, Deadline pause, Deadline deadline)
    {
        using PhaseTimer.Scope phase = state.Timer.Enter(Phase.FirstHoles);
        while (untried.Count > 0 && state.NeedsWork(block) && !pause.Expired)
        {
            long start = state.Meter.Spent;

            // A lattice lists its sites by the deepest hole, so even one within the goal is of use.
            Rational toBeat = block.IsLattice ? state.Findings.Depth * block.Scale : ScaledGoal;
            Hole? hole = builder.PolishSeed(untried.Dequeue(), toBeat, deadline);
            upper.CountMainWork(state.Meter.Spent - start);
            if (hole is not null)
            {
                state.Tally.FirstHoles++;
                state.Offer(block.ToWitness(hole));
            }

            if (upper.WorkUntilTurn <= 0)
            {
                upper.TakeTurn(deadline);
            }
        }
    }

    private void Cover(CoverSearch search, Deadline pause, Deadline deadline)
    {
        using PhaseTimer.Scope phase = state.Timer.Enter(Phase.Cover);
        while (state.NeedsWork(block) && !pause.Expired && !search.IsComplete)
        {
            if (upper.WorkUntilTurn <= 0)
            {
                upper.TakeTurn(deadline);
            }
            else
            {
                RunRound(search, pause, deadline);
            }

            if (state.IsCheckpointDue)
            {
                Save(search.Frontier.Snapshot());
            }

            if (state.Stall is { HasStalled: true } && !search.IsComplete)
            {
                deadline.Stop();
            }
        }
    }

    /// <summary>Covers until a deeper hole is met, or the upper bound's turn is due.</summary>
    private void RunRound(CoverSearch search, Deadline pause, Deadline deadline)
    {
        long start = state.Meter.Spent;
        search.Raise(ScaledGoal);
        Deadline stalled = pause.Within(state.Stall?.Wait);
        Deadline roundEnd = state.Meter.Allow(upper.WorkUntilTurn, stalled);
        Hole? hole = search.Advance(roundEnd, deadline, state.Report);
        upper.CountMainWork(state.Meter.Spent - start);
        if (hole is not null)
        {
            state.Tally.DeeperHoles++;
            state.Offer(block.ToWitness(hole));
        }
    }
}
