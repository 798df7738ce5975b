namespace Lindisc.Tables.Sums;

/// <summary>
/// Proposes the lines that equal one other line, or the sum of two, however far apart they stand. That is how "both sexes" relates to the
/// men and the women a hundred rows further down. With the lines sorted by one place, it takes quadratic time.
/// </summary>
internal static class PairScan
{
    /// <summary>A scan takes a few milliseconds at this size.</summary>
    public const int MostLines = 2000;

    private const double MostComparisons = 2e7;

    /// <summary>Each relation as its total and its parts.</summary>
    /// <param name="side">The lines.</param>
    /// <param name="places">The places in which a relation must hold.</param>
    public static IEnumerable<(int Total, int[] Parts)> Propose(Side side, int[] places)
    {
        int[] lines = [.. side.FilledLines.Where(line => side.Value(line, places[0]) != 0).OrderBy(line => side.Value(line, places[0]))];
        double[][] values = Array.ConvertAll(places, place => Array.ConvertAll(lines, line => side.Value(line, place)));
        double[] slacks = Array.ConvertAll(places, place => Slack(side, lines, place));

        // The first part runs from −1, which stands for none.
        for (int first = -1; first < lines.Length; first++)
        {
            int from = 0;
            for (int second = first + 1; second < lines.Length; second++)
            {
                double sum = Sum(0, first, second);
                while (from < lines.Length && values[0][from] < sum - slacks[0])
                {
                    from++;
                }

                for (int total = from; total < lines.Length && values[0][total] <= sum + slacks[0]; total++)
                {
                    if (total != first && total != second && Agrees(total, first, second))
                    {
                        yield return (lines[total], first < 0 ? [lines[second]] : [lines[first], lines[second]]);
                    }
                }
            }
        }

        double Sum(int place, int first, int second) => (first < 0 ? 0 : values[place][first]) + values[place][second];

        bool Agrees(int total, int first, int second)
        {
            int place = 1;
            while (place < places.Length && Math.Abs(Sum(place, first, second) - values[place][total]) <= slacks[place])
            {
                place++;
            }

            return place == places.Length;
        }
    }

    /// <summary>Half a unit for each of three figures, and the noise of doubles on a scale on which no figure is above 1.</summary>
    private static double Slack(Side side, int[] lines, int place)
    {
        IEnumerable<int> cells = lines.Where(line => side.Value(line, place) != 0).Select(line => side.Cell(line, place));
        return (1.5 * cells.Select(side.Figures.Unit).DefaultIfEmpty().Max()) + Tally.Noise;
    }

    /// <summary>
    /// Whether the places tell so many lines apart that few of the triples agree by chance. Otherwise a scan would take cubic time, and
    /// propose nothing that could be believed.
    /// </summary>
    public static bool IsWorthwhile(Side side, int[] places)
    {
        double[] spreads = Array.ConvertAll(places, place =>
        {
            double[] sizes = [.. side.FilledLines.Select(line => Math.Abs(side.Value(line, place))).Order()];
            return 1 + (sizes[sizes.Length / 2] / Slack(side, side.FilledLines, place));
        });
        double lines = side.FilledLines.Length;
        return spreads.Sum(Math.Log2) > 2 * Math.Log2(lines) && lines * lines * lines / spreads[0] < MostComparisons;
    }
}
