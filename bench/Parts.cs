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
        Workbench.Header("Matrix", "Single (s)", "Cuts (s)", "Parts (s)", "Longest part (s)", "Merge (s)", "Parts over single",
            "All over single", "Rounds", "16 cores", "256 cores");
        foreach (RandomMatrix matrix in new RandomMatrix[] { new(14, 13, 9), new(17, 17, 0) })
        {
            string file = bench.Write("a.csv", matrix.Entries()), folder = bench.PathOf($"job-{matrix.Size}");
            Timed single = bench.Once("compute", file, "--threads", "1");
            double cutting = 0;
            List<double[]> rounds = [];
            while (true)
            {
                Timed cut = bench.Once("cut", file, "--job-dir", folder, "--parts", $"{Count}", "--threads", "1");
                cutting += cut.Seconds;
                string[] parts = [.. JsonDocument.Parse(cut["parts"]).RootElement.EnumerateArray().Select(part => part.GetString()!)];
                if (parts.Length == 0)
                {
                    break;
                }

                rounds.Add(Array.ConvertAll(parts, part => bench.Once("solve-part", part, "--threads", "1").Seconds));
            }

            double[] times = [.. rounds.SelectMany(round => round)];
            Timed merge = bench.Once("merge", file, "--job-dir", folder);
            if (merge["value"] != single["value"])
            {
                throw new InvalidOperationException($"The parts gave {merge["value"]}, and the single run {single["value"]}.");
            }

            double all = cutting + times.Sum() + merge.Seconds;
            Workbench.Row(
                matrix, single.Seconds, cutting, times.Sum(), times.DefaultIfEmpty().Max(), merge.Seconds, times.Sum() / single.Seconds,
                all / single.Seconds, rounds.Count, SpeedUp(16), SpeedUp(256));

            double SpeedUp(int cores) => single.Seconds / (cutting + rounds.Sum(round => Span(round, cores)) + merge.Seconds);
        }
    }

    private static double Span(double[] times, int cores)
    {
        double[] busy = new double[cores];
        Array.ForEach(times, time => busy[Array.IndexOf(busy, busy.Min())] += time);
        return busy.Max();
    }
}
