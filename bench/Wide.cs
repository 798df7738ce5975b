namespace Lindisc.Bench;

/// <summary>Few rows and many columns.</summary>
internal static class Wide
{
    public static void Run(Workbench bench) => Reach.Certify(
        bench,
        [
            new(2, 100, 10), new(2, 1000, 10), new(3, 30, 5), new(3, 100, 5), new(3, 300, 5), new(4, 50, 3),
            new(2, 30, 1_000_000), new(2, 100, 1_000_000),
        ]);

    /// <summary>Every source of sites on the shapes where the choice between them turns.</summary>
    public static void CompareMethods(Workbench bench)
    {
        string[] methods = ["listed", "grid", "on-demand"];
        Workbench.Header(["Matrix", .. methods.Select(method => $"{method} (s)"), "auto takes"]);
        foreach (RandomMatrix matrix in new RandomMatrix[]
        {
            new(2, 14, 100), new(2, 18, 100), new(3, 14, 100), new(3, 18, 100), new(3, 18, 9), new(4, 14, 9), new(4, 18, 9),
            new(4, 30, 3), new(5, 16, 9), new(5, 20, 9), new(5, 30, 1), new(6, 18, 0), new(6, 30, 0), new(7, 16, 9),
        })
        {
            string file = bench.Write("a.csv", matrix.Entries());
            Workbench.Row([matrix, .. methods.Select(Time), bench.Once("compute", file, "--at-most", "0")["sites"]]);

            object Time(string method) =>
                bench.TryOnce("compute", file, "--method", method, "--time-limit", "4") is not Timed run ? "refused"
                : run["status"] == "optimal" ? run.Seconds
                : "over 4";
        }
    }
}
