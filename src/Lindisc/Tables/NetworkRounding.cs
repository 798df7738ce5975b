using Lindisc.Graphs;
using Lindisc.Numbers;

namespace Lindisc.Tables;

/// <summary>
/// Controlled rounding of a table whose figures are the edges of a circulation. They can all go to a neighbouring whole number at once,
/// and the best way to do so is found in polynomial time.
/// </summary>
internal static class NetworkRounding
{
    /// <summary>The least largest change, and then the fewest cells at the farther whole number; or an unbiased rounding.</summary>
    public static WholeTable Round(MarginTable table, Network network, bool unbiased, RandomSource random)
    {
        // Room for the sum of all cells, twice over.
        Rational largestOffset = table.Margins.Select(margin => Rational.Abs(margin.Offset)).DefaultIfEmpty().Max();
        int unitBits = Integers.Bits(table.Cells.Denominator * (largestOffset.Ceiling() + 1));
        int bits = Math.Max(table.Cells.Bits, unitBits) + Integers.Bits(table.Cells.Count) + 2;
        WholeTable whole = bits switch
        {
            < 63 => new Flows<long>(table, network, random).Round(unbiased),
            < 127 => new Flows<Int128>(table, network, random).Round(unbiased),
            _ => new Flows<BigInteger>(table, network, random).Round(unbiased),
        };

        // Any other rounding takes some figure a whole base from the sum of its cells, which is nearly as far from its printed value.
        Rational others = Rational.Max(0, 1 - largestOffset);
        return largestOffset.Sign == 0 ? whole : whole with { Lower = Rational.Min(whole.Lower, others) };
    }

