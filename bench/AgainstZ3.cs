using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Lindisc.Bench;

/// <summary>The whole <c>lindisc</c> process against the solving time that Z3 reports for itself. Needs <c>z3</c> on the path.</summary>
internal static partial class AgainstZ3
{
    private const int CutOff = 60;

    private static readonly RandomMatrix[] Cases =
    [
        new(11, 11, 0), new(12, 12, 0), new(16, 9, 0), new(10, 10, 1), new(11, 11, 1),
        new(7, 7, 9), new(8, 8, 9), new(5, 11, 9), new(3, 14, 100), new(6, 7, 100),
    ];

    public static void Run(Workbench bench)
    {
        Workbench.Header("Matrix", "lindisc", "Ours (s)", "Peak (MB)", "Z3 (s)", "Ratio");
        List<double> ratios = [];
        foreach (RandomMatrix matrix in Cases)
        {
            string file = bench.Write("a.csv", matrix.Entries());
            Timed ours = bench.Run("compute", file);
            File.WriteAllText(bench.PathOf("a.smt2"), Model(matrix.Entries()));
            string reply = Workbench.Execute("z3", ["-st", $"-T:{CutOff}", bench.PathOf("a.smt2")], mayFail: true).Output;
            Match solved = Reply().Match(reply);
            double seconds = solved.Success ? double.Parse(solved.Groups["time"].Value, CultureInfo.InvariantCulture) : CutOff;
            Rational? theirs = solved.Success
                ? solved.Groups["part"].Captures.Select(c => Rational.Parse(c.Value)).Aggregate((a, b) => a / b)
                : null;
            string remark = theirs is null ? ", cut off" : theirs == Rational.Parse(ours["value"]) ? "" : $", answers {theirs}";
            ratios.Add(seconds / ours.Seconds);
            Workbench.Row(matrix, ours["value"], ours.Seconds, bench.Megabytes("compute", file), $"{seconds}{remark}", ratios[^1]);
        }

        Workbench.Row("Geometric mean", "", "", "", "", Math.Exp(ratios.Average(Math.Log)));
    }

    /// <summary>Maximise t so that, for every subset sum, some row of Aw is at least t away from it.</summary>
    private static string Model(long[][] a)
    {
        StringBuilder model = new("(declare-const t Real)\n");
        IEnumerable<long[]> sums = [new long[a.Length]];
        foreach (int j in Enumerable.Range(0, a[0].Length))
        {
            model.AppendLine(CultureInfo.InvariantCulture, $"(declare-const w{j} Real) (assert (<= 0 w{j} 1))");
            sums = [.. sums.SelectMany(sum => new[] { sum, [.. sum.Select((s, i) => s + a[i][j])] })
                .DistinctBy(sum => string.Join(' ', sum))];
        }

        for (int i = 0; i < a.Length; i++)
        {
            string terms = string.Join(' ', a[i].Select((entry, j) => $"(* {Literal(entry)} w{j})"));
            model.AppendLine(CultureInfo.InvariantCulture, $"(declare-const y{i} Real) (assert (= y{i} (+ {terms})))");
        }

        foreach (long[] sum in sums)
        {
            string sides = string.Join(' ', sum.Select((s, i) => $"(>= (- y{i} t) {Literal(s)}) (<= (+ y{i} t) {Literal(s)})"));
            model.AppendLine(CultureInfo.InvariantCulture, $"(assert (or {sides}))");
        }

        return model.Append("(maximize t) (check-sat) (get-value (t))\n").ToString();

        static string Literal(long value) => value < 0 ? $"(- {-value}.0)" : $"{value}.0";
    }

    [GeneratedRegex(@"^sat\s+\(\(t (\(/)?\s*((?<part>[\d.]+)\s*)+\).*:time\s+(?<time>[\d.]+)", RegexOptions.Singleline)]
    private static partial Regex Reply();
}
