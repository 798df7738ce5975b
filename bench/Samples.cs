using Lindisc.Formats;

namespace Lindisc.Bench;

/// <summary>Samples and assignments: their time, their balance, and the coverage of the intervals that follow.</summary>
internal static class Samples
{
    private const int Repeats = 2000;

    public static void Time(Workbench bench)
    {
        Random random = new(1);
        string million = Frame("million.csv", 1_000_000, 10);
        string places = Frame("places.csv", 100_000, 2);
        string wide = Frame("wide.csv", 100_000, 50);
        Workbench.Header("Job", "Seconds", "Peak (MB)");
        Row("`sample` 10,000 of 1,000,000 units on 10 columns", "sample", million, "--size", "10000", "--balance", "*");
        Row("`sample --spread` 5,000 of 100,000 places", "sample", places, "--size", "5000", "--spread", "*", "--balance", "*");
        Row("`sample --spread` 50,000 of 1,000,000 places", "sample", million, "--size", "50000", "--spread", "x0,x1", "--balance",
            "x0,x1");
        Row("`assign` 100,000 rows on 50 columns to 10 folds", "assign", wide, "--arms", "10", "--balance", "*");

        string Frame(string name, int rows, int columns) => bench.Write(name, Enumerable.Range(0, rows)
            .Select(_ => Enumerable.Range(0, columns).Select(_ => $"{Math.Exp(3 + (Workbench.Gaussian(random) / 2)):f3}"))
            .Prepend(Enumerable.Range(0, columns).Select(k => $"x{k}")));

        void Row(string job, params string[] arguments) => Workbench.Row(job, bench.Run(arguments).Seconds, bench.Megabytes(arguments));
    }

    /// <summary>With a folder, also each of its subfolders' frame.csv, whose column pi holds the probabilities.</summary>
    public static void Coverage(Workbench bench)
    {
        Workbench.Header("Population and design", "Standard error over the true one", "Coverage");
        Random random = new(1);
        double[] a = Draw(() => Math.Exp(Workbench.Gaussian(random) / 2));
        double[] b = Draw(() => Math.Exp(Workbench.Gaussian(random) / 2));
        double[] linear = [.. a.Select((_, k) => (2 * a[k]) + b[k] + (Workbench.Gaussian(random) / 2))];
        double[] skewed = Draw(() => Math.Exp(1.5 * Workbench.Gaussian(random)));
        string[] strata = [.. a.Select(value => $"{(int)Math.Min(9, value * 4)}")];
        string[] clusters = [.. a.Select((_, k) => $"{k / 10}")];
        Design plain = new([a, b], InclusionProbabilities.Equal(a.Length, 200));
        Measure("Linear in the two balanced columns, 200 of 2,000", linear, plain);
        Measure("The same, 20 of 2,000", linear, plain with { Probabilities = InclusionProbabilities.Equal(a.Length, 20) });
        Measure("The same, 200 in proportion to one column", linear, plain with
        {
            Probabilities = InclusionProbabilities.ProportionalTo([.. a.Select(Rational.FromDouble)], 200),
        });
        Measure("The same, 200 in 10 strata", linear, plain with { Strata = strata });
        Measure("The same, 40 of 200 clusters", linear,
            plain with { Probabilities = InclusionProbabilities.Equal(a.Length, 400), Clusters = clusters });
        Measure("The same, 200 in proportion to a very skewed size that is unrelated", linear, plain with
        {
            Probabilities = InclusionProbabilities.ProportionalTo([.. skewed.Select(Rational.FromDouble)], 200),
        });
        Measure("A balanced column itself, 200 of 2,000", a, plain);
        Measure("Very skewed (log-normal, σ = 1.5), 200 of 2,000", skewed, plain);
        Measure("Very skewed, 20 of 2,000", skewed, plain with { Probabilities = InclusionProbabilities.Equal(a.Length, 20) });

        // The last fifth of the units is the domain. The larger the first balanced column is, the fewer answer: seven in ten in all.
        Design inDomain = plain with { Domain = unit => unit >= 1600 };
        Func<int, double> answering = unit => 1 / (1 + Math.Exp((1.5 * a[unit]) - 2.6));
        Measure("Linear, 200 of 2,000: the mean of a fifth of the units", linear, inDomain);
        Measure("The same, in a domain of 100 units", linear, plain with { Domain = unit => unit >= 1900 });
        Measure("The ratio to a balanced column", linear, plain with { Per = b });
        Measure("The total, with non-response that depends on a balanced column", linear, plain with { Answering = answering });
        Measure("The same, 60 of 2,000", linear,
            plain with { Answering = answering, Probabilities = InclusionProbabilities.Equal(a.Length, 60) });
        Measure("The same, 40 of 200 clusters", linear,
            plain with { Answering = answering, Probabilities = InclusionProbabilities.Equal(a.Length, 400), Clusters = clusters });
        Measure("The mean of a fifth of the units, with that non-response", linear, inDomain with { Answering = answering });
        string[] frames = bench.Folder is null ? [] : Directory.GetFiles(bench.Folder, "frame.csv", SearchOption.AllDirectories);
        foreach (string path in frames.Order())
        {
            MeasureFrame(path);
        }

        static double[] Draw(Func<double> value) => [.. Enumerable.Range(0, 2000).Select(_ => value())];
    }

