namespace Lindisc.Tables.Sums;

/// <summary>
/// One reading of the sums of neighbouring lines. It works as a shift-reduce parser does: lines wait on a stack, and a total takes its
/// parts off it, so that the next total up sees the subtotal in their place. Passes in both directions alternate, since a table may have
/// its subtotals above their parts and its grand total below.
/// </summary>
internal sealed class RunParse
{
    private readonly Side side;
    private readonly RunScanner scanner;
    private readonly bool startsWithTotalsFirst;
    private readonly bool isBold;
    private readonly HashSet<int> totals = [];

    /// <summary>In a bold reading, the place in <see cref="Sums"/> of the weak sum whose parts a line has taken.</summary>
    private readonly Dictionary<int, int> onTrial = [];

    /// <summary>
    /// A sum that holds in some places only waits for those that hold throughout. It is often one of those in disguise, in the places where
    /// a line happens to be 0, and would take their parts from them.
    /// </summary>
    private readonly bool takesPartialSums;

    /// <param name="side">The lines.</param>
    /// <param name="scanner">Finds a line's best run.</param>
    /// <param name="startsWithTotalsFirst">Whether totals above their parts are tried before totals below them.</param>
    /// <param name="isBold">
    /// Whether an exact sum takes its parts even if it may be chance. It becomes firm if a firm total then counts it in their place.
    /// </param>
    public RunParse(Side side, RunScanner scanner, bool startsWithTotalsFirst, bool isBold)
    {
        this.side = side;
        this.scanner = scanner;
        this.startsWithTotalsFirst = startsWithTotalsFirst;
        this.isBold = isBold;
        Roots = [.. side.FilledLines];
        Settle();
        if (Sums.Exists(sum => sum.Standing != Standing.Weak && !sum.Support.HoldsNearlyEverywhere))
        {
            takesPartialSums = true;
            Settle();
        }
    }

    /// <summary>What was found. A sum may be listed several times.</summary>
    public List<LineSum> Sums { get; } = [];

    /// <summary>The lines that no total has taken, in order.</summary>
    public List<int> Roots { get; private set; }

    /// <summary>
    /// Takes a line for a total though its numbers agree with no run. Its parts are all other lines if it is the only such line and stands
    /// at an end. Otherwise they are the plain lines next to it, or else the totals next to it.
    /// </summary>
    public void Impose(int line)
    {
        int place = Roots.IndexOf(line);
        if (place < 0 || totals.Contains(line) || Roots.Count == 1)
        {
            return;
        }

        int[] parts = IsGrandTotal(line) ? [.. Roots.Where(other => other != line)] : Neighbours(place, IsPlain);
        if (parts.Length == 0)
        {
            parts = Neighbours(place, totals.Contains);
        }

        if (parts.Length > 0)
        {
            Accept(new LineSum(side, line, parts, []) { Standing = Standing.Stated });
            Roots = [.. Roots.Except(parts)];
            Settle();
        }

        bool IsPlain(int other) => !totals.Contains(other) && !side.IsLabelledTotal(other);
    }

    private bool IsGrandTotal(int line) => (line == Roots[0] || line == Roots[^1])
        && side.Hints[line].Wording == Wording.Promised
        && side.Hints.Count(hint => hint.Wording == Wording.Promised) == 1;

    /// <summary>The lines of a kind next to a root, on the side on which most totals have their parts, if there are any.</summary>
    private int[] Neighbours(int place, Func<int, bool> isOfKind)
    {
        int[] above = [.. Enumerable.Reverse(Roots[..place]).TakeWhile(isOfKind)];
        int[] below = [.. Roots[(place + 1)..].TakeWhile(isOfKind)];
        int leaning = Sums.Where(sum => sum.Standing != Standing.Weak).Sum(sum => sum.Parts[0] > sum.Total ? 1 : -1);
        return above.Length == 0 || (leaning > 0 && below.Length > 0) ? below : above;
    }

    /// <summary>Passes in turn in each direction, until neither shortens the list of roots.</summary>
    private void Settle()
    {
        bool totalsFirst = startsWithTotalsFirst;
        int idlePasses = 0;
        while (idlePasses < 2)
        {
            int before = Roots.Count;
            Pass(totalsFirst);

            // A pass finds all that its own direction can, so only the other one need follow.
            idlePasses = Roots.Count < before ? 1 : idlePasses + 1;
            totalsFirst = !totalsFirst;
        }
    }

    private void Pass(bool totalsFirst)
    {
        List<int> order = totalsFirst ? [.. Enumerable.Reverse(Roots)] : Roots;
        List<int> stack = [];
        foreach (int line in order)
        {
            // A total with several breakdowns takes one run after another.
            while (stack.Count > 0 && scanner.Find(line, stack, totals, isLast: line == order[^1]) is (LineSum sum, int span))
            {
                if (!Accept(sum))
                {
                    break;
                }

                stack.RemoveRange(stack.Count - span, span);
            }

            stack.Add(line);
        }

        Roots = totalsFirst ? [.. Enumerable.Reverse(stack)] : stack;
    }

    /// <summary>Records a sum, and returns whether it takes its parts.</summary>
    private bool Accept(LineSum sum)
    {
        Sums.Add(sum);
        if (sum.Standing == Standing.Firm && !takesPartialSums && !sum.Support.HoldsNearlyEverywhere)
        {
            return false;
        }

        if (sum.Standing != Standing.Weak)
        {
            Confirm(sum);
            return true;
        }

        bool isExact = sum.Support is { HoldsEverywhere: true, Inexact: 0 };
        return isBold && isExact && !totals.Contains(sum.Total) && onTrial.TryAdd(sum.Total, Sums.Count - 1);
    }

    /// <summary>
    /// A firm total would be too large if it counted a subtotal and that one's parts too. So it vouches for its subtotals.
    /// </summary>
    private void Confirm(LineSum firm)
    {
        Stack<LineSum> confirmed = new([firm]);
        while (confirmed.TryPop(out LineSum? sum))
        {
            totals.Add(sum.Total);
            foreach (int line in sum.Lines)
            {
                if (onTrial.Remove(line, out int place))
                {
                    Sums[place] = Sums[place] with { Standing = Standing.Firm, Score = Math.Max(Sums[place].Score, 0) };
                    confirmed.Push(Sums[place]);
                }
            }
        }
    }
}
