using Lindisc.Formats.Grids;

namespace Lindisc.Formats.Layouts;

/// <summary>What was taken as what, unasked, and why, for one summary; and the doubts, which get a note each.</summary>
internal sealed class Description(Grid grid)
{
    private readonly List<string> choices = [];
    private readonly List<string> doubts = [];
    private readonly List<string> overrides = [];
    private bool isRemarkable;

    /// <summary>Records that a place was taken as a part of the sheet.</summary>
    /// <param name="place">Such as "lines 1–2".</param>
    /// <param name="part">Such as "the header".</param>
    /// <param name="evidence">Some of its text, and the reason.</param>
    /// <param name="option">The option that overrides the choice, if there is one.</param>
    /// <param name="isExpected">Whether the choice alone is not worth a note, as a frame's plain header is not.</param>
    public void Took(string place, string part, string evidence, string? option = null, bool isExpected = false)
    {
        choices.Add($"took {place} as {part} ({evidence})");
        isRemarkable |= !isExpected;
        if (option is not null && !overrides.Contains(option))
        {
            overrides.Add(option);
        }
    }

    /// <summary>Records something that was passed over.</summary>
    public void Skipped(string what)
    {
        choices.Add($"skipped {what}");
        isRemarkable = true;
    }

    public void Doubt(string message) => doubts.Add(message);

    /// <summary>Gives the summary, unless the sheet is plain, and then the doubts.</summary>
    public void Announce(int rows, int columns)
    {
        if (isRemarkable)
        {
            string options = overrides.Count == 0 ? "" : $". To override, give {string.Join(" or ", overrides)}";
            grid.Source.Note($"read {Counted(rows, "row")} of {Counted(columns, "column")}; {string.Join("; ", choices)}{options}");
        }

        foreach (string doubt in doubts)
        {
            grid.Source.Note(doubt);
        }
    }

    public string Lines(int first, int last) => first == last ? $"line {grid.Line(first)}" : $"lines {grid.Line(first)}–{grid.Line(last)}";

    /// <summary>Names columns, which count from zero here and from one for the user.</summary>
    public static string Columns(int first, int last) => first == last ? $"column {first + 1}" : $"columns {first + 1}–{last + 1}";

    public static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
