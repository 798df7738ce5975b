namespace Lindisc.Tables.Sums;

/// <summary>
/// One reading of the sums of neighbouring lines. It works as a shift-reduce parser does: lines wait on a stack, and a total takes its
/// parts off it, so that the next total up sees the subtotal in their place. Passes in both directions alternate, since a table may have
/// its subtotals above their parts and its grand total below. Only a sum that is firm by itself takes its parts.
/// </summary>
internal sealed class RunParse
{
    /// <summary>Below this, agreement up to rounding says nothing: 5 + 3 is nearly 9, which is one bit.</summary>
    private const double LeastInexactBits = 2;

    private readonly Side side;
    private readonly RunScanner scanner;
    private readonly bool startsWithTotalsFirst;

    /// <summary>
    /// A sum that holds in some places only waits for those that hold throughout. It is often one of those in disguise, in the places where
    /// a line happens to be 0, and would take their parts from them.
    /// </summary>
    private readonly bool takesPartialSums;

    /// <summary>The lines that no total has taken, in order.</summary>
    private List<Waiting> roots;

    /// <param name="side">The lines.</param>
    /// <param name="scanner">Finds a line's runs.</param>
    /// <param name="startsWithTotalsFirst">Whether totals above their parts are tried before totals below them.</param>
    /// <param name="start">What a <see cref="TreeSearch"/> has found, if the reading goes on from that.</param>
    public RunParse(Side side, RunScanner scanner, bool startsWithTotalsFirst, Trees? start = null)
    {
        this.side = side;
        this.scanner = scanner;
        this.startsWithTotalsFirst = startsWithTotalsFirst;
        roots = start?.Roots ?? [.. side.FilledLines.Select(line => new Waiting(line, null, []))];
        Sums = start?.Sums ?? [];
        Settle();
        if (Sums.Exists(sum => sum.Standing != Standing.Weak && !sum.Support.HoldsNearlyEverywhere))
        {
            takesPartialSums = true;
            Settle();
        }
    }

    /// <summary>What was found. A sum may be listed several times.</summary>
    public List<LineSum> Sums { get; }

    /// <summary>
    /// Takes a line for a total though its numbers agree with no run. Its parts are all other lines if it is the only such line and stands
    /// at an end. Otherwise they are the plain lines next to it, or else the totals next to it.
    /// </summary>
    public void Impose(int line)
    {
        int place = roots.FindIndex(root => root.Line == line);
        if (place < 0 || roots[place].IsTotal)
        {
            return;
        }

        bool isAtEnd = place == 0 || place == roots.Count - 1;
        int[] parts = isAtEnd && side.SolePromise == line
            ? [.. roots.Select(root => root.Line).Where(other => other != line)]
            : Neighbours(place, root => !root.IsTotal && !side.IsLabelledTotal(root.Line));
        parts = parts.Length > 0 ? parts : Neighbours(place, root => root.IsTotal);
        if (parts.Length > 0)
        {
            Sums.Add(new LineSum(side, line, parts, []) { Standing = Standing.Stated });
            roots[place] = new Waiting(line, null, [new Run(parts, roots[place], null, default)]);
            HashSet<int> taken = [.. parts];
            roots.RemoveAll(root => taken.Contains(root.Line));
            Settle();
        }
    }

    /// <summary>The lines of a kind next to a root, on the side on which most totals have their parts, if there are any.</summary>
    private int[] Neighbours(int place, Func<Waiting, bool> isOfKind)
    {
        int[] above = [.. Enumerable.Reverse(roots[..place]).TakeWhile(isOfKind).Select(root => root.Line)];
        int[] below = [.. roots[(place + 1)..].TakeWhile(isOfKind).Select(root => root.Line)];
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
            int before = roots.Count;
            Pass(totalsFirst);

            // A pass finds all that its own direction can, so only the other one need follow.
            idlePasses = roots.Count < before ? 1 : idlePasses + 1;
            totalsFirst = !totalsFirst;
        }
    }

    private void Pass(bool totalsFirst)
    {
        List<Waiting> order = totalsFirst ? [.. Enumerable.Reverse(roots)] : roots;
        Waiting? stack = null;
        foreach (Waiting root in order)
        {
            // A total with several breakdowns takes one run after another.
            Waiting line = new(root.Line, stack, root.Runs);
            while (scanner.Runs(line, isLast: root == order[^1]).MaxBy(run => run.Gain) is Run best && TryTake(line, best))
            {
                line = new Waiting(line.Line, best.Rest, [.. line.Runs, best]);
            }

            stack = line;
        }

        roots = totalsFirst ? [.. stack!.DownTo(null)] : [.. stack!.DownTo(null).Reverse()];
    }

    /// <summary>Tries a run in all places, and records it if it is worth keeping. Returns whether the line takes it as its parts.</summary>
    private bool TryTake(Waiting line, Run sampled)
    {
        if (!IsWorthKeeping(sampled))
        {
            return false;
        }

        LineSum sum = new(side, line.Line, sampled.Parts, []);
        if (scanner.Weigh(line, sampled, sum.Support) is not Run run || !IsWorthKeeping(run))
        {
            return false;
        }

        bool isFirm = IsFirm(run);
        Sums.Add(sum with { Gain = run.Gain, Score = Score(run), Standing = isFirm ? Standing.Firm : Standing.Weak });
        return isFirm && (takesPartialSums || run.Support.HoldsNearlyEverywhere);
    }

    /// <summary>Without a label, every line was tried, in both directions.</summary>
    private double Score(Run run) => run.IsLabelled ? run.Gain : run.Gain - side.BitsToChooseALine;

    private bool IsFirm(Run run) => !run.IsMereEquality && (Score(run) >= LineSum.FirmBits || run.IsTrustedEnd);

    private bool IsWorthKeeping(Run run) =>
        IsFirm(run) || (run.Support.HoldsInHalf && (run.Support.Inexact == 0 || run.Support.Bits >= LeastInexactBits));
}
