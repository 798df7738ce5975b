using System.Diagnostics;
using Lindisc.Execution;
using Lindisc.Geometry.EvenPoints;

namespace Lindisc.Bench;

/// <summary>
/// Even point sets against random and Halton points. One routine measures them all, over anchored boxes and in points. A range is
/// a proven bracket. The random figure is the median of three draws.
/// </summary>
internal static class Spread
{
    private const int Side = 1_000_000;

    public static void Run(Workbench bench)
    {
        Subsets(bench);
        Cubes();
    }

    private static void Subsets(Workbench bench)
    {
        Random random = new(1);
        Workbench.Header("Population", "Dimension", "Chosen", "Lindisc", "Random", "Whole command (s)");
        foreach ((int size, int dimension, int count) in
            new[] { (1_000_000, 2, 1000), (16_384, 2, 256), (200_000, 2, 10_000), (10_000, 3, 200), (5000, 5, 30) })
        {
            double[][] points = [.. Enumerable.Range(0, size).Select(_ => Curved(random, dimension))];
            Timed run = bench.Once("points", "--from", bench.Write("p.csv", points), "--count", $"{count}");
            Cloud ranks = Cloud.RanksOf(Matrix.FromRows(points), Environment.ProcessorCount);
            Target target = Target.Population(ranks);
            int[] rows = [.. run["rows"].Trim('[', ']').Split(',').Select(row => (int)Rational.Parse(row).Numerator - 1)];
            string chance = Measure(target, 3, () => ranks.Select([.. Enumerable.Range(0, size).OrderBy(_ => random.Next()).Take(count)]));
            Workbench.Row((double)size, dimension, count, Measure(target, 1, () => ranks.Select(rows)), chance, run.Seconds);
        }
    }

    private static void Cubes()
    {
        Random random = new(1);
        Workbench.Header("Points", "Dimension", "Lindisc", "Halton", "Random", "Library call (s)");
        foreach ((int count, int dimension) in
            new[] { (100, 2), (1000, 2), (100, 3), (400, 3), (50_000, 3), (60, 4), (20, 6), (5000, 6) })
        {
            Stopwatch clock = Stopwatch.StartNew();
            Matrix made = EvenPoints.InUnitCube(count, dimension).Points;
            double seconds = clock.Elapsed.TotalSeconds;
            int side = Math.Max(Side, CubeDesigns.Side(count));
            Workbench.Row(
                count, dimension, InCube(1, (k, axis) => (int)(made[k, axis] * side).Numerator),
                InCube(1, (k, axis) => (int)(Halton(k + 1, axis) * side)), InCube(3, (_, _) => random.Next(side)), seconds);

            string InCube(int draws, Func<int, int, int> coordinate) => Measure(Target.Cube(side), draws, () => new Cloud(
                [.. Enumerable.Range(0, dimension).Select(axis => Enumerable.Range(0, count).Select(k => coordinate(k, axis)).ToArray())]));
        }
    }

    private static string Measure(Target target, int draws, Func<Cloud> points)
    {
        (Rational lower, Rational upper) = Enumerable.Range(0, draws)
            .Select(_ => BoxMeasure.Anchored(points(), target, 6e8, Deadline.Never)).OrderBy(error => error.Lower).ElementAt(draws / 2);
        return FormattableString.Invariant($"{lower.ToDouble():f2}")
            + (lower == upper ? "" : FormattableString.Invariant($" to {upper.ToDouble():f2}"));
    }

    private static double[] Curved(Random random, int dimension)
    {
        double x = Workbench.Gaussian(random);
        return [x, .. Enumerable.Range(1, dimension - 1).Select(_ => (x * x) + Workbench.Gaussian(random))];
    }

    private static double Halton(int index, int axis)
    {
        int radix = new[] { 2, 3, 5, 7, 11, 13, 17, 19, 23 }[axis];
        return index == 0 ? 0 : ((index % radix) + Halton(index / radix, axis)) / radix;
    }
}
