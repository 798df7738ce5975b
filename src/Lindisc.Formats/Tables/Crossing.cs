using Lindisc.Sampling;
using Lindisc.Tables.Sums;

namespace Lindisc.Formats.Tables;

/// <summary>
/// One level of an axis's labels, crossed with the others. If rows are labelled by port and by catch, the ports are compared with each
/// other, for every catch and every column at once. That finds a block of rows that is the sum of other blocks, and a long table's sums.
/// </summary>
internal sealed class Crossing
{
    private readonly Axis axis;

    /// <summary>The line that has a label and a combination of the other labels, which is called its key.</summary>
    private readonly Dictionary<(int Label, int Key), int> lines = [];

    public Crossing(Axis axis, Categories level)
    {
        this.axis = axis;
        Level = level;

        // A level that follows from this one, as the region does from the town, would give each label keys of its own.
        int[] keys = new int[axis.Count];
        foreach (Categories other in axis.AllLevels.Where(other => !FollowsFromLevel(other)))
        {
            keys = Categories.Combine(keys, other.Codes);
        }

        KeyCount = keys.Max() + 1;
        for (int line = 0; line < axis.Count; line++)
        {
            // Of two lines with the same labels throughout, only the first is compared.
            lines.TryAdd((level.Codes[line], keys[line]), line);
        }
    }

    public Categories Level { get; }

    public int KeyCount { get; }

    /// <summary>How many combinations of a label and a key there could be.</summary>
    public long Combinations => (long)Level.Names.Count * KeyCount;

    /// <summary>Whether there are several labels and several keys, and at least a third of their combinations occur.</summary>
    public bool IsCrossed => KeyCount > 1 && Level.Names.Count > 1 && Combinations <= 3L * lines.Count && lines.Count > KeyCount;

    /// <summary>The labels as lines. A label's "Total" is only evidence here: <see cref="LabelledSums"/> knows what it must sum.</summary>
    public Side ToSide(Figures figures)
    {
        LineHint[] hints = Array.ConvertAll(
            LabelHints.Of(Level.Names), hint => hint.Wording == Wording.Promised ? hint with { Wording = Wording.Total } : hint);
        return new Side(figures, hints, KeyCount * axis.Across, CellOf);

        int CellOf(int label, int place) =>
            lines.TryGetValue((label, place / axis.Across), out int line) ? axis.Cell(line, place % axis.Across) : Side.NoCell;
    }

    private bool FollowsFromLevel(Categories other)
    {
        int?[] codeOf = new int?[Level.Names.Count];
        return Enumerable.Range(0, axis.Count).All(line => (codeOf[Level.Codes[line]] ??= other.Codes[line]) == other.Codes[line]);
    }
}
