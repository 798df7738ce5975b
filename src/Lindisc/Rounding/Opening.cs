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

    public Opening(RoundingTask task, long[]? start, RandomSource random, int threads, Deadline deadline)
    {
        (this.task, fractions) = (task, task.W.Fractions);
        (X, Error) = (task.W.Nearest, task.Worst(task.NearestTotals).Error);
        if (start is not null)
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
            if (open.Length >= ShrinkFrom && m * 8 <= KeptFree)
            {
                random.Shuffle<int>(open);
                Array.ForEach(open[..KeptFree], j => w[j] = 0);
                RandomWalks.Fly(task.Matrix, w, random, threads, deadline).Remaining();
                Array.ForEach(open[..KeptFree], j => w[j] = task.W.Fractions[j]);
                (fractions, FixesColumns) = ([.. w], true);
            }

            RandomWalks.Land(RandomWalks.Fly(task.Matrix, w, random, threads, deadline), RandomWalks.Weights(task), deadline);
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
        int[] free = [.. Enumerable.Range(0, fractions.Length).Where(j => FixesColumns ? fractions[j] is > 0 and < 1 : task.W.IsFree(j))];
        long[] fixedPart = FixesColumns ? [.. task.W.Floors.Zip(fractions, (floor, fraction) => floor + (fraction >= 1 ? 1 : 0))] : task.W.Floors;
        return new RoundingModel(task, fixedPart, free, fractions);
    }

    private void Offer(long[] x)
    {
        Rational? error = task.Worst(task.Totals(x)).Error;
        (X, Error) = error is null || error >= Error ? (X, Error) : (x, error);
    }
}
