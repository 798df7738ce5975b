using System.Diagnostics;
using Lindisc.Proofs;

namespace Lindisc.Covering;

/// <summary>
/// Covers a region with cubes around the sites, in rounds that each end at a deeper hole. What was covered stays covered
/// when the radius is raised. Between rounds the whole state is the radius and the open pieces.
/// </summary>
/// <remarks>
/// A box cut at an earlier radius has sides that run through the new cubes' cells, and each such cell is then searched
/// twice. So a deeper hole that comes early starts the search afresh. One that comes late gets a short fresh trial, since a
/// structured problem is often far easier at its true radius than just below it.
/// </remarks>
/// <param name="problem">The region and the sites.</param>
/// <param name="radius">The first radius.</param>
/// <param name="first">The pieces to cover.</param>
/// <param name="start">Makes the pieces of a fresh search at a radius. Without it, the search never starts afresh.</param>
/// <param name="threads">The most threads to use.</param>
/// <param name="store">Where the proof goes, if one is kept.</param>
internal sealed class CoverSearch(
    CoverProblem problem, Rational radius, Frontier first, Func<Rational, Frontier>? start, int threads, ProofStore? store)
{
    /// <summary>A deeper hole is early while less than this share is covered, so that a restart throws little away.</summary>
    public const double RestartBelow = 0.35;

    /// <summary>A trial gets the nodes so far over this, so that one which fails costs about 3%.</summary>
    private const int TrialDivisor = 32;

    /// <summary>A search too young to afford this many is so short that a trial has little to save.</summary>
    private const int LeastTrialNodes = 2000;

    /// <summary>Quicker than anyone can read, and rare against the polls.</summary>
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(20);

    private readonly WorkerState?[] workers = new WorkerState?[threads];
    private bool trialDue;

    public Frontier Frontier { get; private set; } = first;

    public Rational Radius { get; private set; } = radius;

    public bool IsComplete => Frontier.Open.Count == 0;

    /// <summary>Takes checkpoints within a round. Between rounds, that is left to the caller.</summary>
    public ICoverSaver? Saver { get; init; }

    /// <summary>Times the polishing that the calling thread does.</summary>
    public PhaseTimer? Timer { get; init; }

    public NodeCounts Counts { get; } = new();

    public int Restarts { get; private set; }

    public int Trials { get; private set; }

    /// <summary>Goes on at a larger radius. Any other is ignored.</summary>
    public void Raise(Rational larger)
    {
        if (larger <= Radius)
        {
            return;
        }

        Radius = larger;
        if (start is null)
        {
            return;
        }

        trialDue = Frontier.Done >= RestartBelow;
        if (!trialDue)
        {
            Frontier = start(Radius);
            Restarts++;
        }
    }

    /// <summary>Runs one round: until all is covered, a deeper hole is met, or it is told to end. Returns that hole.</summary>
    /// <param name="pause">Ends the round within a few nodes.</param>
    /// <param name="deadline">Also breaks off a long exact step.</param>
    /// <param name="report">Called on this thread, every few milliseconds, with the share that is done.</param>
    public Hole? Advance(Deadline pause, Deadline deadline, Action<double?>? report)
    {
        problem.Sites.Prepare(deadline);
        long trialNodes = Counts.Nodes / TrialDivisor;
        bool isTrial = trialDue && trialNodes >= LeastTrialNodes;
        trialDue = false;
        Frontier pieces = Frontier;
        if (isTrial)
        {
            pieces = start!(Radius);
            Trials++;
        }

        double doneBefore = Frontier.Done;
        TimeSpan reportAt = deadline.Elapsed;
        Round round = new(pieces, threads, CreateExplorer, deadline);
        Hole? hole = round.Run(GoOn);
        Debug.Assert(hole is null || hole.Depth > Radius, "Only a hole deeper than the radius ends a round.");
        round.AddCountsTo(Counts);

        // A trial takes the place of the search if it has covered everything, and is otherwise forgotten.
        if (isTrial && pieces.Open.Count == 0)
        {
            Frontier = pieces;
        }

        return hole;

        bool GoOn()
        {
            if (report is not null && deadline.Elapsed >= reportAt)
            {
                reportAt = deadline.Elapsed + ReportInterval;
                report(isTrial ? doneBefore : doneBefore + round.Covered);
            }

            if (Saver is { IsDue: true })
            {
                // Ending a round changes the search, so one thread is saved as it runs. Several have to hand their boxes back.
                if (!round.IsAlone)
                {
                    return false;
                }

                Saver.Save(isTrial ? Frontier.Snapshot() : round.Snapshot());
            }

            bool trialIsOver = isTrial && round.Nodes >= trialNodes;
            return !pause.Expired && !trialIsOver;
        }
    }

    /// <summary>Examines the box of one open piece. What is left of it follows it in the tree.</summary>
    public StepResult Step(Piece piece, Deadline deadline)
    {
        problem.Sites.Prepare(deadline);
        Frontier left = new([]);
        Hole? hole = CreateExplorer(0).Explore(piece, left, nodesBetweenPolls: 1, poll: left.Halt, deadline);
        return new StepResult(left.Open, hole);
    }

    private Explorer CreateExplorer(int thread)
    {
        WorkerState worker = workers[thread] ??= CreateWorker(thread);
        return Explorer.Create(problem, Radius, worker);
    }

    private WorkerState CreateWorker(int thread)
    {
        ProofWriter? proof = store is null ? null : new ProofWriter(store);
        return new WorkerState(problem.Region.CreateLocator(), problem.Sites.CreateFinder(), proof, thread == 0 ? Timer : null);
    }
}

/// <summary>The open pieces that one step has left of a box, and the deeper hole if it met one.</summary>
internal sealed record StepResult(IReadOnlyCollection<Piece> Left, Hole? Hole);
