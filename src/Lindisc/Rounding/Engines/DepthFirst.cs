using System.Runtime.CompilerServices;

namespace Lindisc.Rounding.Engines;

/// <summary>
/// Exact, and at its best on many rows of small entries. It walks one <see cref="RoomTree{T}"/> over all its turns, in the narrowest
/// lanes that hold the sums, and shrinks the windows whenever the best error falls. When the tree ends, that error is proven least.
/// </summary>
internal static class DepthFirst
{
    private const int MostColumns = 56, MostColumnsUntilProven = 1024, MostEntries = 1 << 20, NodesAtOnce = 1024;

    public static bool Suits(RoundingModel model, bool untilProven) =>
        model.Columns.Length <= (untilProven ? MostColumnsUntilProven : MostColumns) && (long)model.Rows.Length * model.Columns.Length <= MostEntries;

    public static Engine Create(RoundingModel model) => model.Rows.Max(row => (double?)(row.Greatest - row.Least)) switch
    {
        <= sbyte.MaxValue => new Lanes<sbyte>(model),
        <= short.MaxValue => new Lanes<short>(model),
        <= int.MaxValue => new Lanes<int>(model),
        _ => new Lanes<long>(model),
    };

    /// <summary>A row prunes only once little of it is left, so the next column is the one that does most for the rows nearest their end.</summary>
    private static int[] Order(RoundingModel model, Deadline deadline)
    {
        double[] rest = Array.ConvertAll(model.Rows, row => row.Greatest - row.Least), urgency = new double[rest.Length];
        List<int> open = [.. Enumerable.Range(0, model.Columns.Length)];
        int[] order = new int[open.Count];
        for (int depth = 0; depth < order.Length; depth++)
        {
            deadline.ThrowIfExpired();
            for (int i = 0; i < rest.Length; i++)
            {
                double spread = 3 + (rest[i] / model.Rows[i].Typical);
                urgency[i] = 1 / (model.Rows[i].Typical * spread * spread * spread * spread);
            }

            order[depth] = open.MaxBy(j => model.Columns[j].Sum(entry => Math.Abs(entry.Coefficient) * urgency[entry.Row]));
            open.Remove(order[depth]);
            Array.ForEach(model.Columns[order[depth]], entry => rest[entry.Row] -= Math.Abs(entry.Coefficient));
        }

        return order;
    }

    /// <summary>Whether z and 1 − z have the same error in this row, as they do when w is ½.</summary>
    private static bool IsSymmetric(ModelRow row) =>
        row.Rule.Least + row.Rule.Most == Enumerable.Range(0, row.Columns.Length).Select(row.Exact).Aggregate(BigInteger.Add);

    private sealed class Lanes<T>(RoundingModel model) : Engine
        where T : struct, IBinaryInteger<T>
    {
        private readonly bool[] z = new bool[model.Columns.Length];
        private readonly double workPerNode = 3 + (model.Rows.Length * Unsafe.SizeOf<T>() / 32.0);
        private RoomTree<T>? tree;
        private double saved;

        public override void Work(Turn turn)
        {
            // The columns are ordered once the turns so far have paid for it.
            saved += turn.Left;
            if (tree is null && saved < 3.0 * model.EntryCount * z.Length)
            {
                return;
            }

            tree ??= Plant(turn);
            Shrink(tree, turn);
            for (int nodes = 0; !tree.IsExhausted && turn.Spend((NodesAtOnce - nodes) * workPerNode);)
            {
                nodes = NodesAtOnce;
                if (!tree.Next(z, ref nodes))
                {
                    continue;
                }

                turn.Deadline.ThrowIfExpired();
                if (turn.Offer(z))
                {
                    Shrink(tree, turn);
                }
            }

            if (tree.IsExhausted)
            {
                turn.Refute(turn.Best.Error);
            }
        }

        private RoomTree<T> Plant(Turn turn)
        {
            RoomTree<T> planted = new(
                model.Rows.Length, [.. model.Columns.Select(column => column.Select(entry => (entry.Row, T.CreateChecked(entry.Coefficient))))]);
            planted.Start(Order(model, turn.Deadline), turn.Best.Z, model.Rows.All(IsSymmetric));
            return planted;
        }

        private void Shrink(RoomTree<T> rooms, Turn turn)
        {
            for (int i = 0; i < model.Rows.Length; i++)
            {
                ModelRow row = model.Rows[i];
                (double least, double most) = row.SafeWindow(turn.Best.Error);
                rooms.Root[2 * i] = T.CreateChecked(Math.Clamp(most - row.Least, -1, row.Greatest - row.Least));
                rooms.Root[(2 * i) + 1] = T.CreateChecked(Math.Clamp(row.Greatest - least, -1, row.Greatest - row.Least));
            }

            rooms.Shrink();
            turn.Spend(model.EvaluationWork);
        }
    }
}
