using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Rounding.Walks;

namespace Lindisc.Rounding;

/// <summary>
/// The portfolio's first answer, by the quick methods. With very many columns, a flight also makes all but a few thousand of them
/// whole without moving any row. That leaves the searches a small problem with as much freedom as they can use.
/// </summary>
internal sealed class Opening
{
    private const int ShrinkFrom = 20_000, KeptFree = 4096;
    private const double MostFlightWork = 3e9;

    private readonly RoundingTask task;
    private readonly double[] fractions;

    public Opening(RoundingTask task, RoundOptions options, RandomSource random, Deadline deadline)
    {
        (this.task, fractions) = (task, task.W.Fractions);
        (X, Error) = (task.W.Nearest, task.Worst(task.NearestTotals).Error);
        if (options.Start is long[] start)
        {
            Offer(start);
        }

        if (task.Matrix.RowCount == 1)
        {
            Offer(OneRowRounding.Round(task));
        }

        int[] open = [.. Enumerable.Range(0, fractions.Length).Where(j => !task.W.IsWhole[j])];
        double m = task.Matrix.RowCount;
        if (Error <= task.RowBound || m * m * (open.Length + m) > MostFlightWork || m * fractions.Length > MostFlightWork / 10)
        {
            StartOfModel = X;
            return;
        }

        try
        {
            double[] w = [.. fractions];
            if (!options.KeepsColumnsFree && open.Length >= ShrinkFrom && m * 8 <= KeptFree)
            {
                random.Shuffle<int>(open);
                Array.ForEach(open[..KeptFree], j => w[j] = 0);
                RandomWalks.Fly(task.Matrix, w, random, options.Threads, deadline).Remaining();
                Array.ForEach(open[..KeptFree], j => w[j] = task.W.Fractions[j]);
                (fractions, FixesColumns) = ([.. w], true);
            }

            RandomWalks.Land(RandomWalks.Fly(task.Matrix, w, random, options.Threads, deadline), RandomWalks.Weights(task), deadline);
            long[] landed = RandomWalks.Whole(task, w);
            Offer(landed);
            StartOfModel = FixesColumns ? landed : X;
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            StartOfModel = X;
        }
    }

    public long[] X { get; private set; }

    /// <summary>Null if <see cref="X"/> breaks a hard rule.</summary>
    public Rational? Error { get; private set; }

    /// <summary>Whether the model leaves out choices that the question has.</summary>
    public bool FixesColumns { get; }

    /// <summary>A good x among those that the model allows.</summary>
    public long[] StartOfModel { get; }

    public RoundingModel CreateModel()
    {
        if (FixesColumns)
        {
            long[] landed = [.. task.W.Floors.Zip(fractions, (floor, fraction) => floor + (fraction >= 1 ? 1 : 0))];
            return new RoundingModel(
                task, landed, [.. Enumerable.Range(0, fractions.Length).Where(j => fractions[j] is > 0 and < 1)], fractions);
        }

        HashSet<int> forced =
            [.. task.Matrix.Rows.SelectMany((row, i) => row.Values.SumBits > ModelRow.SumBits ? Forced(row, task.Rules[i]) : [])];
        long[] fixedPart = [.. task.W.Floors.Select((floor, j) => forced.Contains(j) ? X[j] : floor)];
        return new RoundingModel(
            task, fixedPart, [.. Enumerable.Range(0, fractions.Length).Where(j => task.W.IsFree(j) && !forced.Contains(j))], fractions);
    }

    /// <summary>
    /// The columns that every x as good as the best shares with it, since no change of the smaller entries could make up for them. Left
    /// free, such an entry would take all the bits that the model has for its row.
    /// </summary>
    private IEnumerable<int> Forced(MatrixRow row, RowRule rule)
    {
        Rational? window = rule.Scale?.Sign == 0 || Error is null
            ? null
            : (rule.Most - rule.Least + ((2 * Error / rule.Scale) ?? 0)) * row.Values.Denominator;
        (int Column, BigInteger Size)[] entries = window is null ? []
            : [.. row.NonZero().Select(k => (Column: row.Column(k), BigInteger.Abs(row.Values.Numerator(k))))
                .Where(entry => task.W.IsFree(entry.Column))];
        BigInteger rest = entries.Aggregate(BigInteger.Zero, (sum, entry) => sum + entry.Size);
        return entries.OrderByDescending(entry => entry.Size).TakeWhile(entry => entry.Size - (rest -= entry.Size) > window)
            .Select(entry => entry.Column);
    }

    private void Offer(long[] x)
    {
        Rational? error = task.Worst(task.Totals(x)).Error;
        (X, Error) = error is null || error >= Error ? (X, Error) : (x, error);
    }
}
