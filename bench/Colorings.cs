using System.Diagnostics;
using System.Numerics;
using Google.OrTools.Sat;

namespace Lindisc.Bench;

/// <summary>
/// Times to a proof of disc and herdisc. Ours is the whole process. CP-SAT runs on all cores with the first colour fixed, and its clock
/// starts once its model is built. The cases for disc are the integer matrices in a folder, or else random ones.
/// </summary>
internal static class Colorings
{
    private const int Seeds = 10, MostSeconds = 60;

    public static void Run(Workbench bench)
    {
        RandomMatrix shape = new(40, 40, 0);
        IEnumerable<(string, long[][])> cases = bench.Folder is string folder
            ? Directory.GetFiles(folder, "*.csv").Order().Select(path => (Path.GetFileName(path), Read(path)))
            : Enumerable.Range(1, Seeds).Select(seed => ($"{shape}, seed {seed}", shape.Entries(seed)));
        Workbench.Header("Matrix", "disc", "Ours (s)", "Less start-up (s)", "CP-SAT's bracket", "CP-SAT (s)");
        foreach ((string name, long[][] rows) in cases)
        {
            Timed ours = bench.Once("disc", bench.Write("a.csv", rows));
            (string bracket, double seconds) = Solve(rows);
            Workbench.Row(name, ours["value"], ours.Seconds, ours["seconds"], bracket, seconds);
        }

        static long[][] Read(string path) => [.. File.ReadLines(path).Select(line => Array.ConvertAll(line.Split(','), long.Parse))];
    }

    public static void RunHereditary(Workbench bench)
    {
        Workbench.Header("Matrix", "herdisc", "Seconds");
        RandomMatrix[] shapes = [new(16, 16, 0), new(16, 16, 1), new(16, 16, 1000), new(100, 10, 0), new(22, 22, 0)];
        foreach (RandomMatrix shape in shapes)
        {
            Time($"{shape}", shape.Entries());
        }

        Time("All subsets, 255×8", Table(255, 8, (i, j) => ((i + 1) >> j) & 1));
        Time("Hadamard, 16×16", Table(16, 16, (i, j) => 1 - (2 * (BitOperations.PopCount((uint)(i & j)) % 2))));
        Time("Projective plane, 21×21", Table(21, 21, (i, j) => (j - i + 21) % 21 is 0 or 1 or 4 or 14 or 16 ? 1 : 0));

        void Time(string name, long[][] rows)
        {
            Timed run = bench.Run("herdisc", bench.Write("a.csv", rows));
            Workbench.Row(name, run["value"], run.Seconds);
        }
    }

    private static long[][] Table(int rows, int columns, Func<int, int, long> entry) =>
        [.. Enumerable.Range(0, rows).Select(i => Enumerable.Range(0, columns).Select(j => entry(i, j)).ToArray())];

    private static (string Bracket, double Seconds) Solve(long[][] rows)
    {
        CpModel model = new();
        BoolVar[] z = Array.ConvertAll(rows[0], _ => model.NewBoolVar(""));
        IntVar disc = model.NewIntVar(0, rows.Max(row => row.Sum(Math.Abs)), "disc");
        foreach (long[] row in rows)
        {
            LinearExpr sum = (2 * LinearExpr.WeightedSum(z, row)) - row.Sum();
            model.Add(sum <= disc);
            model.Add(-sum <= disc);
        }

        model.Add(z[0] == 1);
        model.Minimize(disc);
        using CpSolver solver = new() { StringParameters = $"max_time_in_seconds:{MostSeconds}" };
        Stopwatch clock = Stopwatch.StartNew();
        solver.Solve(model);
        return ($"{solver.BestObjectiveBound} to {solver.ObjectiveValue}", clock.Elapsed.TotalSeconds);
    }
}
