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
internal sealed class CoverSearch(CoverProblem problem, Rational radius, Frontier first, Func<Rational, Frontier>? start, int threads,
    ProofStore? store)
{
    private const double RestartBelow = 0.35;
    private const int TrialDivisor = 32, LeastTrialNodes = 2000;
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(20);

    private readonly Workshop?[] tools = new Workshop?[threads];
    private bool trialDue;

    public Frontier Frontier { get; set; } = first;

    public Rational Radius { get; private set; } = radius;

    public bool IsComplete => Frontier.Open.Count == 0;

    public long Nodes { get; private set; }

    /// <summary>Goes on at a larger radius.</summary>
    public void Raise(Rational larger)
    {
        if (larger > Radius)
        {
            Radius = larger;
            trialDue = start is not null && Frontier.Done >= RestartBelow;
            Frontier = trialDue || start is null ? Frontier : start(Radius);
        }
    }

    /// <summary>Searches until all is covered, a deeper hole is met, or time is up. Returns that hole.</summary>
    /// <param name="pause">Ends the round at the next node.</param>
    /// <param name="deadline">Also breaks off a long exact step.</param>
    /// <param name="report">Called on this thread, every few milliseconds, with the share that is done.</param>
    public Hole? Advance(Deadline pause, Deadline deadline, Action<double?>? report)
    {
        double before = Frontier.Done;
        TimeSpan reportAt = deadline.Elapsed;
        long trialNodes = trialDue && Nodes / TrialDivisor >= LeastTrialNodes ? Nodes / TrialDivisor : 0;
        trialDue = false;
        Frontier pieces = trialNodes > 0 ? start!(Radius) : Frontier;
        Round round = new(pieces, threads, CreateExplorer, deadline);
        Hole? hole = round.Run(() =>
        {
            if (report is not null && deadline.Elapsed >= reportAt)
            {
                reportAt = deadline.Elapsed + ReportInterval;
                report(before + (trialNodes > 0 ? 0 : round.Covered));
            }

            return !pause.Expired && (trialNodes == 0 || round.Nodes < trialNodes);
        });
        Nodes += round.Nodes;
        Frontier = pieces.Open.Count == 0 ? pieces : Frontier;
        return hole;
    }

    /// <summary>
    /// Takes one step on an open piece. What is left of it follows it in the tree, and is returned with any hole that it met.
    /// </summary>
    public (IReadOnlyCollection<Piece> Left, Hole? Hole) Step(Piece piece, Deadline deadline)
    {
        Frontier left = new([]);
        Hole? hole = CreateExplorer(0).Explore(piece, left, 1, left.Halt, deadline);
        return (left.Open, hole);
    }

    private Explorer CreateExplorer(int thread) => Explorer.Create(problem, Radius, tools[thread] ??=
        new Workshop(problem.Region.CreateLocator(), problem.Sites.CreateFinder(), store is null ? null : new ProofWriter(store)));
}
