using System.Numerics;
using System.Text.Json;

namespace Lindisc.Bench;

/// <summary>The covering radius on the shifted lonely runner problem, whose answers are published.</summary>
internal static class Runners
{
    /// <summary>
    /// Alcántara, Criado and Santos (arXiv:2506.13379) had to check the coprime sets of four speeds with at most this sum.
    /// </summary>
    private const int MostSum = 195;

    private const int SampleSize = 20_000;

    private static readonly TimeSpan Reach = TimeSpan.FromMinutes(10);

    /// <summary>The radii for 5 speeds and more, from the gaps of Blanco, Criado and Santos (arXiv:2603.24784, Table 2).</summary>
    private static readonly string[] Published = ["32/47", "49/67", "82/107", "4/5", "24/29", "295/349", "6/7", "79/91"];

    /// <summary>The speeds 1 to n, until the next n would take more than ten minutes if it grew as the last did.</summary>
    public static void Consecutive(Workbench bench)
    {
        Workbench.Header("Speeds", "Covering radius", "Published", "Boxes", "Seconds");
        string file = bench.PathOf("a.csv");
        double before = double.PositiveInfinity;
        foreach ((int k, string published) in Published.Index())
        {
            int count = k + 5;
            bench.Once("generate", "lonely-runners", $"{count}", "--output", file);
            Timed run = bench.Run("covering-radius", file);
            Workbench.Row($"1 to {count}", run["value"], published, $"{long.Parse(run["nodes"], null):N0}", run.Seconds);
            if (run.Seconds * (run.Seconds / before) > Reach.TotalSeconds)
            {
                return;
            }

            before = run.Seconds;
        }
    }

    /// <summary>A batch of sets that are drawn evenly from all of them.</summary>
    public static void FourSpeeds(Workbench bench)
    {
        long[][] all = [.. CoprimeSets()];
        new Random(1).Shuffle(all);
        string file = bench.PathOf("sets.jsonl");
        File.WriteAllLines(file, all.Take(SampleSize).Select(speeds => Json(MatrixFamilies.LonelyRunners(speeds))));
        Workbench.Header("Question", "Sets a second", $"Projected for all {all.Length:N0} (minutes)");
        foreach ((string question, string[] options) in new[] { ("The radius", []), ("`--at-most 3/5`", new[] { "--at-most", "3/5" }) })
        {
            double rate = SampleSize / bench.Run(["covering-radius", file, "--batch", .. options]).Seconds;
            Workbench.Row(question, rate, all.Length / rate / 60);
        }
    }

    private static IEnumerable<long[]> CoprimeSets() =>
        from a in Above(0, 0)
        from b in Above(a, a)
        from c in Above(b, a + b)
        from d in Above(c, a + b + c)
        where new BigInteger[] { a, b, c, d }.Aggregate(BigInteger.GreatestCommonDivisor).IsOne
        select new long[] { a, b, c, d };

    private static IEnumerable<int> Above(int last, int sum) => Enumerable.Range(last + 1, Math.Max(0, MostSum - sum - last));

    private static string Json(Matrix matrix) => JsonSerializer.Serialize(
        Enumerable.Range(0, matrix.RowCount).Select(i => Enumerable.Range(0, matrix.ColumnCount).Select(j => matrix[i, j].ToString())));
}
