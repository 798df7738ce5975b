using System.Runtime.CompilerServices;

namespace Lindisc.Rounding.Engines;

/// <summary>
/// Exact, and at its best on many rows of small entries. Each of its engines walks one part of a <see cref="RoomTree{T}"/> over all its
/// turns, in the narrowest lanes that hold the sums, and shrinks the windows whenever the best error falls. When all parts have ended,
/// that error is proven least. Where a proof is demanded and the tree is within reach, it is shared among several engines.
/// </summary>
internal sealed class DepthFirst(RoundingModel model, bool untilProven, int copies)
{
    private const int MostColumns = 56, MostColumnsUntilProven = 1024, MostEntries = 1 << 20, NodesAtOnce = 1024;

    // For each part, the turn in which it ended.
    private readonly List<int> ended = [];
    private readonly Lock gate = new();
    private int[]? order;

    public bool Suits => Columns <= (untilProven ? MostColumnsUntilProven : MostColumns) && model.Rows.LongLength * Columns <= MostEntries;

    /// <summary>How many engines must be created, and given the same turns.</summary>
    public int Parts => untilProven && Columns <= Math.Min(MostColumns, 3 * model.Rows.Length) ? copies : 1;

    private int Columns => model.Columns.Length;

    /// <summary>The engine for the next part.</summary>
    public Engine Create()
    {
        int part = ended.Count;
        ended.Add(int.MaxValue);
        return model.Rows.Max(row => (double?)(row.Greatest - row.Least)) switch
        {
            <= sbyte.MaxValue => new Lanes<sbyte>(model, this, part),
            <= short.MaxValue => new Lanes<short>(model, this, part),
            <= int.MaxValue => new Lanes<int>(model, this, part),
            _ => new Lanes<long>(model, this, part),
        };
    }

    /// <summary>A row prunes only once little of it is left, so the next column does most for the rows nearest their end.</summary>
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

    private sealed class Lanes<T>(RoundingModel model, DepthFirst whole, int part) : Engine
        where T : struct, IBinaryInteger<T>
    {
        private readonly bool[] z = new bool[model.Columns.Length];
        private readonly double workPerNode = 3 + (model.Rows.Length * Unsafe.SizeOf<T>() / 32.0);
        private RoomTree<T>? tree;
        private double saved;
        private int turns;

        public override void Work(Turn turn)
        {
            // The columns are ordered once the turns so far have paid for it.
            (saved, turns) = (saved + turn.Left, turns + 1);
            if (tree is null && saved < 3.0 * model.EntryCount * z.Length)
            {
                return;
            }

            tree ??= Plant(turn);
            if (!tree.IsExhausted)
            {
                Walk(tree, turn);
            }

            // Only earlier turns count for the other parts, so that the outcome does not depend on which thread is ahead.
            lock (whole.gate)
            {
                whole.ended[part] = Math.Min(whole.ended[part], tree.IsExhausted ? turns : int.MaxValue);
                if (tree.IsExhausted && whole.ended.Where((_, other) => other != part).All(end => end < turns))
                {
                    turn.Refute(turn.Best.Error);
                }
            }
        }

        private void Walk(RoomTree<T> rooms, Turn turn)
        {
            Shrink(rooms, turn);
            for (int nodes = 0; !rooms.IsExhausted && turn.Spend((NodesAtOnce - nodes) * workPerNode);)
            {
                nodes = NodesAtOnce;
                if (!rooms.Next(z, ref nodes))
                {
                    continue;
                }

                turn.Deadline.ThrowIfExpired();
                if (turn.Offer(z))
                {
                    Shrink(rooms, turn);
                }
            }
        }

        /// <summary>All parts are planted in the same turn, and so from the same best z.</summary>
        private RoomTree<T> Plant(Turn turn)
        {
            IEnumerable<(int, T)>[] columns =
                [.. model.Columns.Select(column => column.Select(entry => (entry.Row, T.CreateChecked(entry.Coefficient))))];
            RoomTree<T> planted = new(model.Rows.Length, columns) { Part = (part, whole.Parts) };
            planted.Start(whole.order ??= Order(model, turn.Deadline), turn.Best.Z, model.Rows.All(IsSymmetric));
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
