namespace Lindisc.Rounding.Engines;

/// <summary>
/// Exact, where beating the best error leaves many rows a single sum. Each such row is a linear equation modulo 2. When the equations
/// have few solutions, all are tried, in Gray code order. Otherwise the engine rests until the best error falls.
/// </summary>
internal sealed class Parity(RoundingModel model) : Engine
{
    private const int MostColumns = 64, MostRows = 4096, MostFreeBits = 26, PointsAtOnce = 4096;

    // Far below the true cost, since the search is short and always ends in a proof or a better z.
    private const double WorkPerTerm = 0.25;

    private Search? search;

    public static bool Suits(RoundingModel model) => model.Columns.Length is > MostFreeBits and <= MostColumns
        && model.Rows.Length <= MostRows && model.Columns.Length - model.Rows.Length <= MostFreeBits;

    public override void Work(Turn turn)
    {
        while (turn.Spend(0))
        {
            if (search is null || search.Level != turn.Best.Error)
            {
                search = new Search(model, turn.Best.Error);
                turn.Spend(2 * model.EvaluationWork);
            }

            if (search.FreeBits > MostFreeBits)
            {
                return;
            }

            if (search.IsExhausted)
            {
                turn.Refute(search.Level);
                return;
            }

            ulong? found = search.Next(out long terms);
            turn.Spend(terms * WorkPerTerm);
            if (found is ulong bits)
            {
                turn.Offer([.. Enumerable.Range(0, model.Columns.Length).Select(j => ((bits >> j) & 1) != 0)]);
            }
        }
    }

    /// <summary>A row's allowed sums, and its columns as one mask for each value of a coefficient.</summary>
    private sealed record Window(double Least, double Most, (ulong Mask, double Value)[] Terms);

    /// <summary>The solutions of the equations at one level: z plus any sum of directions.</summary>
    private sealed class Search
    {
        private readonly Window[] windows;
        private readonly ulong[] directions;
        private ulong z;
        private long tried;

        public Search(RoundingModel model, Rational? level)
        {
            Level = level;
            windows = [.. model.Rows.Select(row => WindowOf(row, level)).OrderBy(window => window.Most - window.Least)];
            List<ulong> free = [.. Enumerable.Range(0, model.Columns.Length).Select(j => 1UL << j)];
            foreach (Window window in windows.Where(window => window.Least == window.Most))
            {
                ulong odd = window.Terms.Where(term => term.Value % 2 != 0).Aggregate(0UL, (mask, term) => mask | term.Mask);
                bool holds = IsOdd(z & odd) == (window.Least % 2 != 0);
                ulong pivot = free.Find(direction => IsOdd(direction & odd));
                IsExhausted |= pivot == 0 && !holds;
                z ^= holds ? 0 : pivot;
                free = [.. free.Select(direction => IsOdd(direction & odd) ? direction ^ pivot : direction).Where(left => left != 0)];
            }

            directions = IsExhausted ? [] : [.. free];
        }

        public Rational? Level { get; }

        public int FreeBits => directions.Length;

        public bool IsExhausted { get; private set; }

        /// <summary>Tries some more solutions, and stops at one that lies in every window.</summary>
        public ulong? Next(out long terms)
        {
            terms = 0;
            for (int k = 0; k < PointsAtOnce && !IsExhausted; k++)
            {
                ulong point = z;
                IsExhausted = ++tried == 1L << directions.Length;
                z ^= IsExhausted ? 0 : directions[BitOperations.TrailingZeroCount(tried)];
                if (Fits(point, ref terms))
                {
                    return point;
                }
            }

            return null;
        }

        private static bool IsOdd(ulong bits) => BitOperations.PopCount(bits) % 2 == 1;

        private static Window WindowOf(ModelRow row, Rational? level)
        {
            (double least, double most) = row.SafeWindow(level);
            return new Window(least, most, [.. row.Columns.Zip(row.Coefficients).GroupBy(entry => entry.Second)
                .Select(same => (same.Aggregate(0UL, (mask, entry) => mask | (1UL << entry.First)), same.Key))]);
        }

        private bool Fits(ulong point, ref long terms)
        {
            bool fits = true;
            for (int i = 0; i < windows.Length; i++)
            {
                Window window = windows[i];
                double sum = 0;
                foreach ((ulong mask, double value) in window.Terms)
                {
                    sum += value * BitOperations.PopCount(point & mask);
                }

                terms += 1 + window.Terms.Length;
                fits &= (sum >= window.Least) & (sum <= window.Most);

                // A branch after every row would be mispredicted too often.
                if (i % 4 == 3 && !fits)
                {
                    return false;
                }
            }

            return fits;
        }
    }
}
