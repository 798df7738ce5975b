using Lindisc.Graphs;
using Lindisc.Numbers;
using Lindisc.Tables.Sums;

namespace Lindisc.Tables;

/// <summary>
/// Solves a table's sums for its totals. Each total is <i>defined</i> by the first sum that has it as its total, and the figures that are
/// no total are the inner cells. Any further sum either follows from the definitions, as a grand total across follows from the one down, or
/// leaves a balance among the cells.
/// </summary>
internal sealed class SumSystem
{
    private const int NoCell = -1;

    private readonly RationalVector numbers;
    private readonly Dictionary<int, FigureSum> definitions = [];

    /// <summary>Each total in terms of cells. A total comes after those that it is defined by.</summary>
    private readonly OrderedDictionary<int, Margin> expansions = [];

    /// <summary>For each figure that is an inner cell, its place among those.</summary>
    private readonly int[] cellOf;

    // Scratch space for adding up expansions: each cell's weight so far, and the cells that have been met.
    private readonly int[] weights;
    private readonly List<int> met = [];
    private long entries;

    /// <param name="numbers">The number in each of the table's places.</param>
    /// <param name="isFigure">Whether a place holds a figure.</param>
    /// <param name="sums">The sums, the most trusted first.</param>
    /// <exception cref="NotSupportedException">The totals have more cells in all than the limit.</exception>
    public SumSystem(RationalVector numbers, Func<int, bool> isFigure, IReadOnlyList<FigureSum> sums)
    {
        this.numbers = numbers;
        foreach (FigureSum sum in sums.Where(sum => !IsEquality(sum)))
        {
            definitions.TryAdd(sum.Total, sum);
        }

        DefineEquals([.. sums.Where(IsEquality)]);
        List<int> order = OrderWithoutCycles();
        Leaves = [.. Enumerable.Range(0, numbers.Count).Where(figure => isFigure(figure) && !definitions.ContainsKey(figure))];
        cellOf = new int[numbers.Count];
        Array.Fill(cellOf, NoCell);
        for (int cell = 0; cell < Leaves.Length; cell++)
        {
            cellOf[Leaves[cell]] = cell;
        }

        Cells = numbers.Select(Leaves);
        weights = new int[Leaves.Length];
        foreach (int total in order)
        {
            AddParts(definitions[total]);
            expansions[total] = TakeMargin(keepsZeros: true);
        }

        Balances = BalancesOf(sums.Where(sum => !ReferenceEquals(definitions.GetValueOrDefault(sum.Total), sum)));
    }

    /// <summary>The figures that are inner cells, in order.</summary>
    public int[] Leaves { get; }

    public RationalVector Cells { get; }

    /// <inheritdoc cref="MarginTable.Balances"/>
    public List<Margin> Balances { get; }

    /// <summary>Each total, and the cells that it is made of. One with nothing but marks for parts has none.</summary>
    public IReadOnlyDictionary<int, Margin> Totals => expansions;

    /// <summary>What some more sums demand of the cells. Those that hold anyway are left out.</summary>
    public List<Margin> BalancesOf(IEnumerable<FigureSum> sums)
    {
        List<Margin> balances = [];
        foreach (FigureSum sum in sums)
        {
            AddParts(sum);
            Add(sum.Total, -1);

            // A 0 is never moved.
            Margin balance = TakeMargin(keepsZeros: false);
            if (balance.Cells.Length > 0)
            {
                balances.Add(balance);
            }
        }

        return balances;
    }

    /// <summary>Every figure, given the inner cells. A place that holds no figure gets 0.</summary>
    public RationalVector Evaluate(RationalVector cells)
    {
        BigInteger[] numerators = new BigInteger[numbers.Count];
        for (int cell = 0; cell < Leaves.Length; cell++)
        {
            numerators[Leaves[cell]] = cells.Numerator(cell);
        }

        foreach (int total in expansions.Keys)
        {
            Array.ForEach(definitions[total].Parts, part => numerators[total] += numerators[part]);
            Array.ForEach(definitions[total].Subtracted, part => numerators[total] -= numerators[part]);
        }

        return RationalVector.Over(numerators, cells.Denominator);
    }

