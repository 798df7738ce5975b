using Lindisc.Covering;
using Lindisc.Covering.Sites;
using Lindisc.Matrices;

namespace Lindisc.Rounding.Engines;

/// <summary>Exact for entries of any size: asks <see cref="ColumnSearch"/> for a z that beats the best, until there is none.</summary>
internal sealed class BranchAndBound(RoundingModel model) : Engine
{
    private const int MostEntries = 20_000;

    private IntegerMatrix? matrix;

    public static bool Suits(RoundingModel model) => (long)model.Rows.Length * model.Columns.Length <= MostEntries;

    public override void Work(Turn turn)
    {
        matrix ??= new IntegerMatrix(Array.ConvertAll(model.Rows, Dense), 1);
        double entries = (double)matrix.RowCount * matrix.ColumnCount, pivots = 1 + (matrix.ColumnCount / 100.0);
        double workPerNode = 150 + (((matrix.SumBits > 90 ? 30 + (matrix.SumBits / 20.0) : 1) + (2 * pivots)) * entries);
        while (turn.Spend(((150 + (matrix.SumBits * matrix.SumBits / 2000.0)) * entries) + model.EvaluationWork))
        {
            (BigInteger Least, BigInteger Most)[] windows = Array.ConvertAll(model.Rows, row => row.ExactWindow(turn.Best.Error));
            IntegerBox box = new(Array.ConvertAll(windows, window => window.Least), Array.ConvertAll(windows, window => window.Most));
            if (ColumnSearch.Find(matrix, box, null, () => turn.Spend(workPerNode)) is bool[] z)
            {
                turn.Offer(z);
            }
            else if (turn.Left > 0)
            {
                turn.Refute(turn.Best.Error);
            }
        }
    }

    private BigInteger[] Dense(ModelRow row)
    {
        BigInteger[] entries = new BigInteger[model.Columns.Length];
        for (int k = 0; k < row.Columns.Length; k++)
        {
            entries[row.Columns[k]] = row.Exact(k);
        }

        return entries;
    }
}
