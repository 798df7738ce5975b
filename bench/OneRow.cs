namespace Lindisc.Bench;

/// <summary>One long row, from the file to the printed answer.</summary>
internal static class OneRow
{
    public static void Run(Workbench bench)
    {
        Workbench.Header("Row", "`compute` (s)", "`round --method row` (s)", "`round` (s)");
        foreach (RandomMatrix row in new RandomMatrix[] { new(1, 100_000, 1_000_000_000), new(1, 1_000_000, 1_000_000_000) })
        {
            Random random = new(1);
            string a = bench.Write("a.csv", row.Entries()),
                w = bench.Write("w.csv", Enumerable.Range(0, row.Columns).Select(_ => new[] { random.NextDouble() }));
            Workbench.Row(row, bench.Run("compute", a).Seconds, bench.Run("round", a, w, "--method", "row").Seconds,
                bench.Run("round", a, w).Seconds);
        }
    }
}
