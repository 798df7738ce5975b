using System.Numerics;
using Lindisc.Covering;
using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;
using Lindisc.Execution;
using Lindisc.Geometry.Cubes;
using Lindisc.Geometry.Euclidean;
using Lindisc.Lattices;
using Lindisc.Matrices;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Covers;

namespace Lindisc.Bench;

/// <summary>Times specialised code against the more general code that could replace it. All times are CPU seconds on one thread.</summary>
internal static class Alternatives
{
    public static void Run()
    {
        CompareExactSearches();
        CompareTrees();
        CompareSites();
    }

    /// <summary>Asks for a subset sum in small boxes. For the lattice search, added rows hold each entry of x to 0 or 1.</summary>
    private static void CompareExactSearches()
    {
        const int Boxes = 20;
        Workbench.Header("Matrix", "`ColumnSearch` (s)", "`LatticeSearch` (s)", "Ratio");
        foreach (RandomMatrix shape in new RandomMatrix[] { new(3, 18, 1000), new(4, 20, 100), new(12, 16, 9) })
        {
            IntegerMatrix matrix = IntegersOf(shape);
            int n = shape.Columns;
            IEnumerable<BigInteger[]> identity = Enumerable.Range(0, n).Select(i => Vector(n, j => i == j ? 1 : 0));
            IntegerMatrix stacked = new([.. Enumerable.Range(0, shape.Rows).Select(matrix.CopyRow), .. identity], 1);
            LatticeSearch general = new(new Lattice(stacked, Deadline.Never), proof: null, new WorkMeter());
            Random random = new(1);
            double special = 0, replaced = 0;
            for (int k = 0; k < Boxes; k++)
            {
                Rational[] centre = matrix.Times(Numbers.RationalVector.Over(Vector(n, _ => random.Next(101)), 100));
                IntegerBox box = IntegerBox.Within(centre, 2);
                IntegerBox bounded = new([.. box.Least, .. Vector(n, _ => 0)], [.. box.Greatest, .. Vector(n, _ => 1)]);
                special += CpuSeconds(() => ColumnSearch.Find(matrix, box, proof: null, Deadline.Never));
                replaced += CpuSeconds(() => general.Find(bounded, Deadline.Never));
            }

            Workbench.Row(shape, special, replaced, replaced / special);
        }
    }

    /// <summary>
    /// Finds the exact extreme point in random directions. A point tree sees only the leading bits, so it needs a second pass over the
    /// points that those cannot rule out.
    /// </summary>
    private static void CompareTrees()
    {
        const int Bits = 40, ClusterBits = 10, LeadingBits = 27, Dropped = Bits - LeadingBits;
        Workbench.Header("Points", "Dimension", "Spread", "`ExtremeTree` (s)", "`PointTree` (s)", "Ratio");
        foreach ((int count, int dimension, bool hasOutlier) in new[] { (100_000, 3, false), (1000, 6, false), (10_000, 3, true) })
        {
            Random random = new(1);
            long[] points = Draw(count * dimension);
            for (int k = dimension; hasOutlier && k < points.Length; k++)
            {
                points[k] >>= Bits - ClusterBits;
            }

            long[][] directions = [.. Enumerable.Range(0, hasOutlier ? 20_000 : 200_000).Select(_ => Draw(dimension))];
            ExtremeTree exact = new(points, dimension);
            PointTree coarse = new(Array.ConvertAll(points, x => (int)(x >> Dropped)), dimension, Deadline.Never);
            double special = CpuSeconds(() => Array.ForEach(directions, direction => exact.Greatest(direction)));
            double replaced = CpuSeconds(() => Array.ForEach(directions, direction => GreatestInTwoPasses(direction)));
            Workbench.Row(count, dimension, hasOutlier ? "one far outlier" : "uniform", special, replaced, replaced / special);

            long[] Draw(int length) => [.. Enumerable.Range(0, length).Select(_ => random.NextInt64(-1L << Bits, 1L << Bits))];

            Int128 GreatestInTwoPasses(long[] direction)
            {
                LinearScore score = new(Array.ConvertAll(direction, x => (int)(-x >> Dropped)));
                long slack = (long)dimension << (LeadingBits + 2);
                Int128 best = Int128.MinValue;
                foreach (int slot in coarse.AtMost(score, coarse.Lowest(score).Score + slack))
                {
                    Int128 value = 0;
                    for (int i = 0; i < dimension; i++)
                    {
                        value += Math.BigMul(direction[i], points[(coarse.Order[slot] * dimension) + i]);
                    }

                    best = Int128.Max(best, value);
                }

                return best;
            }
        }
    }

    /// <summary>Covers at radii well above the value, where <see cref="SiteCrowding"/> may turn the list of sites down.</summary>
    private static void CompareSites()
    {
        Workbench.Header("Matrix", "Radius", "Chosen", "Listed (s)", "On demand (s)");
        (RandomMatrix, int)[] cases = [(new(18, 18, 0), 3), (new(16, 18, 9), 36), (new(10, 20, 9), 24)];
        foreach ((RandomMatrix shape, int radius) in cases)
        {
            IntegerMatrix matrix = IntegersOf(shape);
            ComputeMethod chosen = SiteChoice.For(matrix, Math.Min(shape.Rows, shape.Columns), ComputeMethod.Auto, radius);
            Workbench.Row(shape, radius, chosen, Cover(ComputeMethod.Listed), Cover(ComputeMethod.OnDemand));

            object Cover(ComputeMethod sites)
            {
                Deadline limit = new(TimeSpan.FromSeconds(15), CancellationToken.None);
                SearchResources resources = new(Threads: 1, Store: null, new PhaseTimer(), new WorkMeter());
                SubsetCoverBuilder builder = new(matrix, isIndependent: false, sites, resources, Deadline.Never);
                CoverSearch search = builder.SearchWhole(radius);
                double seconds = CpuSeconds(() => search.Advance(limit, Deadline.Never, report: null));
                return search.IsComplete ? seconds : $"over {seconds:F1}";
            }
        }
    }

    private static IntegerMatrix IntegersOf(RandomMatrix shape) =>
        new(Array.ConvertAll(shape.Entries(), row => Vector(row.Length, j => row[j])), 1);

    private static BigInteger[] Vector(int length, Func<int, long> entry) =>
        [.. Enumerable.Range(0, length).Select(j => (BigInteger)entry(j))];

    private static double CpuSeconds(Action action)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        action();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    }
}