    private sealed class Flows<T>
        where T : IBinaryInteger<T>
    {
        /// <summary>
        /// Up to this many usable flips, remaining ties go to the least total change. Every distinct cost takes a pass over the whole
        /// network, so beyond that the nearer flips are merely tried first.
        /// </summary>
        private const int MostGradedFlips = 4000;

        /// <summary>The steps in which a change is graded.</summary>
        private const long Grades = 1 << 20;

        private readonly MarginTable table;
        private readonly RandomSource random;
        private readonly T unit;

        // Each edge's true flow is (floor · unit + fraction) / unit.
        private readonly T[] floors;
        private readonly T[] fractions;

        /// <summary>How far each edge's printed value lies above the floor of its flow. Changes are measured from there.</summary>
        private readonly T[] printed;

        public Flows(MarginTable table, Network network, RandomSource random)
        {
            this.table = table;
            this.random = random;
            Network = network;
            unit = T.CreateChecked(table.Cells.Denominator);
            T[] flows = new T[Network.Tails.Length];
            table.Cells.CopyNumerators(0, flows.AsSpan(0, table.Cells.Count));
            foreach ((int index, Margin margin) in table.Margins.Index())
            {
                foreach (int cell in margin.Cells)
                {
                    flows[table.Cells.Count + index] += flows[cell];
                }
            }

            floors = Array.ConvertAll(flows, flow => Integers.FloorDivide(flow, unit));
            fractions = [.. flows.Select((flow, edge) => flow - (floors[edge] * unit))];
            printed = [.. fractions];
            foreach ((int index, Margin margin) in table.Margins.Index().Where(margin => margin.Item.Offset.Sign != 0))
            {
                printed[table.Cells.Count + index] += T.CreateChecked((margin.Offset * table.Cells.Denominator).Numerator);
            }
        }

        private Network Network { get; }

        public WholeTable Round(bool unbiased)
        {
            bool[] nearest = Nearest();
            bool[] isRaised = unbiased ? RandomCycles<T>.Round(Network, fractions, unit, random) : Best(nearest);
            T[] cells = [.. Enumerable.Range(0, table.Cells.Count).Select(cell => Whole(cell, isRaised))];
            Rational change = LargestChange(isRaised);
            if (unbiased)
            {
                return new WholeTable(RationalVector.Over(cells, 1), LargestChange(nearest), change, "unbiased");
            }

            return new WholeTable(RationalVector.Over(cells, 1), change, change, "flow");
        }

        private T Whole(int edge, bool[] isRaised) => isRaised[edge] ? floors[edge] + T.One : floors[edge];

        private bool IsCell(int edge) => edge < table.Cells.Count;

        private T Change(int edge, bool isRaised) => T.Abs(isRaised ? unit - printed[edge] : printed[edge]);

        private Rational LargestChange(bool[] isRaised)
        {
            T largest = T.Zero;
            for (int edge = 0; edge < isRaised.Length; edge++)
            {
                largest = T.Max(largest, Change(edge, isRaised[edge]));
            }

            return new Rational(BigInteger.CreateChecked(largest), table.Cells.Denominator);
        }

        private bool IsHalf(int edge) => printed[edge] + printed[edge] == unit;

        /// <summary>Whether each edge's nearer whole number is its ceiling. A coin decides for a half.</summary>
        private bool[] Nearest()
        {
            bool[] isRaised = new bool[fractions.Length];
            for (int edge = 0; edge < isRaised.Length; edge++)
            {
                if (Pinned(edge) is BigInteger pinned)
                {
                    isRaised[edge] = pinned > BigInteger.CreateChecked(floors[edge]);
                }
                else if (CanFlip(edge))
                {
                    isRaised[edge] = IsHalf(edge) ? random.Next(2) == 1 : printed[edge] + printed[edge] > unit;
                }
            }

            return isRaised;
        }

        private BigInteger? Pinned(int edge) => IsCell(edge) ? null : table.Margins[edge - table.Cells.Count].Pinned;

        private bool CanFlip(int edge) => !T.IsZero(fractions[edge]) && Pinned(edge) is null;

        /// <summary>Whether each edge is raised in the best rounding, which is the nearest one with some edges flipped.</summary>
        private bool[] Best(bool[] nearest)
        {
            // Sorted by the change that a flip would make, and at random among equals.
            int[] flips = [.. Enumerable.Range(0, fractions.Length).Where(CanFlip)];
            random.Shuffle<int>(flips);
            T[] changes = Array.ConvertAll(flips, edge => Change(edge, !nearest[edge]));
            Array.Sort(changes, flips);

            // Lowering an edge carries a unit against it.
            Network carriers = new(
                Network.Nodes,
                Array.ConvertAll(flips, edge => nearest[edge] ? Network.Heads[edge] : Network.Tails[edge]),
                Array.ConvertAll(flips, edge => nearest[edge] ? Network.Tails[edge] : Network.Heads[edge]));
            Circulation circulation = new(carriers, Surplus(nearest));
            int[] thresholds = [.. Enumerable.Range(0, flips.Length + 1).Where(IsThreshold)];
            int usable = circulation.FewestUsable(thresholds);
            long[] costs = Array.ConvertAll(flips[..usable], edge => Cost(edge, isGraded: usable <= MostGradedFlips));
            bool[] isFlipped = circulation.Cheapest(costs);

            bool[] isRaised = [.. nearest];
            for (int k = 0; k < usable; k++)
            {
                isRaised[flips[k]] ^= isFlipped[k];
            }

            return isRaised;

            // Flips that make the same change are allowed together or not at all.
            bool IsThreshold(int count) => count == 0 || count == flips.Length || changes[count] != changes[count - 1];
        }

        /// <summary>What each node takes in beyond what it gives.</summary>
        private int[] Surplus(bool[] isRaised)
        {
            T[] surplus = new T[Network.Nodes];
            for (int edge = 0; edge < isRaised.Length; edge++)
            {
                surplus[Network.Heads[edge]] += Whole(edge, isRaised);
                surplus[Network.Tails[edge]] -= Whole(edge, isRaised);
            }

            return Array.ConvertAll(surplus, int.CreateChecked);
        }

        /// <summary>One cell at the farther whole number costs more than all grades together.</summary>
        private long Cost(int edge, bool isGraded)
        {
            long farther = IsCell(edge) && !IsHalf(edge) ? 1 : 0;
            if (!isGraded)
            {
                return farther;
            }

            BigInteger addedChange = BigInteger.CreateChecked(T.Abs(Change(edge, isRaised: true) - Change(edge, isRaised: false)));
            return (farther * Grades * MostGradedFlips) + (long)(addedChange * Grades / table.Cells.Denominator);
        }
    }
}
