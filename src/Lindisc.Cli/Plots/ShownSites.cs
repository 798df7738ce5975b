namespace Lindisc.Cli.Plots;

/// <summary>
/// Sites to draw. Each is an exact subset sum of the columns. They are built a column at a time, and thinned whenever there are too many,
/// after which the list no longer counts as complete.
/// </summary>
internal sealed record ShownSites(Spot[] Spots, bool IsComplete)
{
    private const int MostInWhole = 1100, MostInCloseUp = 300, MostSteps = 64, MostFlips = 32, BeamWidth = 3000;

    /// <summary>Whether there may be more sites than a panel shows.</summary>
    public static bool MayBeThinned(Spot[] columns) => Math.Pow(2, columns.Length) > MostInWhole;

    /// <summary>Sites from all over a panel. When there are too many, each cell of a grid keeps one.</summary>
    public static ShownSites Across(Spot[] columns, Panel panel, bool isLine)
    {
        columns = [.. columns.Where(column => column != default)];
        bool isComplete = columns.Length <= MostSteps;
        IEnumerable<Spot> steps = isComplete ? columns : columns
            .OrderBy(column => Math.Atan2(column.Y.ToDouble(), column.X.ToDouble()))
            .Chunk((columns.Length / MostSteps) + 1).Select(Spot.Sum);
        double cell = (panel.X.At(panel.X.High) - panel.X.At(panel.X.Low)) / (isLine ? MostInWhole : Math.Sqrt(MostInWhole));
        Spot[] sums = [default];
        foreach (Spot step in steps.OrderBy(step => step.Size))
        {
            sums = Extended(sums, step);
            if (sums.Length > MostInWhole)
            {
                isComplete = false;
                sums = [.. sums.DistinctBy(sum => (Math.Floor(panel.X.At(sum.X) / cell), Math.Floor(panel.Y.At(sum.Y) / cell)))];
            }
        }

        return new(sums, isComplete);
    }

    /// <summary>
    /// The sites in a close-up of Aw. They are reached from a rounding x of w by flipping entries, the largest column first, and a sum
    /// is dropped once the remaining flips cannot bring it into the panel. Of many columns, only the small ones are flipped.
    /// </summary>
    public static ShownSites Near(Spot[] columns, IReadOnlyList<Rational> w, IReadOnlyList<long> x, Panel panel)
    {
        int[] used = [.. Enumerable.Range(0, columns.Length).Where(k => columns[k] != default)];
        int[] flipped = [.. used.OrderBy(k => columns[k].Size).Take(MostFlips).Reverse()];
        bool isComplete = flipped.Length == used.Length;
        Spot rounded = Spot.Sum(used.Where(k => x[k] == 1).Select(k => columns[k]));
        Spot low = new(panel.X.Low, panel.Y.Low), high = new(panel.X.High, panel.Y.High);
        Spot[] flips = [.. flipped.Select(k => (1 - (2 * x[k])) * columns[k])], sums = [rounded];
        for (int k = 0; k < flips.Length; k++)
        {
            Spot least = low - Spot.Sum(flips.Skip(k + 1).Select(flip => Spot.Max(flip, default)));
            Spot most = high - Spot.Sum(flips.Skip(k + 1).Select(flip => Spot.Min(flip, default)));
            sums = [.. Extended(sums, flips[k]).Where(sum => least.X <= sum.X && sum.X <= most.X && least.Y <= sum.Y && sum.Y <= most.Y)];
            int room = k == flips.Length - 1 ? MostInCloseUp : BeamWidth;
            if (sums.Length > room)
            {
                Spot aim = (new Rational(1, 2) * (low + high)) - Spot.Sum(flipped.Skip(k + 1).Select(j => (w[j] - x[j]) * columns[j]));
                (sums, isComplete) = ([.. sums.OrderBy(sum => (sum - aim).Size).Take(room)], false);
            }
        }

        return new([.. sums.Append(rounded).Distinct().Where(panel.Holds)], isComplete);
    }

    private static Spot[] Extended(Spot[] sums, Spot step) => [.. sums.Union(sums.Select(sum => sum + step))];
}
