using Lindisc.Formats.Layouts;
using Lindisc.Formats.Text;
using Lindisc.Numbers;
using Lindisc.Sampling;

namespace Lindisc.Formats.Tables;

/// <summary>The sums that labels spell out, whatever the numbers are: those of a hierarchy, and of lines such as "North, Total".</summary>
internal static class LabelledSums
{
    // A line's pattern has one of these for each of its labels.
    private const char Wildcard = '*';
    private const char Fixed = '-';

    /// <summary>For each line, which of its labels stand for "any": a bare "Total", or a blank that follows a label.</summary>
    public static string[] Patterns(Axis axis, bool isLong)
    {
        bool[][] isWild = Array.ConvertAll(axis.Levels, level => level.Names.Select(IsWild).ToArray());
        string[] patterns = new string[axis.Count];
        string plain = new(Fixed, axis.Levels.Length);
        char[] pattern = new char[axis.Levels.Length];
        for (int line = 0; line < patterns.Length; line++)
        {
            for (int level = 0; level < pattern.Length; level++)
            {
                pattern[level] = isWild[level][axis.Levels[level].Codes[line]] ? Wildcard : Fixed;
            }

            // In a two-way table, a total with no other label sums its neighbours, and they need not be all lines.
            bool speaks = pattern.Contains(Wildcard) && pattern.Length > 1 && (isLong || pattern.Contains(Fixed));
            patterns[line] = speaks ? new string(pattern) : plain;
        }

        return patterns;

        static bool IsWild(string label) => label.Length == 0 || TotalLabels.IsBare(label);
    }

    public static bool HasWildcard(string pattern) => pattern.Contains(Wildcard);

    /// <summary>Each line with a wildcard, and the plain lines that have its other labels.</summary>
    /// <param name="axis">The lines.</param>
    /// <param name="patterns">Their patterns.</param>
    /// <param name="isPlain">Whether a line without a wildcard is known to be no total.</param>
    public static IEnumerable<(int Total, int[] Parts)> OfWildcards(Axis axis, string[] patterns, Func<int, bool> isPlain)
    {
        ILookup<string, int> byPattern = Enumerable.Range(0, axis.Count).ToLookup(line => patterns[line]);
        foreach (IGrouping<string, int> alike in byPattern.Where(alike => HasWildcard(alike.Key)))
        {
            int[] keys = new int[axis.Count];
            foreach (Categories level in axis.Levels.Where((_, index) => alike.Key[index] == Fixed))
            {
                keys = Categories.Combine(keys, level.Codes);
            }

            ILookup<int, int> parts = byPattern[new string(Fixed, alike.Key.Length)].Where(isPlain).ToLookup(line => keys[line]);
            foreach (int line in alike)
            {
                yield return (line, [.. parts[keys[line]]]);
            }
        }
    }

    /// <summary>
    /// Each code that has others below it in a hierarchy, with its line if it has one, and the lines of its lowest codes.
    /// </summary>
    /// <param name="hierarchy">The hierarchy.</param>
    /// <param name="codes">Each line's code. One that the hierarchy does not know must be a total, or blank.</param>
    /// <param name="error">Makes an error at a line.</param>
    public static List<(int? Total, int[] Parts)> OfHierarchy(
        CodeTree hierarchy, IReadOnlyList<string> codes, Func<int, string, InputException> error)
    {
        OrderedDictionary<string, int> lineOf = [];
        foreach ((int line, string code) in codes.Index())
        {
            string quoted = NumberParser.Quote(code);
            if (hierarchy.Knows(code) && !lineOf.TryAdd(Accents.Compose(code), line))
            {
                throw error(line, $"the code {quoted} stands twice, so the hierarchy {hierarchy.Name} cannot place it");
            }

            if (!hierarchy.Knows(code) && code.Length > 0 && !TotalLabels.Matches(code))
            {
                throw error(line, $"the code {quoted} is unknown to the hierarchy {hierarchy.Name}");
            }
        }

        HashSet<string> parents = [.. lineOf.Keys.SelectMany(hierarchy.Ancestors)];
        ILookup<string, int> linesBelow = lineOf.Keys.Where(code => !parents.Contains(code))
            .SelectMany(hierarchy.Ancestors, (leaf, ancestor) => (Leaf: leaf, Ancestor: ancestor))
            .ToLookup(pair => pair.Ancestor, pair => lineOf[pair.Leaf]);
        return [.. linesBelow.Select(group => (lineOf.TryGetValue(group.Key, out int line) ? line : (int?)null, group.ToArray()))];
    }
}
