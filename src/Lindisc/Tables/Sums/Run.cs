namespace Lindisc.Tables.Sums;

/// <summary>
/// The top of a stack of lines that wait for their total. Stacks share their lower parts, so several readings can go on at once.
/// </summary>
/// <param name="line">The line.</param>
/// <param name="below">The rest of the stack.</param>
/// <param name="runs">The runs that the line has taken as its parts, one for each breakdown.</param>
internal sealed class Waiting(int line, Waiting? below, Run[] runs)
{
    public int Line => line;

    public Waiting? Below => below;

    public Run[] Runs => runs;

    public bool IsTotal => Runs.Length > 0;

    /// <summary>The lines from this one down to the bottom, or down to just above another.</summary>
    public IEnumerable<Waiting> DownTo(Waiting? end)
    {
        for (Waiting? each = this; each != end && each is not null; each = each.Below)
        {
            yield return each;
        }
    }
}

/// <summary>Some lines at the top of a stack that add up to a total.</summary>
/// <param name="Parts">The lines, the nearest first.</param>
/// <param name="Top">The stack with them.</param>
/// <param name="Rest">The stack without them, and without any lines that were skipped among them.</param>
/// <param name="Support">What the numbers say.</param>
internal sealed record Run(int[] Parts, Waiting Top, Waiting? Rest, Support Support)
{
    /// <summary>Whether no line follows the total.</summary>
    public bool IsLast { get; init; }

    /// <summary>The bits that speak for it, from the numbers, its bounds and the labels, if only this line were tried as a total.</summary>
    public double Gain { get; init; }

    /// <summary>Whether a label singles out the total, so that the size of the table does not count against it.</summary>
    public bool IsLabelled { get; init; }

    /// <summary>Whether it is the last line's sum of all that is left, and that is enough to believe it.</summary>
    public bool IsTrustedEnd { get; init; }

    /// <summary>
    /// Whether it says no more than that two lines are equal. Those need not be a total and its only part, and must be free to differ:
    /// three thirds of 100 are 33, 33 and 34.
    /// </summary>
    public bool IsMereEquality => !Support.HasSeveralParts && !(IsLabelled && Support.HoldsEverywhere);
}