    private static bool IsEquality(FigureSum sum) => sum is { Parts.Length: 1, Subtracted.Length: 0 };

    /// <summary>
    /// A total of one part may as well define that part. So equal figures all follow one of them, a total if there is one.
    /// </summary>
    private void DefineEquals(FigureSum[] equalities)
    {
        if (equalities.Length == 0)
        {
            return;
        }

        DisjointSets equal = new(numbers.Count);
        Array.ForEach(equalities, sum => equal.Join(sum.Total, sum.Parts[0]));
        HashSet<int> totals = [.. equalities.Select(sum => sum.Total)];
        foreach (IGrouping<int, int> group in equalities.Select(sum => sum.Parts[0]).Union(totals).GroupBy(equal.Root))
        {
            int leader = group.MaxBy(figure => (definitions.ContainsKey(figure), !totals.Contains(figure)));
            foreach (int figure in group.Where(figure => figure != leader))
            {
                definitions.TryAdd(figure, new FigureSum(figure, [leader], []));
            }
        }
    }

    /// <summary>
    /// The totals, each after its parts, by a depth-first search. A total that would be defined by itself becomes a cell.
    /// </summary>
    private List<int> OrderWithoutCycles()
    {
        List<int> order = [];
        HashSet<int> entered = [];
        HashSet<int> onPath = [];
        Stack<(int Total, bool IsLeaving)> stack = new(definitions.Keys.Reverse().Select(total => (total, false)));
        while (stack.TryPop(out (int Total, bool IsLeaving) step))
        {
            if (step.IsLeaving)
            {
                onPath.Remove(step.Total);
                order.Add(step.Total);
            }
            else if (entered.Add(step.Total))
            {
                Enter(step.Total);
            }
        }

        return order;

        void Enter(int total)
        {
            int[] inner = [.. definitions[total].Parts.Concat(definitions[total].Subtracted).Where(definitions.ContainsKey)];
            if (Array.Exists(inner, part => part == total || onPath.Contains(part)))
            {
                definitions.Remove(total);
                return;
            }

            onPath.Add(total);
            stack.Push((total, IsLeaving: true));
            Array.ForEach(inner, part => stack.Push((part, IsLeaving: false)));
        }
    }

    private void AddParts(FigureSum sum)
    {
        Array.ForEach(sum.Parts, part => Add(part, 1));
        Array.ForEach(sum.Subtracted, part => Add(part, -1));
    }

    private void Add(int figure, int sign)
    {
        if (cellOf[figure] != NoCell)
        {
            AddCell(cellOf[figure], sign);
            return;
        }

        Margin expansion = expansions[figure];
        for (int k = 0; k < expansion.Cells.Length; k++)
        {
            AddCell(expansion.Cells[k], sign * expansion.Weight(k));
        }
    }

    private void AddCell(int cell, int weight)
    {
        if (weights[cell] == 0)
        {
            met.Add(cell);
        }

        long sum = (long)weights[cell] + weight;
        weights[cell] = Math.Abs(sum) < int.MaxValue ? (int)sum : throw new NotSupportedException("a total counts one cell 2³¹ times");
    }

    /// <summary>What has been added up. The scratch space is empty afterwards.</summary>
    private Margin TakeMargin(bool keepsZeros)
    {
        List<int> cells = [];
        List<int> cellWeights = [];
        foreach (int cell in met)
        {
            if (weights[cell] != 0 && (keepsZeros || !Cells.IsZero(cell)))
            {
                cells.Add(cell);
                cellWeights.Add(weights[cell]);
            }

            weights[cell] = 0;
        }

        met.Clear();
        entries += cells.Count;
        if (entries > Limits.NetworkEntries)
        {
            throw new NotSupportedException($"the cells lie in more totals in all than the limit of {Limits.NetworkEntries:N0}");
        }

        return new Margin([.. cells], cellWeights.TrueForAll(weight => weight == 1) ? null : [.. cellWeights]);
    }
}
