using System.Diagnostics;

namespace Lindisc.Bench;

/// <summary>The cube method as a library call on Gaussian data, from the caller's arrays to the exact error.</summary>
internal static class CubeMethod
{
    public static void Run()
    {
        Workbench.Header("Matrix", "Seconds", "Allocated, over the matrix's size");
        foreach ((int m, int n) in new[] { (10, 100_000), (10, 1_000_000), (10, 4_000_000), (50, 100_000) })
        {
            Random random = new(1);
            double[][] rows =
                [.. Enumerable.Range(0, m).Select(_ => Enumerable.Range(0, n).Select(_ => Workbench.Gaussian(random)).ToArray())];
            double[] w = [.. Enumerable.Range(0, n).Select(_ => random.NextDouble())];
            (double seconds, long bytes) = Enumerable.Range(0, 3).Select(seed =>
            {
                GC.Collect();
                (long before, Stopwatch clock) = (GC.GetTotalAllocatedBytes(), Stopwatch.StartNew());
                LinearRounding.Round(Matrix.FromRows(rows), w, new RoundOptions { Method = RoundMethod.Cube, Seed = seed });
                return (clock.Elapsed.TotalSeconds, GC.GetTotalAllocatedBytes() - before);
            }).Order().ElementAt(1);
            Workbench.Row($"{m}×{n:N0}", seconds, bytes / (8.0 * m * n));
        }
    }
}
