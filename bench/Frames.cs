namespace Lindisc.Bench;

/// <summary>The commands on frames and tables, from the file read to the file written.</summary>
internal static class Frames
{
    public static void Run(Workbench bench)
    {
        Random random = new(1);
        string[] names = [.. Enumerable.Range(1, 10).Select(k => $"x{k}")];
        string output = bench.PathOf("out.csv"), balance = string.Join(',', names);
        string frame = bench.Write("frame.csv", Enumerable.Range(0, 1_000_000)
            .Select(_ => names.Select(_ => $"{Math.Exp(Workbench.Gaussian(random))}"))
            .Prepend(names));
        string square =
            bench.Write("square.csv", Enumerable.Range(0, 1000).Select(_ => Enumerable.Range(0, 1000).Select(_ => Count(1000))));
        string fiveWay = bench.Write("long.csv", Enumerable.Range(0, 7776)
            .Select(cell => Enumerable.Range(0, 5).Select(d => $"{cell / (int)Math.Pow(6, d) % 6}").Append($"{Count(200)}"))
            .Prepend([.. names[..5], "n"]));

        string levels = bench.Write("levels.csv", ThreeLevels(random));
        string zones = bench.Write("zones.csv", Enumerable.Range(0, 5000).SelectMany(zone => Zone(zone, random))
            .Prepend(["zone", "a", "b", "c", "d", "e", "weight"]));

        Workbench.Header("Job", "Seconds", "Peak (MB)", "Error");
        Time("`integerize` 1,000,000 weights on 10 columns", "integerize", frame, "--weights", "x1", "--balance", balance);
        Time("`integerize --within-strata`, 5,000 zones of 200 records and 20 controls",
            "integerize", zones, "--weights", "weight", "--balance", "a,b,c,d,e", "--strata", "zone", "--within-strata");
        Time("`round-table` 100,000×10 in three levels, base 5", "round-table", levels, "--base", "5");
        Time("`round-table` 1000×1000, base 10", "round-table", square, "--base", "10");
        Time("`round-table` 6×6×6×6×6, base 10, limit 2 s", "round-table", fiveWay, "--base", "10", "--value", "n", "--time-limit", "2");

        // A seeded Random gives the difference of two of its earlier numbers, and round-table finds those sums. Low digits of a normal
        // number have none.
        int Count(int limit) => (int)(Math.Abs(Workbench.Gaussian(random)) * 1e6 % limit);

        void Time(string job, params string[] arguments)
        {
            Timed run = bench.Once([.. arguments, "--output", output]);
            object error = run["error"] == "-" ? "" : Rational.Parse(run["error"]).ToDouble();
            Workbench.Row(job, run.Seconds, bench.Megabytes([.. arguments, "--output", output]), error);
        }
    }

    /// <summary>Towns in 2,000 districts in 40 regions, each subtotal below its parts, and a total column.</summary>
    private static List<string[]> ThreeLevels(Random random)
    {
        const int Columns = 10;
        List<string[]> rows = [["area", .. Enumerable.Range(0, Columns).Select(k => $"c{k}"), "Total"]];
        Add("Total", [40, 50, 50]);
        return rows;

        int[] Add(string name, int[] branching)
        {
            int[] values = [.. Enumerable.Range(0, Columns).Select(_ => branching.Length == 0 ? random.Next(200) : 0)];
            for (int part = 0; part < branching.FirstOrDefault(); part++)
            {
                int[] below = Add(branching.Length == 1 ? $"town {rows.Count}" : $"area {rows.Count} subtotal", branching[1..]);
                values = [.. values.Zip(below, (sum, value) => sum + value)];
            }

            rows.Add([name, .. values.Append(values.Sum()).Select(value => $"{value}")]);
            return values;
        }
    }

    /// <summary>
    /// Records with five attributes of four categories each, whose weights are raked to whole controls that some counts meet.
    /// </summary>
    private static IEnumerable<string[]> Zone(int zone, Random random)
    {
        const int Records = 200, Attributes = 5, Categories = 4, Sweeps = 30;
        int[][] kinds = [.. Enumerable.Range(0, Records).Select(_ => random.GetItems<int>([0, 1, 2, 3], Attributes))];
        int[] counts = random.GetItems<int>([0, 1, 2, 3], Records);
        double[] weights = [.. counts.Select(_ => 0.5 + random.NextDouble())];
        for (int step = 0; step < Sweeps * Attributes; step++)
        {
            double[] wanted = new double[Categories], had = new double[Categories];
            for (int record = 0; record < Records; record++)
            {
                wanted[kinds[record][step % Attributes]] += counts[record];
                had[kinds[record][step % Attributes]] += weights[record];
            }

            weights = [.. weights.Zip(kinds, (weight, kind) => weight * wanted[kind[step % Attributes]] / had[kind[step % Attributes]])];
        }

        return kinds.Zip(weights, (kind, weight) => (string[])[$"z{zone}", .. kind.Select(category => $"k{category}"), $"{weight:f6}"]);
    }
}
