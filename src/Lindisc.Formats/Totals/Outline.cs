using System.Diagnostics;
using Lindisc.Formats.Layouts;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Totals;

/// <summary>Which of a table's lines are leaves, and which leaves each of the others sums.</summary>
internal sealed class Outline
{
    private readonly IReadOnlyList<Line> lines;
    private readonly int[][] leavesOf;

    /// <param name="source">The table's file.</param>
    /// <param name="lines">The lines.</param>
    /// <param name="sums">Those that are sums, each after any of its parts.</param>
    public Outline(Source source, IReadOnlyList<Line> lines, IReadOnlyList<Sum> sums)
    {
        this.lines = lines;
        Sums = sums;
        Leaves = [.. Enumerable.Range(0, lines.Count).Except(sums.Select(sum => sum.Line))];
        leavesOf = new int[lines.Count][];
        for (int leaf = 0; leaf < Leaves.Length; leaf++)
        {
            leavesOf[Leaves[leaf]] = [leaf];
        }

        long entries = 0;
        foreach (Sum sum in sums)
        {
            Debug.Assert(sum.Parts.All(part => leavesOf[part] is not null), "A sum comes after its parts.");
            leavesOf[sum.Line] = [.. sum.Parts.SelectMany(part => leavesOf[part])];
            entries += leavesOf[sum.Line].Length;
            if (entries > Limits.MarginEntries)
            {
                throw source.Error($"the lines lie in more subtotals in all than the limit of {Limits.MarginEntries:N0}");
            }
        }
    }

    public IReadOnlyList<Sum> Sums { get; }

    /// <summary>The lines that are no sums.</summary>
    public int[] Leaves { get; }

    /// <summary>The leaves of each sum, and then those of some more groups of lines.</summary>
    public IEnumerable<int[]> GroupsWith(IEnumerable<int[]> more)
    {
        IEnumerable<int[]> ofSums = Sums.Select(sum => leavesOf[sum.Line]);
        return ofSums.Concat(more.Select(group => group.SelectMany(LeavesOf).ToArray()));
    }

    /// <summary>The leaves that a line stands for, as places in <see cref="Leaves"/>.</summary>
    public int[] LeavesOf(int line) => leavesOf[line];

    public bool IsGrandTotal(int line) => leavesOf[line].Length == Leaves.Length && Array.BinarySearch(Leaves, line) < 0;

    /// <summary>Adds what was found to the summary.</summary>
    /// <param name="description">The summary.</param>
    /// <param name="place">Names some lines, such as "lines 5, 9".</param>
    /// <param name="arePromised">Whether the user has said that there are totals.</param>
    public void Describe(Description description, Func<int[], string> place, bool arePromised)
    {
        Sum[] inOrder = [.. Sums.OrderBy(sum => sum.Line)];
        Sum[] subtotals = Array.FindAll(inOrder, sum => !IsGrandTotal(sum.Line));
        Sum[] totals = Array.FindAll(inOrder, sum => IsGrandTotal(sum.Line));
        if (subtotals.Length > 0)
        {
            Took(subtotals, $"subtotals, in {Description.Counted(Levels(), "level")}", arePromised && AreLabelled(subtotals));
        }

        if (totals.Length > 0)
        {
            Took(totals, "totals", arePromised);
        }

        void Took(Sum[] some, string role, bool isExpected) =>
            description.Took(place(Array.ConvertAll(some, sum => sum.Line)), role, Evidence(some), "--totals no", isExpected);
    }

    private bool AreLabelled(Sum[] some) => some.All(sum => lines[sum.Line].Wording == Wording.Total);

    /// <summary>The first few names of some sums, and why they were taken as sums.</summary>
    private string Evidence(Sum[] some)
    {
        string reason = AreLabelled(some) ? "by label and arithmetic" : "by arithmetic";
        if (!some.All(sum => sum.IsExact))
        {
            reason += ", up to rounding";
        }

        string[] names = [.. some.Select(sum => string.Join(' ', lines[sum.Line].Labels).Trim()).Where(name => name.Length > 0)];
        return names.Length > 0 ? $"{Names.List(names, most: 3)}; {reason}" : reason;
    }

    /// <summary>The most subtotals that one leaf lies in.</summary>
    private int Levels()
    {
        int[] depths = new int[Leaves.Length];
        foreach (int leaf in Sums.Where(sum => !IsGrandTotal(sum.Line)).SelectMany(sum => leavesOf[sum.Line]))
        {
            depths[leaf]++;
        }

        return depths.Max();
    }
}
