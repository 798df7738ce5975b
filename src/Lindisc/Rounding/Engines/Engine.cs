namespace Lindisc.Rounding.Engines;

/// <summary>
/// One search of the portfolio. What it does in a turn depends on the turn alone, and not on the clock, until the deadline.
/// </summary>
internal abstract class Engine
{
    public abstract void Work(Turn turn);
}

/// <summary>An engine's allowance of work, and what it makes of it. Work is counted in rough nanoseconds.</summary>
internal sealed class Turn(RoundingModel model, Candidate best, Rational lower, double allowance, Deadline deadline)
{
    private const double WorkBetweenClocks = 200_000;

    private double nextClock;

    public Candidate Best { get; private set; } = best;

    /// <summary>No z has a smaller error. Null means that none keeps the hard rules.</summary>
    public Rational? Lower { get; private set; } = lower;

    public bool IsSettled => Lower is null || Lower >= Best.Error;

    public double Left { get; private set; } = allowance;

    public Deadline Deadline => deadline;

    /// <summary>Counts work. Returns whether there is allowance left, and throws at the deadline.</summary>
    public bool Spend(double work)
    {
        Left -= work;
        if ((nextClock -= work) < 0)
        {
            nextClock = WorkBetweenClocks;
            deadline.ThrowIfExpired();
        }

        return Left > 0 && !IsSettled;
    }

    /// <summary>Evaluates z exactly, and keeps it if it is better.</summary>
    public bool Offer(bool[] z)
    {
        Left -= model.EvaluationWork;
        Candidate offered = model.Evaluate(z);
        Best = offered.Beats(Best) ? offered : Best;
        return ReferenceEquals(Best, offered);
    }

    /// <summary>Records a proof that no z has an error below the level, or for null, that none keeps the hard rules.</summary>
    public void Refute(Rational? level) => Lower = Lower is null || level <= Lower ? Lower : level;
}
