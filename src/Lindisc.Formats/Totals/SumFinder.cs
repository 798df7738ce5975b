using Lindisc.Formats.Layouts;

namespace Lindisc.Formats.Totals;

/// <summary>
/// Finds which of a table's lines are totals and subtotals, by label and arithmetic together. It takes first what a hierarchy, nested
/// labels or headings say, then runs of neighbours, and last subtotals that stand apart from their parts.
/// </summary>
internal sealed class SumFinder(IReadOnlyList<Line> lines, LineSums sums)
{
    /// <summary>A search for a detached subtotal passes over all lines, and a table with more that fit nowhere is simply wrong.</summary>
    private const int MostDetachedMisses = 50;

    private readonly HashSet<int> isSum = [];

    /// <summary>The lines that are part of no run, in order.</summary>
    private List<int> roots = [];

    public List<Sum> Found { get; } = [];

    /// <summary>Lines that are labelled as totals but agree with no parts, each with the parts that it should most likely have.</summary>
    public List<ExpectedSum> Unexplained { get; } = [];

    /// <summary>A total that is also the sum of other lines than its parts, as that of men and women is of young and old.</summary>
    public Sum? SecondBreakdown { get; private set; }

    /// <summary>Takes a line as the sum of others, if it is. Otherwise it is unexplained.</summary>
    public void Declare(int line, int[] parts)
    {
        bool agrees = TryTake(line, parts);
        if (!agrees)
        {
            Unexplained.Add(new ExpectedSum(line, parts));
            isSum.Add(line);
        }
    }

    /// <param name="infersSubtotals">Whether plain labels can be subtotals. They cannot where a hierarchy says which are.</param>
    /// <param name="trustsEnds">Whether a first or last line that sums all others is a total, however few digits it has.</param>
    public void Search(bool infersSubtotals, bool trustsEnds)
    {
        Dictionary<int, int[]> partsByLabels = [];
        foreach ((int line, int[] parts) in NestedLabels.ExpectedSums(lines, LinesNotSums()))
        {
            partsByLabels[line] = parts;
            TryTake(line, parts);
        }

        List<int> candidates = LinesNotSums();
        if (infersSubtotals)
        {
            List<Sum> headed = Headings.Find(lines, sums, candidates);
            AddAll(headed);
            candidates = [.. candidates.Except(headed.SelectMany(sum => sum.Parts))];
        }

        RunParser best = BestParse(candidates, infersSubtotals, trustsEnds);
        AddAll(best.Found);
        roots = best.Roots;
        SecondBreakdown = best.Found.Select(FindSecondBreakdown).FirstOrDefault(sum => sum is not null);
        TakeDetached(roots.FindAll(IsUnexplained));
        foreach (int line in roots.FindAll(IsUnexplained))
        {
            int[] parts = partsByLabels.GetValueOrDefault(line) ?? LikelyParts(line);
            bool agrees = parts.Length > 0 && TryTake(line, parts);
            if (!agrees)
            {
                Unexplained.Add(new ExpectedSum(line, parts));
            }
        }

        RequireGrandTotalCoversAll();
    }

    /// <summary>Takes a first or last line as the total of all others, if it is so up to rounding.</summary>
    public bool TryTakeEnd(int line) => roots.Count > 1 && IsRootLeaf(line) && TryTake(line, OtherRoots(line));

    /// <summary>Whether a first or last line is so near the sum of all others that the user should be asked.</summary>
    public bool IsNearlyTotal(int line) => roots.Count > 2 && IsRootLeaf(line) && sums.IsConvincinglyNear(line, OtherRoots(line));

    /// <summary>Whether a line is neither a sum nor part of a run.</summary>
    private bool IsRootLeaf(int line) => !isSum.Contains(line) && roots.Contains(line);

    private int[] OtherRoots(int line) => [.. roots.Except([line])];

    private List<int> LinesNotSums() => [.. Enumerable.Range(0, lines.Count).Where(line => !isSum.Contains(line))];

    /// <summary>The best reading leaves the fewest labelled totals unexplained, then finds the most sums, then the most exact.</summary>
    private RunParser BestParse(List<int> candidates, bool infersSubtotals, bool trustsEnds)
    {
        return CredibleParses()
            .OrderBy(parse => parse.Roots.Count(parse.IsUnexplained))
            .ThenByDescending(parse => parse.Found.Count(IsTelling))
            .ThenByDescending(parse => parse.Found.Count(sum => IsTelling(sum) && sum.IsExact))
            .First();

        IEnumerable<RunParser> CredibleParses()
        {
            foreach (Reading reading in Reading.All(infersSubtotals))
            {
                RunParser parse = new(lines, sums, candidates, isSum, reading, trustsEnds);
                if (reading.Trust != Trust.Any || EndsInGrandTotal(parse))
                {
                    yield return parse;
                }
            }
        }

        // A plain line that merely equals its neighbour speaks for no reading.
        bool IsTelling(Sum sum) => sum.Parts.Length > 1 || lines[sum.Line].Wording != Wording.Plain;
    }

    /// <summary>Whether all lines sum to one, which is labelled as a total, or else is large and has several subtotals.</summary>
    private bool EndsInGrandTotal(RunParser parse)
    {
        if (parse.Roots is not [int root] || !parse.Found.Exists(sum => sum.Line == root && sum.Parts.Length > 1))
        {
            return false;
        }

        return lines[root].Wording == Wording.Total || (sums.Evidence(root) >= RunParser.BitsForAnEnd && parse.Found.Count > 2);
    }

