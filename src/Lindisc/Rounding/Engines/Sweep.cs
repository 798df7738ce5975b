using System.Runtime.InteropServices;
using Lindisc.Numbers;

namespace Lindisc.Rounding.Engines;

/// <summary>
/// The dynamic programme over the columns in their order, keeping only the points of the grid of partial sums that are reached and
/// can still beat the best error. It suits prefix sums, banded rows, and few rows of small entries. While the points fit the beam it
/// is exact, and running out of them is a proof. Past that it keeps those nearest to the fractional sums.
/// </summary>
internal sealed class Sweep(RoundingModel model) : Engine
{
    private const int MostSlots = 40, MostRemembered = 1 << 25, MostNumbers = 1 << 22;
    private const double MostPlanWork = 2e8;

    private readonly double planWork = PlanWork(model);
    private double saved;

    public static bool Suits(RoundingModel model) =>
        PlanWork(model) <= MostPlanWork && model.Columns.Length * 16L <= MostRemembered
            && model.Columns.Max(column => column.Length) <= 50 * MostSlots
        && SweepPlan.Steps(model, new (double, double)[model.Rows.Length]).All(slots => slots.Count <= MostSlots);

    public override void Work(Turn turn)
    {
        saved += turn.Left;
        for (bool improved = true; improved && saved >= planWork && !turn.IsSettled;)
        {
            (bool[]? z, bool complete) = Run(turn, Math.Max(saved, turn.Left));
            if (z is null && complete)
            {
                turn.Refute(turn.Best.Error);
            }

            // After a complete sweep, one more proves its answer.
            improved = z is not null && turn.Offer(z) && complete;
            saved = improved ? saved : 0;
        }
    }

    private static double PlanWork(RoundingModel model) =>
        model.EvaluationWork + (25 * model.Rows.Sum(row => row.Columns[^1] - row.Columns[0] + 1.0));

    private (bool[]? Z, bool Complete) Run(Turn turn, double allowance)
    {
        int n = model.Columns.Length;
        List<int[]> parents = [];
        Layer layer = new(0, 1);
        layer.Add(0, 0, 0);
        bool complete = true;
        foreach (List<Slot> slots in SweepPlan.Steps(model, Array.ConvertAll(model.Rows, row => row.SafeWindow(turn.Best.Error))))
        {
            double workPerPoint = 90 + (8 * slots.Count);
            turn.Spend((planWork / n) + (layer.Count * workPerPoint));
            layer = Extend(layer, slots);
            int beam = (int)Math.Clamp(allowance / n / workPerPoint, 16, Math.Min(MostRemembered / n, MostNumbers / (1 + slots.Count)));
            complete &= layer.Count <= beam;
            parents.Add(layer.Keep(beam));
            if (layer.Count == 0)
            {
                return (null, complete);
            }
        }

        // No slot is carried past the last column, so all points have merged into the best.
        bool[] z = new bool[n];
        for (int j = n - 1, point = 0; j >= 0; j--)
        {
            (z[j], point) = ((parents[j][point] & 1) == 1, parents[j][point] >> 1);
        }

        return (z, complete);
    }

    private static Layer Extend(Layer layer, List<Slot> slotList)
    {
        ReadOnlySpan<Slot> slots = CollectionsMarshal.AsSpan(slotList);
        Layer next = new(slots.Length, 2 * layer.Count);
        for (int parent = 0; parent < 2 * layer.Count; parent++)
        {
            ReadOnlySpan<double> before = layer.Sums(parent >> 1);
            Span<double> sums = next.Spare;
            (double error, double drift, int k) = (layer.Error(parent >> 1), 0, 0);
            for (; k < slots.Length; k++)
            {
                Slot slot = slots[k];
                double sum = (slot.Source < 0 ? 0 : before[slot.Source]) + ((parent & 1) * slot.Coefficient),
                    off = (sum - slot.Ideal) * slot.Weight;
                if (sum < slot.Least || sum > slot.Most)
                {
                    break;
                }

                foreach (ModelRow row in CollectionsMarshal.AsSpan(slot.Ending))
                {
                    error = Math.Max(error, row.RoughError(sum));
                }

                (sums[k], drift) = (slot.Weight == 0 ? 0 : sum + 0.0, drift + (off * off));
            }

            if (k == slots.Length)
            {
                next.Add(parent, error, drift);
            }
        }

        return next;
    }

    /// <summary>
    /// The distinct points after one column. Each has its parent and choice, and the worst error of the rows that have ended.
    /// </summary>
    private sealed class Layer(int width, int room)
    {
        private readonly double[] sums = new double[(room + 1) * width], errors = new double[room], drifts = new double[room];
        private readonly int[] parents = new int[room], table = new int[BitOperations.RoundUpToPowerOf2((uint)(2 * room))];
        private int[] order = [0];

        public int Count { get; private set; }

        /// <summary>Where to write the sums of the point that is added next.</summary>
        public Span<double> Spare => sums.AsSpan(Count * width, width);

        public ReadOnlySpan<double> Sums(int point) => sums.AsSpan(order[point] * width, width);

        public double Error(int point) => errors[order[point]];

        public void Add(int parent, double error, double drift)
        {
            ReadOnlySpan<long> key = MemoryMarshal.Cast<double, long>(Spare);
            ulong hash = 0;
            foreach (long bits in key)
            {
                hash = (hash ^ (hash >> 29) ^ (ulong)bits ^ ((ulong)bits >> 32)) * 0x9E3779B97F4A7C15;
            }

            int slot = (int)(hash >> 33) & (table.Length - 1);
            while (table[slot] > 0 && !key.SequenceEqual(MemoryMarshal.Cast<double, long>(sums.AsSpan((table[slot] - 1) * width, width))))
            {
                slot = (slot + 1) & (table.Length - 1);
            }

            if (table[slot] == 0 || error < errors[table[slot] - 1])
            {
                int point = (table[slot] = table[slot] == 0 ? ++Count : table[slot]) - 1;
                (parents[point], errors[point], drifts[point]) = (parent, error, drift);
            }
        }

        /// <summary>Keeps the points that drift least, and returns their parents.</summary>
        public int[] Keep(int beam)
        {
            order = [.. Enumerable.Range(0, Count)];
            if (Count > beam)
            {
                Selection.Partition(drifts.AsSpan(0, Count), order.AsSpan(), beam);
                Count = beam;
            }

            return Array.ConvertAll(order[..Count], point => parents[point]);
        }
    }
}
