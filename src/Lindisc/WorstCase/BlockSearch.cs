using Lindisc.Covering;
using Lindisc.WorstCase.Upper;

namespace Lindisc.WorstCase;

/// <summary>
/// The search of one block: first holes, and then rounds of the cover with turns for the upper bound between them.
/// The work meter decides whose turn it is. The clock only ends the search, and calls for reports and checkpoints.
/// </summary>
internal sealed class BlockSearch : ICoverSaver
{
    private readonly WorstCaseSearch parent;
    private readonly BlockBracket block;
    private readonly BlockTask task;
    private readonly UpperTurns upper;

    /// <summary>The seeds that are not yet tried. Null before the first run.</summary>
    private Queue<Rational[]>? seeds;

    /// <param name="parent">The search of the whole matrix, which takes all that is found.</param>
    /// <param name="methods">The methods for this block's upper bound.</param>
    /// <param name="loosest">Gives the methods of the block whose upper bound is now the highest.</param>
    public BlockSearch(WorstCaseSearch parent, UpperMethods methods, Func<UpperMethods?> loosest)
    {
        this.parent = parent;
        task = methods.Task;
        block = task.Block;
        upper = new UpperTurns(methods, loosest);
    }

    public BlockTask Task => task;

    bool ICoverSaver.IsDue => parent.IsCheckpointDue;

    /// <summary>The goal in the block's integers, in which the cover measures.</summary>
    private Rational ScaledGoal => parent.Goal * block.Scale;

    /// <summary>The cover in hand, if it is this block's. A block goes by its first row.</summary>
    private CoverState? OpenCover => parent.Findings.Open is CoverState open && open.FirstRow == block.FirstRow ? open : null;

    /// <summary>Searches until the block no longer matters, or it is told to end. A later call goes on from there.</summary>
    /// <param name="pause">Ends the search between two steps. It lies within the deadline, and so expires with it.</param>
    /// <param name="deadline">Also breaks off a long step.</param>
    public void Run(Deadline pause, Deadline deadline)
    {
        BlockProblem problem = parent.IsDecision ? task.ProblemAt(ScaledGoal, deadline) : task.Problem(deadline);
        block.SearchedSites = problem.Sites;
        parent.Stall?.Restart();
        if (problem.FirstHole is Hole first)
        {
            parent.Offer(block.ToWitness(first));
        }

        // A cover that is resumed needs no first hole.
        seeds ??= new Queue<Rational[]>(OpenCover is null ? problem.ChooseSeeds() : []);
        FindFirstHoles(problem, seeds, pause, deadline);
        if (seeds.Count > 0 || !parent.NeedsWork(block))
        {
            return;
        }

        CoverSearch search = OpenCover is CoverState open
            ? problem.SearchWhole(open.Radius * block.Scale, open.ToFrontier(), saver: this)
            : problem.SearchWhole(ScaledGoal, saver: this);
        try
        {
            Cover(search, pause, deadline);
        }
        finally
        {
            parent.Keep(block, search.Frontier.Snapshot());
            parent.Tally.AddCover(search);
        }
    }

    public void Save(IReadOnlyList<Piece> pieces)
    {
        parent.Keep(block, pieces);
        parent.SaveCheckpoint();
    }

    private void FindFirstHoles(BlockProblem problem, Queue<Rational[]> untried, Deadline pause, Deadline deadline)
    {
        using PhaseTimer.Scope phase = parent.Timer.Enter(Phase.FirstHoles);
        while (untried.Count > 0 && parent.NeedsWork(block) && !pause.Expired)
        {
            long start = parent.Meter.Spent;

            // A lattice lists its sites by the deepest hole, so even one within the goal is of use.
            Rational toBeat = block.IsLattice ? parent.Findings.Depth * block.Scale : ScaledGoal;
            Hole? hole = problem.PolishSeed(untried.Dequeue(), toBeat, deadline);
            upper.CountMainWork(parent.Meter.Spent - start);
            if (hole is not null)
            {
                parent.Tally.FirstHoles++;
                parent.Offer(block.ToWitness(hole));
            }

            if (upper.WorkUntilTurn <= 0)
            {
                upper.TakeTurn(deadline);
            }
        }
    }

    private void Cover(CoverSearch search, Deadline pause, Deadline deadline)
    {
        using PhaseTimer.Scope phase = parent.Timer.Enter(Phase.Cover);
        while (parent.NeedsWork(block) && !pause.Expired && !search.IsComplete)
        {
            if (upper.WorkUntilTurn <= 0)
            {
                upper.TakeTurn(deadline);
            }
            else
            {
                RunRound(search, pause, deadline);
            }

            if (parent.IsCheckpointDue)
            {
                Save(search.Frontier.Snapshot());
            }

            if (parent.Stall is { HasStalled: true } && !search.IsComplete)
            {
                deadline.Stop();
            }
        }
    }

    /// <summary>Covers until a deeper hole is met, or the upper bound's turn is due.</summary>
    private void RunRound(CoverSearch search, Deadline pause, Deadline deadline)
    {
        long start = parent.Meter.Spent;
        search.Raise(ScaledGoal);
        Deadline stalled = pause.Within(parent.Stall?.Wait);
        Deadline roundEnd = parent.Meter.Allow(upper.WorkUntilTurn, stalled);
        Hole? hole = search.Advance(roundEnd, deadline, parent.Report);
        upper.CountMainWork(parent.Meter.Spent - start);
        if (hole is not null)
        {
            parent.Tally.DeeperHoles++;
            parent.Offer(block.ToWitness(hole));
        }
    }
}
