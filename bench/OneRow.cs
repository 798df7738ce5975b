namespace Lindisc.Bench;

/// <summary>One long row, from the file to the printed answer.</summary>
internal static class OneRow
{
    public static void Run(Workbench bench)
    {
        Workbench.Header("Row", "`compute` (s)");
        foreach (RandomMatrix row in new RandomMatrix[] { new(1, 100_000, 1_000_000_000), new(1, 1_000_000, 1_000_000_000) })
        {
            Workbench.Row(row, bench.Run("compute", bench.Write("a.csv", row.Entries())).Seconds);
        }
    }
}
