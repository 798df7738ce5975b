namespace Lindisc.Bench;

/// <summary>The largest empty ball among uniform random points of the unit cube, written as doubles with all their digits.</summary>
internal static class Balls
{
    public static void Run(Workbench bench)
    {
        Workbench.Header("Points", "Dimension", "ℓ∞ (s)", "ℓ₂ (s)");
        foreach ((int count, int dimension) in new[] { (100_000, 2), (1_000_000, 2), (10_000, 3), (100_000, 3), (1000, 4) })
        {
            Random random = new(1);
            string file = bench.Write(
                "p.csv", Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, dimension).Select(_ => random.NextDouble())));
            Workbench.Row(
                (double)count, dimension, bench.Run("empty-ball", file).Seconds, bench.Run("empty-ball", file, "--norm", "2").Seconds);
        }
    }
}
