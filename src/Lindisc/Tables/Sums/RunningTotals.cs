namespace Lindisc.Tables.Sums;

/// <summary>
/// Finds lines that cumulate a line next to them, as "cumulative frequency" does: each figure is the one before plus one more.
/// </summary>
internal static class RunningTotals
{
    /// <summary>A column of percentages may stand between the two.</summary>
    private const int FarthestLine = 3;

    /// <summary>A pair of lines is tried in all places only if it agrees in one of the first few.</summary>
    private const int FirstPlaces = 4;

    // The three lines of the view in which a running total is a sum like any other.
    private const int Total = 0;
    private const int TotalBefore = 1;
    private const int Step = 2;

    /// <summary>Each running total, as a sum in a view of its own.</summary>
    public static IEnumerable<(Side View, LineSum Sum)> Find(Side side)
    {
        int[] lines = side.PlaceCount > 2 ? side.FilledLines : [];
        for (int k = 0; k < lines.Length; k++)
        {
            foreach (int step in lines[Math.Max(0, k - FarthestLine)..k].Where(step => AgreesAtFirst(side, lines[k], step)))
            {
                Side view = View(side, lines[k], step);
                LineSum sum = new(view, Total, [TotalBefore, Step], []);
                double score = sum.Support.Bits - Math.Log2(FarthestLine * lines.Length);
                if (sum.Support is { HasSeveralParts: true, HoldsInHalf: true } && score >= LineSum.FirmBits / 2)
                {
                    yield return (view, sum with { Score = score, Standing = score >= LineSum.FirmBits ? Standing.Firm : Standing.Weak });
                }
            }
        }
    }

    private static bool AgreesAtFirst(Side side, int total, int step)
    {
        for (int place = 1; place < Math.Min(side.PlaceCount, FirstPlaces); place++)
        {
            double miss = side.Value(total, place) - side.Value(total, place - 1) - side.Value(step, place);
            if (side.Figure(total, place) is int cell and not Side.NoCell && Math.Abs(miss) <= (2 * side.Figures.Unit(cell)) + Tally.Noise)
            {
                return true;
            }
        }

        return false;
    }

    private static Side View(Side side, int total, int step) =>
        new(side.Figures, new LineHint[3], side.PlaceCount, (line, place) => line switch
        {
            Total => side.Cell(total, place),
            TotalBefore => place > 0 ? side.Cell(total, place - 1) : Side.NoCell,
            _ => side.Cell(step, place),
        });
}