    /// <summary>For a total at one end of the roots, the run of leaves beside it that has the same sum. Null if there is none.</summary>
    private Sum? FindSecondBreakdown(Sum total)
    {
        bool isAtEnd = roots.Count > 2 && (roots[0] == total.Line || roots[^1] == total.Line);
        if (!isAtEnd || total.Parts.Length < 2 || sums.Evidence(total.Line) < RunParser.BitsForAnEnd)
        {
            return null;
        }

        IEnumerable<int> fromTotal = roots[0] == total.Line ? roots : Enumerable.Reverse(roots);
        List<int> run = [];
        ulong fingerprint = 0;
        foreach (int line in fromTotal.Skip(1).TakeWhile(line => !isSum.Contains(line)))
        {
            run.Add(line);
            fingerprint = LineSums.Add(fingerprint, sums.Fingerprint(line));
            if (run.Count > 1 && fingerprint == sums.Fingerprint(total.Line))
            {
                return total with { Parts = [.. run] };
            }
        }

        return null;
    }

    private bool IsUnexplained(int line) => lines[line].Wording == Wording.Total && !isSum.Contains(line);

    private void Add(Sum sum)
    {
        Found.Add(sum);
        isSum.Add(sum.Line);
    }

    private void AddAll(List<Sum> some)
    {
        foreach (Sum sum in some)
        {
            Add(sum);
        }
    }

    /// <summary>Takes a line as the sum of some others, if it is so up to rounding.</summary>
    private bool TryTake(int line, int[] parts)
    {
        bool isExact = sums.IsExactSum(line, parts);
        if (!isExact && sums.FindMismatch(line, parts) is not null)
        {
            return false;
        }

        Add(new Sum(line, parts, isExact));
        return true;
    }

    /// <summary>Takes labelled subtotals that stand apart from their run, as in a block at the foot of the table.</summary>
    private void TakeDetached(List<int> totals)
    {
        if (totals.Count == 0)
        {
            return;
        }

        // Such a block's first line may have been joined to the run beside it. It then stands for that run.
        int[] others = [.. roots.Except(totals)];
        ulong[] prefixes = new ulong[others.Length + 1];
        Dictionary<ulong, int> firstWithPrefix = [];
        for (int k = 0; k < others.Length; k++)
        {
            firstWithPrefix.TryAdd(prefixes[k], k);
            prefixes[k + 1] = LineSums.Add(prefixes[k], sums.Fingerprint(others[k]));
        }

        int misses = 0;
        foreach (int total in totals)
        {
            if (sums.Evidence(total) >= RunParser.BitsForAnEnd && FindRun(total) is int[] parts)
            {
                Add(new Sum(total, parts, IsExact: true));
                continue;
            }

            misses++;
            if (misses == MostDetachedMisses)
            {
                return;
            }
        }

        // A run's fingerprint is the difference of two prefixes.
        int[]? FindRun(int total)
        {
            for (int end = 1; end <= others.Length; end++)
            {
                ulong beforeRun = LineSums.Subtract(prefixes[end], sums.Fingerprint(total));
                if (firstWithPrefix.TryGetValue(beforeRun, out int start) && start < end)
                {
                    return others[start..end];
                }
            }

            return null;
        }
    }

    /// <summary>
    /// For a grand total, all other lines. For a subtotal, the plain lines on the side where the other subtotals have theirs.
    /// </summary>
    private int[] LikelyParts(int line)
    {
        if (IsGrandTotal(line))
        {
            return [.. Enumerable.Range(0, lines.Count).Where(IsPlain)];
        }

        int place = roots.IndexOf(line);
        int[] above = [.. Enumerable.Reverse(roots[..place]).TakeWhile(IsPlain)];
        int[] below = [.. roots[(place + 1)..].TakeWhile(IsPlain)];
        bool totalsComeFirst = 2 * Found.Count(sum => sum.Parts[0] > sum.Line) > Found.Count;
        if (below.Length > 0 && (totalsComeFirst || above.Length == 0))
        {
            return below;
        }

        if (above.Length > 0)
        {
            return above;
        }

        // With no plain line on either side, it can only sum subtotals.
        return [.. roots.Where(other => other != line && !IsUnexplained(other))];

        bool IsPlain(int other) => lines[other].Wording != Wording.Total && !isSum.Contains(other);
    }

    /// <summary>Whether a line is first or last, and is the only one whose label says just that it is a total.</summary>
    private bool IsGrandTotal(int line) =>
        (line == 0 || line == lines.Count - 1) && IsBare(line) && Enumerable.Range(0, lines.Count).Count(IsBare) == 1;

    private bool IsBare(int line) =>
        lines[line].Wording == Wording.Total && lines[line].Labels.All(label => label.Length == 0 || TotalLabels.IsBare(label));

    /// <summary>A grand total that leaves out some lines is a wrong one, and no subtotal.</summary>
    private void RequireGrandTotalCoversAll()
    {
        int[] ends = [0, lines.Count - 1];
        foreach (int end in ends)
        {
            if (Found.Find(sum => sum.Line == end) is Sum partial && IsGrandTotal(end) && roots.Count > 1)
            {
                Found.Remove(partial);
                Declare(end, LikelyParts(end));
            }
        }
    }
}
