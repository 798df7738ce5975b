namespace Lindisc.Tables.Sums;

/// <summary>What a line's label says about its being a total.</summary>
internal enum Wording
{
    Plain,

    /// <summary>Such as "All ages", which totals often have, and other lines too.</summary>
    Suggestive,

    /// <summary>Such as "Total North", but also "Total population", which may be the sum of nothing in the table.</summary>
    Total,

    /// <summary>Such as "Total" or "Subtotal" alone. The line is a sum, even if its numbers disagree.</summary>
    Promised,
}

/// <summary>What a line's label contributes to the evidence.</summary>
/// <param name="Wording">Whether it speaks of a total.</param>
/// <param name="Depth">Its level in the outline that indents or codes show, from 0 at the top.</param>
/// <param name="Group">Equal for the lines under one heading or outer label.</param>
internal readonly record struct LineHint(Wording Wording, int Depth, int Group = 0);

/// <summary>
/// One way to look at a table: as <i>lines</i> that may be sums of each other, with a figure in each of some <i>places</i>. If the lines
/// are the rows, the places are the columns. If the lines are the countries of a long table, the places are its years.
/// </summary>
/// <param name="figures">The table's numbers.</param>
/// <param name="hints">A hint for each line.</param>
/// <param name="places">The number of places.</param>
/// <param name="cellOf">The cell of a line and a place, or <see cref="NoCell"/>.</param>
internal sealed class Side(Figures figures, LineHint[] hints, int places, Func<int, int, int> cellOf)
{
    public const int NoCell = -1;

    public Figures Figures => figures;

    public LineHint[] Hints => hints;

    public int LineCount => hints.Length;

    public int PlaceCount => places;

    /// <summary>Whether the lines are a table's own rows or columns, of which the first or the last is often the total.</summary>
    public bool EndsAreLikelyTotals { get; init; }

    /// <summary>Whether the user has said that there are totals, so that such an end may be off by rounding.</summary>
    public bool EndsArePromised { get; init; }

    /// <summary>
    /// The lines that have a figure other than 0. The others add nothing to any sum, and rounding leaves them as they are.
    /// </summary>
    public int[] FilledLines => field ??= [.. Enumerable.Range(0, LineCount).Where(line => IsFilled(line))];

    /// <summary>The line that is promised to be a total, if there is just one.</summary>
    public int? SolePromise { get; } = hints.Count(IsPromised) == 1 ? Array.FindIndex(hints, IsPromised) : null;

    /// <summary>What it costs to pick a line as a total, and a direction for its parts.</summary>
    public double BitsToChooseALine => Math.Log2(2 * FilledLines.Length);

    /// <summary>The cell of a line and a place, whether or not it holds a figure.</summary>
    public int Cell(int line, int place) => cellOf(line, place);

    /// <summary>The same, but <see cref="NoCell"/> if it holds none.</summary>
    public int Figure(int line, int place)
    {
        int cell = cellOf(line, place);
        return cell != NoCell && figures.Has(cell) ? cell : NoCell;
    }

    public double Value(int line, int place) => cellOf(line, place) is int cell and not NoCell ? figures[cell] : 0;

    public bool IsLabelledTotal(int line) => hints[line].Wording >= Wording.Total;

    private static bool IsPromised(LineHint hint) => hint.Wording == Wording.Promised;

    private bool IsFilled(int line)
    {
        for (int place = 0; place < places; place++)
        {
            if (Value(line, place) != 0)
            {
                return true;
            }
        }

        // Gains and losses may sum to a total of 0.
        return figures.HasNegatives && IsLabelledTotal(line);
    }
}
