using Lindisc.Formats.Layouts;

namespace Lindisc.Formats.Totals;

/// <summary>
/// Reads lines with several labels, such as "North, Total" or "Total, men". There "Total" is a <i>wildcard</i>: the line should be the
/// sum of those that have the same other labels.
/// </summary>
internal static class NestedLabels
{
    // A line's pattern has one of these for each of its labels.
    private const char Wildcard = '*';
    private const char Fixed = '-';

    /// <summary>The sums that the labels promise among some lines. Their numbers are not looked at.</summary>
    public static List<ExpectedSum> ExpectedSums(IReadOnlyList<Line> lines, List<int> candidates)
    {
        List<int> suspects = candidates.FindAll(line => lines[line].Wording != Wording.Plain && lines[line].Labels.Length > 1);
        if (suspects.Count == 0)
        {
            return [];
        }

        HashSet<string> wildcards = Wildcards(suspects.SelectMany(line => lines[line].Labels));
        List<int> leaves = candidates.FindAll(line => !lines[line].Labels.Any(wildcards.Contains));
        List<ExpectedSum> expected = [];
        foreach (IGrouping<string, int> alike in suspects.GroupBy(line => Pattern(lines[line], wildcards)))
        {
            string pattern = alike.Key;
            if (!pattern.Contains(Wildcard) || !pattern.Contains(Fixed))
            {
                continue;
            }

            ILookup<string, int> leavesByLabels = leaves.ToLookup(leaf => FixedLabels(lines[leaf], pattern));
            foreach (int line in alike)
            {
                int[] parts = [.. leavesByLabels[FixedLabels(lines[line], pattern)]];
                if (parts.Length > 0)
                {
                    expected.Add(new ExpectedSum(line, parts));
                }
            }
        }

        return expected;
    }

    /// <summary>A label that only suggests a total must recur to count. "All Saints", the name of a place, stands once.</summary>
    private static HashSet<string> Wildcards(IEnumerable<string> labels)
    {
        HashSet<string> wildcards = [];
        foreach ((string label, int count) in labels.CountBy(label => label))
        {
            if (label.Length == 0 || TotalLabels.Matches(label) || (count > 1 && TotalLabels.Suggests(label)))
            {
                wildcards.Add(label);
            }
        }

        return wildcards;
    }

    private static string Pattern(Line line, HashSet<string> wildcards) =>
        string.Concat(line.Labels.Select(label => wildcards.Contains(label) ? Wildcard : Fixed));

    private static string FixedLabels(Line line, string pattern) =>
        string.Join('\n', line.Labels.Where((_, level) => pattern[level] == Fixed));
}
