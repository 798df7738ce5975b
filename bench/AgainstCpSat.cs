using System.Diagnostics;
using Google.OrTools.Sat;
using Lindisc.Formats;

namespace Lindisc.Bench;

/// <summary>
/// Error against time, with whole entries kept. CP-SAT minimises the largest error on all cores, and its clock starts once its model
/// is built. The cases are the subfolders of a folder, each with a matrix A.* and w.csv, or else random ones.
/// </summary>
internal static class AgainstCpSat
{
    private static readonly double[] Times = [0.1, 1, 10];

    public static void Run(Workbench bench)
    {
        Workbench.Header(
            ["Case", "Shape", .. Times.Select(t => $"Ours, {t} s"), "Proven after (s)", .. Times.Select(t => $"CP-SAT, {t} s")]);
        foreach ((string name, string a, string w) in Cases(bench))
        {
            List<Timed> runs = [];
            foreach (double limit in Times)
            {
                runs.Add(runs is [.., Timed last] && last["status"] == "optimal"
                    ? last
                    : bench.Once("round", a, w, "--keep-whole", "--time-limit", $"{limit}"));
            }

            Matrix matrix = MatrixReader.Read(Input.FromFile(a));
            List<(double Seconds, double Error)> found = Solve(matrix, MatrixReader.ReadVector(Input.FromFile(w)));
            Workbench.Row(
            [
                name, $"{matrix.RowCount}×{matrix.ColumnCount}", .. runs.Select(run => (object)Rational.Parse(run["error"]).ToDouble()),
                runs[^1]["status"] == "optimal" ? runs[^1].Seconds : "-",
                .. Times.Select(t => (object?)found.Where(step => step.Seconds <= t * 1.05).Min(step => (double?)step.Error) ?? "none"),
            ]);
        }
    }

    private static IEnumerable<(string Name, string A, string W)> Cases(Workbench bench) => bench.Folder is string folder
        ? Directory.GetDirectories(folder).Order()
            .Select(one => (Path.GetFileName(one), Directory.GetFiles(one, "A.*")[0], Path.Combine(one, "w.csv")))
        : new RandomMatrix[] { new(5, 300, 1000), new(20, 30, 1000), new(40, 200, 0), new(200, 200, 0) }.Select(matrix => (
            $"{matrix}",
            bench.Write("a.csv", matrix.Entries()),
            bench.Write("w.csv", new RandomMatrix(1, matrix.Columns, 499).Entries().Select(row => row.Select(k => (k + 500) / 1000m)))));

    private static List<(double Seconds, double Error)> Solve(Matrix matrix, IReadOnlyList<Rational> w)
    {
        double[] fractions = [.. w.Select(value => (value - value.Floor()).ToDouble())];
        (int Column, double Value)[][] rows = [.. Enumerable.Range(0, matrix.RowCount).Select(i =>
            matrix.NonZeroEntries(i).Where(entry => fractions[entry.Column] > 0)
                .Select(entry => (entry.Column, entry.Value.ToDouble())).ToArray())];
        double scale = Math.Pow(10, Math.Floor(9 - Math.Log10(rows.SelectMany(row => row).Max(entry => Math.Abs(entry.Value)))));
        CpModel model = new();
        BoolVar[] z = Array.ConvertAll(fractions, _ => model.NewBoolVar(""));
        IntVar error = model.NewIntVar(0, 1L << 50, "error");
        foreach ((int Column, double Value)[] row in rows)
        {
            LinearExpr miss =
                LinearExpr.WeightedSum(row.Select(entry => z[entry.Column]), row.Select(entry => (long)Math.Round(entry.Value * scale)))
                - (long)Math.Round(row.Sum(entry => entry.Value * fractions[entry.Column]) * scale);
            model.Add(miss <= error);
            model.Add(-miss <= error);
        }

        model.Minimize(error);
        using CpSolver solver = new() { StringParameters = $"max_time_in_seconds:{Times[^1]}" };
        using Recorder recorder = new(solution =>
            rows.Max(row => Math.Abs(row.Sum(entry => entry.Value * (solution.Value(z[entry.Column]) - fractions[entry.Column])))));
        solver.Solve(model, recorder);
        return recorder.Found;
    }

    private sealed class Recorder(Func<CpSolverSolutionCallback, double> error) : CpSolverSolutionCallback
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();

        public List<(double Seconds, double Error)> Found { get; } = [];

        public override void OnSolutionCallback() => Found.Add((clock.Elapsed.TotalSeconds, error(this)));
    }
}
