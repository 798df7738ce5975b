using Lindisc.Formats.Layouts;
using Lindisc.Tables.Sums;

namespace Lindisc.Formats.Tables;

/// <summary>Turns labels into evidence for sums. They never make a sum by themselves, except for a bare "Total".</summary>
internal static class LabelHints
{
    /// <summary>Longer labels are names, and a name that begins another says nothing.</summary>
    private const int LongestCode = 12;

    private static readonly string[] OfWhich = ["of which", "o/w", "including", "incl.", "darunter", "dar.", "dont ", "waarvan", "di cui"];

    /// <param name="names">Each line's label.</param>
    /// <param name="indents">How far each is set in.</param>
    public static LineHint[] Of(IReadOnlyList<string> names, int[]? indents = null)
    {
        HashSet<string>.AlternateLookup<ReadOnlySpan<char>> codes = names.ToHashSet().GetAlternateLookup<ReadOnlySpan<char>>();
        bool isIndented = indents is not null && indents.Distinct().Skip(1).Any();
        LineHint[] hints = new LineHint[names.Count];
        for (int line = 0; line < hints.Length; line++)
        {
            string name = names[line];
            int depth = isIndented ? indents![line] : CodesAbove(name, codes);
            bool isOfWhich = Array.Exists(OfWhich, opening => name.StartsWith(opening, StringComparison.OrdinalIgnoreCase));
            hints[line] = new LineHint(WordingOf(name), isOfWhich ? depth + 1 : depth);
        }

        return hints;
    }

    public static Wording WordingOf(string name)
    {
        if (TotalLabels.Matches(name))
        {
            return TotalLabels.IsBare(name) ? Wording.Promised : Wording.Total;
        }

        return TotalLabels.Suggests(name) ? Wording.Suggestive : Wording.Plain;
    }

    /// <summary>How many other labels a code begins with, as A1x does with A and A1.</summary>
    private static int CodesAbove(string name, HashSet<string>.AlternateLookup<ReadOnlySpan<char>> codes)
    {
        int count = 0;
        for (int length = 1; length < name.Length && name.Length <= LongestCode && !name.Contains(' '); length++)
        {
            count += codes.Contains(name.AsSpan(0, length)) ? 1 : 0;
        }

        return count;
    }
}
