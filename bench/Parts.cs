using System.Text.Json;

namespace Lindisc.Bench;

/// <summary>
/// What spreading a search costs. One search runs on one thread, and then as parts, one process after another on one thread each. The
/// speed-ups are projections: the parts' measured times, dealt in order to the first free core, after the cut and before the merge.
/// </summary>
internal static class Parts
{
    private const int Count = 256;

    public static void Run(Workbench bench)
    {
        Workbench.Header("Matrix", "Single (s)", "Cut (s)", "Parts (s)", "Longest part (s)", "Merge (s)", "Parts over single",
            "Deepest hole known at the cut", "16 cores", "256 cores");
        foreach (RandomMatrix matrix in new RandomMatrix[] { new(14, 13, 9), new(17, 17, 0) })
        {
            string file = bench.Write("a.csv", matrix.Entries()), folder = bench.PathOf($"job-{matrix.Size}");
            Timed single = bench.Once("compute", file, "--threads", "1"),
                cut = bench.Once("cut", file, "--job-dir", folder, "--parts", $"{Count}", "--threads", "1");
            string early = bench.Once("merge", file, "--job-dir", folder)["holeDepth"];
            double[] times = [.. JsonDocument.Parse(cut["parts"]).RootElement.EnumerateArray()
                .Select(part => bench.Once("solve-part", part.GetString()!, "--threads", "1").Seconds)];
            Timed merge = bench.Once("merge", file, "--job-dir", folder);
            if (merge["value"] != single["value"])
            {
                throw new InvalidOperationException($"The parts gave {merge["value"]}, and the single run {single["value"]}.");
            }

            Workbench.Row(matrix, single.Seconds, cut.Seconds, times.Sum(), times.Max(), merge.Seconds, times.Sum() / single.Seconds,
                early == single["value"] ? "Yes" : "No", SpeedUp(16), SpeedUp(256));

            double SpeedUp(int cores)
            {
                double[] busy = new double[cores];
                Array.ForEach(times, time => busy[Array.IndexOf(busy, busy.Min())] += time);
                return single.Seconds / (cut.Seconds + busy.Max() + merge.Seconds);
            }
        }
    }
}
