using Lindisc.Numbers;

namespace Lindisc.Rounding.Engines;

/// <summary>
/// Exact, for up to about 45 columns. It puts all sums of one half of the columns in a k-d tree, and for each sum of the other half
/// lists those that would beat the best error. When the last sum is done, that error is proven least.
/// </summary>
internal sealed class MeetInTheMiddle(RoundingModel model) : Engine
{
    private const int MostColumns = 46, MostStoredNumbers = 1 << 23, MostAtOnce = 16;

    private readonly int width = Integers.RoundUp(model.Rows.Length, Vector<double>.Count);
    private readonly bool[] z = new bool[model.Columns.Length];
    private readonly double[] sums = new double[model.Rows.Length];
    private BoxTree? tree;
    private double saved;
    private long done;

    private int Stored => Math.Min(z.Length / 2, int.Log2(Math.Max(1, MostStoredNumbers / width)));

    public static bool Suits(RoundingModel model) => model.Columns.Length <= MostColumns;

    public override void Work(Turn turn)
    {
        // The tree is built once the turns so far have paid for it.
        saved += turn.Left;
        if (tree is null && saved < (200.0 + (4 * width)) * (1 << Stored))
        {
            return;
        }

        tree ??= Build();
        (double Least, double Most)[] windows = Windows(turn);
        (double[] least, double[] most) = (new double[width], new double[width]);
        List<int> found = [];
        for (int limit = MostAtOnce; turn.Spend(10 + sums.Length);)
        {
            for (int i = 0; i < sums.Length; i++)
            {
                (least[i], most[i]) = (windows[i].Least - sums[i], windows[i].Most - sums[i]);
            }

            found.Clear();
            turn.Spend(5.0 * tree.Find(least, most, found, limit));
            bool improved = false;
            foreach (int half in found)
            {
                improved |= Offer(half, turn);
            }

            windows = improved ? Windows(turn) : windows;
            if (found.Count >= limit)
            {
                limit = improved ? limit : 2 * limit;
            }
            else if (!Advance())
            {
                turn.Refute(turn.Best.Error);
            }
        }
    }

    private (double, double)[] Windows(Turn turn) => Array.ConvertAll(model.Rows, row => row.SafeWindow(turn.Best.Error));

    private bool Offer(int half, Turn turn)
    {
        for (int j = 0; j < Stored; j++)
        {
            z[j] = ((half >> j) & 1) == 1;
        }

        return turn.Offer(z);
    }

    /// <summary>The next sum of the other half, in Gray code. False after the last.</summary>
    private bool Advance()
    {
        int column = Stored + BitOperations.TrailingZeroCount(done + 1);
        if (column < z.Length)
        {
            (done, z[column]) = (done + 1, !z[column]);
            foreach ((int i, double coefficient) in model.Columns[column])
            {
                sums[i] += z[column] ? coefficient : -coefficient;
            }
        }

        return column < z.Length;
    }

    private BoxTree Build()
    {
        double[] points = new double[width << Stored], weights = new double[width];
        for (int half = 1; half < 1 << Stored; half++)
        {
            points.AsSpan((half & (half - 1)) * width, width).CopyTo(points.AsSpan(half * width));
            foreach ((int i, double coefficient) in model.Columns[BitOperations.TrailingZeroCount(half)])
            {
                points[(half * width) + i] += coefficient;
            }
        }

        model.Rows.Select(row => Math.Min(row.Weight, 1e100)).ToArray().CopyTo(weights, 0);
        return new BoxTree(points, 1 << Stored, weights);
    }
}
