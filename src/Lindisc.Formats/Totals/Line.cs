using Lindisc.Formats.Layouts;

namespace Lindisc.Formats.Totals;

/// <summary>What a line's labels say of it.</summary>
internal enum Wording
{
    Plain,

    /// <summary>Such as "All ages", which counts only if the numbers agree.</summary>
    Suggestive,

    /// <summary>Such as "North subtotal", whose numbers must agree.</summary>
    Total,
}

/// <summary>A row or a column of a two-way table, or one label of a long table's dimension: whatever may be the sum of others.</summary>
/// <param name="Labels">Its labels, from the outermost. A blank that continues the label above has been filled in.</param>
/// <param name="Cells">The indices of its numbers.</param>
/// <param name="Indent">How far its label is set in.</param>
internal sealed record Line(string[] Labels, int[] Cells, int Indent = 0)
{
    public Wording Wording { get; } = WordingOf(Labels);

    /// <summary>The innermost label.</summary>
    public string Name => Labels.LastOrDefault(label => label.Length > 0) ?? "";

    /// <summary>Whether this line's label stands above another's, as "A" does above "A1", or "North" above an indented town.</summary>
    public bool Heads(Line other)
    {
        // "Total" begins "Total North" too, but neither is a code.
        bool headsByCode = other.Wording != Wording.Total && IsParentCode(Name, other.Name);
        return other.Indent > Indent || headsByCode || StandsOutInCapitals(Name, other.Name);
    }

    private static Wording WordingOf(string[] labels)
    {
        if (labels.Any(TotalLabels.Matches))
        {
            return Wording.Total;
        }

        bool lacksInnermost = labels is [.., ""];
        return lacksInnermost || labels.Any(TotalLabels.Suggests) ? Wording.Suggestive : Wording.Plain;
    }

    private static bool IsParentCode(string code, string other)
    {
        // Codes of one length are padded with zeros, so that 1200 heads 1210.
        bool isPadded = code.Length > 1 && code.Length == other.Length && code.All(char.IsAsciiDigit);
        string stem = isPadded ? code.TrimEnd('0') : code;
        return stem.Length > 0 && other.Length > stem.Length && other != code && other.StartsWith(stem, StringComparison.Ordinal);
    }

    private static bool StandsOutInCapitals(string name, string other)
    {
        // One or two capitals may be a mere code or abbreviation.
        const int LeastCapitals = 3;
        bool isInCapitals = name.Count(char.IsUpper) >= LeastCapitals && !name.Any(char.IsLower);
        return isInCapitals && other.Any(char.IsLower);
    }
}
