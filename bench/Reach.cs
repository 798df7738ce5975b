namespace Lindisc.Bench;

/// <summary>Time, proof size and checking time as matrices grow.</summary>
internal static class Reach
{
    public static void Run(Workbench bench) => Certify(
        bench,
        [new(10, 10, 0), new(12, 12, 0), new(14, 14, 0), new(16, 16, 0), new(24, 10, 0), new(14, 14, 1), new(9, 9, 9), new(11, 11, 9),
            new(12, 12, 9)]);

    public static void Certify(Workbench bench, RandomMatrix[] cases)
    {
        Workbench.Header("Matrix", "Sites", "Boxes", "Solve (s)", "Peak (MB)", "With proof (s)", "Proof (MB)", "Check (s)");
        foreach (RandomMatrix matrix in cases)
        {
            string file = bench.Write("a.csv", matrix.Entries()), proof = bench.PathOf("proof");
            Timed plain = bench.Run("compute", file), proving = bench.Run("compute", file, "--certificate", proof);
            Workbench.Row(
                matrix, plain["sites"], double.Parse(plain["nodes"], null), plain.Seconds, bench.Megabytes("compute", file),
                proving.Seconds, new FileInfo(proof).Length / 1e6, bench.Run("verify", file, proof).Seconds);
        }
    }
}
