using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Rounding.Model;

/// <summary>One question of rounding, with what is known about it exactly before any search.</summary>
internal sealed class RoundingTask
{
    /// <summary>A smaller matrix is not worth starting threads for.</summary>
    private const int LeastEntriesForThreads = 200_000;

    private readonly int threads;

    /// <exception cref="InfeasibleException">One hard row cannot be met, whatever the others do.</exception>
    public RoundingTask(Matrix matrix, WeightVector w, IReadOnlyList<RowRule>? rules, int threads)
    {
        Matrix = matrix;
        W = w;
        this.threads = threads;

        Rational[][] totals =
            ExactProducts.Of(matrix, threads, w.Exact, RationalVector.Over(w.Nearest, 1), RationalVector.Over(w.Floors, 1));
        Targets = totals[0];
        NearestTotals = totals[1];
        Rational[] floorTotals = totals[2];

        RowRule plain = RowRule.Scaled(1);
        Rules = [.. Targets.Select((target, i) => (rules?[i] ?? plain).At(target))];

        ErrorBound[] leastErrors = new ErrorBound[matrix.RowCount];
        int rowThreads = matrix.StoredCount < LeastEntriesForThreads ? 1 : threads;
        Parallelism.For(matrix.RowCount, rowThreads, i => leastErrors[i] = LeastErrorOfRow(i, floorTotals[i]));
        int hopeless = Array.FindIndex(leastErrors, error => error.IsInfinite);
        if (hopeless >= 0)
        {
            throw new InfeasibleException(true, $"no rounding can keep the rule of row {hopeless + 1}");
        }

        RowBounds = Array.ConvertAll(leastErrors, error => error.Value);
        RowBound = RowBounds.Max();
    }

    public Matrix Matrix { get; }

    public WeightVector W { get; }

    /// <summary>The rules, with their limits filled in.</summary>
    public RowRule[] Rules { get; }

    public Rational[] Targets { get; }

    public Rational[] NearestTotals { get; }

    /// <summary>For each row, an error that it cannot get below, whatever the others do.</summary>
    public Rational[] RowBounds { get; }

    /// <summary>The best lower bound that a single row gives.</summary>
    public Rational RowBound { get; }

    public Rational[] Totals(long[] x) => ExactProducts.Of(Matrix, threads, RationalVector.Over(x, 1))[0];

    /// <summary>The largest error and its first row.</summary>
    public RowError Worst(Rational[] totals)
    {
        RowError worst = new(0, ErrorBound.Zero);
        for (int i = 0; i < totals.Length && worst.Error.IsFinite; i++)
        {
            ErrorBound error = Rules[i].Error(totals[i]);
            if (error > worst.Error)
            {
                worst = new RowError(i, error);
            }
        }

        return worst;
    }

    /// <summary>A row's totals are that of the floors plus multiples of the common factor of its free entries.</summary>
    private ErrorBound LeastErrorOfRow(int i, Rational floorTotal)
    {
        Rational step = Matrix.Rows[i].CommonFactor(W.KeepWhole ? W.IsWhole : null);
        if (step.Sign == 0)
        {
            return Rules[i].Error(floorTotal);
        }

        return Rules[i].InSteps(floorTotal, step).LeastErrorOfWhole();
    }

    public readonly record struct RowError(int Row, ErrorBound Error);
}
