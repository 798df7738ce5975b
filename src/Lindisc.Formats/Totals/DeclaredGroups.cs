using Lindisc.Formats.Layouts;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Totals;

/// <summary>A hierarchy, applied to the codes that a table has.</summary>
/// <param name="Sums">The lines whose codes have others below them, each with the leaves among those.</param>
/// <param name="Unlisted">The leaves below each code that has no line of its own.</param>
internal sealed record DeclaredGroups(List<Sum> Sums, List<int[]> Unlisted)
{
    /// <param name="hierarchy">The hierarchy.</param>
    /// <param name="codes">Each line's code.</param>
    /// <param name="error">Makes an error at a line.</param>
    public static DeclaredGroups Of(Hierarchy hierarchy, IReadOnlyList<string> codes, Func<int, string, InputException> error)
    {
        Dictionary<string, int> lineOf = LinesByCode(hierarchy, codes, error);
        HashSet<string> parents = [.. lineOf.Keys.SelectMany(hierarchy.Ancestors)];
        OrderedDictionary<string, List<int>> leavesBelow = [];
        foreach (string leaf in lineOf.Keys.Where(code => !parents.Contains(code)))
        {
            foreach (string ancestor in hierarchy.Ancestors(leaf))
            {
                leavesBelow.TryAdd(ancestor, []);
                leavesBelow[ancestor].Add(lineOf[leaf]);
            }
        }

        DeclaredGroups groups = new([], []);
        foreach ((string code, List<int> leaves) in leavesBelow)
        {
            if (lineOf.TryGetValue(code, out int line))
            {
                groups.Sums.Add(new Sum(line, [.. leaves], IsExact: true));
            }
            else
            {
                groups.Unlisted.Add([.. leaves]);
            }
        }

        return groups;
    }

    /// <summary>The line of each code that the hierarchy knows. Any other line must be a total, or have no code.</summary>
    private static Dictionary<string, int> LinesByCode(
        Hierarchy hierarchy, IReadOnlyList<string> codes, Func<int, string, InputException> error)
    {
        Dictionary<string, int> lineOf = [];
        foreach ((int line, string code) in codes.Index())
        {
            if (hierarchy.Knows(code))
            {
                bool isNew = lineOf.TryAdd(Accents.Compose(code), line);
                if (!isNew)
                {
                    string quoted = NumberParser.Quote(code);
                    throw error(line, $"the code {quoted} stands twice, so the hierarchy {hierarchy.Name} cannot place it");
                }
            }
            else if (code.Length > 0 && !TotalLabels.Matches(code))
            {
                throw error(line, $"the code {NumberParser.Quote(code)} is unknown to the hierarchy {hierarchy.Name}");
            }
        }

        return lineOf;
    }
}