    /// <summary>Past three numeric columns, which tend to be codes, it balances on five and estimates the sixth.</summary>
    private static void MeasureFrame(string path)
    {
        Frame frame = Frame.Read(Input.FromFile(path));
        if (!frame.ColumnNames.Contains("pi"))
        {
            return;
        }

        int pi = frame.Find("pi");
        int[] numeric = [.. Enumerable.Range(0, frame.ColumnNames.Count).Where(k => k != pi && frame.IsNumeric(k)).Skip(3).Take(6)];
        double[][] columns = Array.ConvertAll(numeric, k => frame.Numbers(k).Select(value => value.ToDouble()).ToArray());
        string name = $"{Path.GetFileName(Path.GetDirectoryName(path))}: {frame.ColumnNames[numeric[^1]]}";
        Measure(name, columns[^1], new Design(columns[..^1], frame.Numbers(pi)));
    }

    private static void Measure(string name, double[] y, Design design)
    {
        int[] all = [.. Enumerable.Range(0, y.Length)];
        SampleResult samples = BalancedSampling.Draw(design.Probabilities, new()
        {
            Balance = Of(design.Balance, all),
            Strata = design.Strata,
            Clusters = design.Clusters,
            Draws = Repeats,
            Seed = 1,
        });
        Dictionary<string, double> sizes = all.DistinctBy(unit => design.Clusters?[unit] ?? $"{unit}")
            .GroupBy(unit => design.Strata?[unit] ?? "")
            .ToDictionary(units => units.Key, units => units.Sum(unit => samples.Probabilities[unit]));
        Random random = new(2);
        TotalEstimate[] estimates =
        [
            .. samples.Draws.Select(draw => Estimate(Array.FindAll(all, unit => draw[unit])))
                .OfType<TotalEstimate>().Where(e => !double.IsNaN(e.StandardError)),
        ];
        double truth = design.Domain is null ? y.Sum() / (design.Per?.Sum() ?? 1) : all.Where(design.Domain).Average(unit => y[unit]);
        double ratio =
            Math.Sqrt(estimates.Average(e => Math.Pow(e.StandardError, 2)) / estimates.Average(e => Math.Pow(e.Total - truth, 2)));
        Workbench.Row(name, $"{ratio:f2}", $"{100.0 * estimates.Count(e => e.Lower <= truth && truth <= e.Upper) / estimates.Length:f0}%");

        TotalEstimate? Estimate(int[] units)
        {
            int[] respondents = [.. Enumerable.Range(0, units.Length).Where(k => random.NextDouble() < design.Answering(units[k]))];
            int[] answered = Array.ConvertAll(respondents, k => units[k]);
            EstimateResult result = Estimation.Totals(Of([y], answered), [.. units.Select(unit => design.Probabilities[unit])], new()
            {
                Respondents = respondents,
                Domains = design.Domain is null ? null : Array.ConvertAll(answered, unit => design.Domain(unit) ? "in" : "out"),
                Mean = design.Domain is not null,
                Per = design.Per is null ? null : Of([design.Per], answered)[0],
                Balance = Of(design.Balance, units),
                Strata = design.Strata is null ? null : Array.ConvertAll(units, unit => design.Strata[unit]),
                Clusters = design.Clusters is null ? null : Array.ConvertAll(units, unit => design.Clusters[unit]),
                ExpectedSizes = sizes,
                PopulationBalance = Of(design.Balance, all),
            });
            return result.Estimates.FirstOrDefault(estimate => estimate.Domain != "out");
        }

        static Covariate[] Of(double[][] columns, int[] units) =>
            [.. columns.Select((column, k) => Covariate.Numeric($"x{k}", Array.ConvertAll(units, unit => column[unit])))];
    }

    private sealed record Design(
        double[][] Balance, IReadOnlyList<Rational> Probabilities, string[]? Strata = null, string[]? Clusters = null)
    {
        /// <summary>With one, its mean is estimated.</summary>
        public Func<int, bool>? Domain { get; init; }

        public double[]? Per { get; init; }

        /// <summary>Each unit's chance to answer.</summary>
        public Func<int, double> Answering { get; init; } = _ => 1;
    }
}
