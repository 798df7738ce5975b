using Lindisc.WorstCase.Context;

namespace Lindisc.WorstCase.Upper;

/// <summary>A way to lower one block's upper bound, a turn at a time. It records its bounds in a <see cref="BlockContext"/>.</summary>
internal abstract class UpperMethod
{
    /// <summary>Whether more turns can gain nothing.</summary>
    public abstract bool IsDone { get; }

    /// <summary>Whether it may well reach the value itself before the main search does. Such a method gets most of the work.</summary>
    public virtual bool IsRival => false;

    /// <summary>Does about so much work, and charges it to the context's meter. The turns grow, by about half each time.</summary>
    /// <param name="work">The length of the turn, in the meter's units.</param>
    /// <param name="deadline">Ends the turn early. The method may then return or throw an <see cref="OperationCanceledException"/>.</param>
    public abstract void TakeTurn(long work, Deadline deadline);
}
