using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;
using Lindisc.Formats;

namespace Lindisc.Cli.Commands;

internal sealed class EstimateCommand : FrameVerb
{
    private const string FromWeights = "a unit's probability is 1 divided by its design weight, so add a column of those and name it";

    /// <summary>A probability that is less far above 1 is a rounding error.</summary>
    private static readonly Rational LeastTellingWeight = new(1001, 1000);

    private readonly Option<string[]> outcomes =
        CommonOptions.Columns("--of", "The outcomes to estimate. Text counts by category.");
    private readonly Option<string?> weights =
        CommonOptions.Column("--weights", $"The column of inclusion probabilities. '{SampleCommand.Probability}' by default.");
    private readonly Option<string?> selected = CommonOptions.Column(
        "--selected", $"The column with 1 in the sampled rows. '{SampleCommand.Selected}' by default, if there is one.");
    private readonly Option<string[]> clusters =
        CommonOptions.Columns("--clusters", "The columns whose combinations are the clusters that were drawn.");
    private readonly Option<string[]> by =
        CommonOptions.Columns("--by", "The columns whose combinations are the domains, for an estimate in each.");
    private readonly Option<bool> mean = new("--mean") { Description = "Estimate means, and shares of categories, in place of totals." };
    private readonly Option<string?> per = CommonOptions.Column("--per", "Estimate the ratio of each total to this column's.");
    private readonly Option<bool> nonresponse = new("--nonresponse")
    {
        Description = "Take a selected row with no outcome as missing at random, given the strata and the balancing columns.",
    };

    public EstimateCommand()
        : base("estimate", "Estimate totals, means or ratios from a sample, with standard errors that credit its design.",
            "examples/surveyed.csv --of commuters --balance jobs")
    {
        outcomes.Required = true;
        AddAll(outcomes, by, mean, per, nonresponse, weights, selected, clusters);
    }

    public override int Run(Invocation invocation)
    {
        if (invocation.Get(mean) && invocation.HasAny(per))
        {
            throw new UsageException("give either --mean, for a value per unit, or --per COL, for a value per that column");
        }

        Frame frame = ReadFrame(invocation, []);
        int[]? rows = SelectedRows(invocation, frame);
        Frame sample = rows is null ? frame : frame.Subset(rows);
        int column = ProbabilityColumn(invocation, frame);
        IReadOnlyList<Rational> probabilities = Probabilities(sample, column);
        bool hasUnsampledRows = sample.RowCount < frame.RowCount;
        EstimateOptions design = new()
        {
            Balance = Balance(invocation, sample),
            Strata = Strata(invocation, sample),
            Clusters = Labels(invocation, sample, clusters),
            ExpectedSizes = hasUnsampledRows ? ExpectedSizes(invocation, frame, column) : null,
            PopulationBalance = hasUnsampledRows ? CompleteBalance(invocation, frame) : [],
        };
        EstimateResult[] results =
        [
            .. GroupByResponse(invocation, sample).Select(group =>
            {
                (IReadOnlyList<Covariate> columns, EstimateOptions options) = ReadAnswers(invocation, sample, group, design);
                return BlamingColumn(sample, column, () => Estimation.Totals(columns, probabilities, options));
            }),
        ];

        int freedom = results.Min(result => result.DegreesOfFreedom);
        TotalEstimate[] estimates = [.. results.SelectMany(result => result.Estimates)];
        EstimateNotes notes = new(invocation);
        notes.OnPooling(results[0].PooledStrata);
        notes.OnRows(design, hasUnsampledRows, probabilities);
        notes.OnResponse(results);
        notes.OnSmallSamples(freedom, estimates);

        Report report = new Report().AddCount("size", sample.RowCount).AddCount("degreesOfFreedom", freedom);
        string statistic = invocation.Get(mean) ? "mean" : invocation.HasAny(per) ? "ratio" : "total";
        BalanceReport.AddEstimates(report, estimates, statistic, invocation.Get(nonresponse));
        report.Line($"from {sample.RowCount} sampled units, with {freedom} degrees of freedom");
        invocation.Finish(report);
        return ExitCode.Answered;
    }

    private static IReadOnlyList<Rational> Probabilities(Frame sample, int column)
    {
        IReadOnlyList<Rational> values = sample.Numbers(column);
        int row = Enumerable.Range(0, values.Count).FirstOrDefault(row => values[row] > LeastTellingWeight, -1);
        if (row >= 0 && values.All(value => value >= 1))
        {
            throw sample.ErrorAt(row, column, $"a probability is at most 1, so this column seems to hold weights; {FromWeights}");
        }

        return values;
    }

    /// <summary>
    /// The outcome columns with the rows that answered, or with null if all must have. Each question has its own respondents, so neighbouring
    /// columns go together only if they have the same.
    /// </summary>
    private List<ResponseGroup> GroupByResponse(Invocation invocation, Frame sample)
    {
        IReadOnlyList<int> columns = Columns(invocation, sample, outcomes);
        if (!invocation.Get(nonresponse))
        {
            return [new ResponseGroup([.. columns], null)];
        }

        List<int> alsoNeeded = [.. Columns(invocation, sample, by)];
        if (Column(invocation, sample, per) is int divisor)
        {
            alsoNeeded.Add(divisor);
        }

        List<ResponseGroup> groups = [];
        foreach (int column in columns)
        {
            int[] rows = [.. Enumerable.Range(0, sample.RowCount).Where(row => !alsoNeeded.Append(column).Any(c => sample.IsMissing(row, c)))];
            if (rows.Length == 0)
            {
                throw new UsageException($"no selected row has an answer for '{Display.Printable(sample.ColumnNames[column])}'");
            }

            if (groups is not [.., { Rows: int[] earlier }] || !earlier.SequenceEqual(rows))
            {
                groups.Add(new ResponseGroup([], rows));
            }

            groups[^1].Columns.Add(column);
        }

        return groups;
    }

    private (IReadOnlyList<Covariate> Columns, EstimateOptions Options) ReadAnswers(
        Invocation invocation, Frame sample, ResponseGroup group, EstimateOptions design)
    {
        Frame answers = group.Rows is null ? sample : sample.Subset(group.Rows);
        try
        {
            return (answers.Covariates(group.Columns), design with
            {
                Respondents = group.Rows,
                Domains = Labels(invocation, answers, by),
                Mean = invocation.Get(mean),
                Per = Column(invocation, answers, per) is int k ? Covariate.Numeric(answers.ColumnNames[k], answers.Numbers(k)) : null,
            });
        }
        catch (InputException fault) when (fault.IsMissingValue)
        {
            string advice = group.Rows is null
                ? $"If the unit did not answer, keep its row and give {nonresponse.Name}"
                : "Only an empty cell or NA counts as no answer";
            throw new UsageException($"{fault.Message}. {advice}", fault);
        }
    }

    private static int? FindIfPresent(Frame frame, string name) =>
        frame.ColumnNames.Contains(name, StringComparer.OrdinalIgnoreCase) ? frame.Find(name) : null;

    /// <summary>The rows of the sample, or null if the frame is the sample.</summary>
    private int[]? SelectedRows(Invocation invocation, Frame frame)
    {
        int? found = Column(invocation, frame, selected) ?? FindIfPresent(frame, SampleCommand.Selected);
        if (found is not int column)
        {
            const string FirstDraw = $"{SampleCommand.Selected}_1";
            if (FindIfPresent(frame, FirstDraw) is not null)
            {
                throw new UsageException($"the frame holds several draws; name one, as in --selected {FirstDraw}");
            }

            return null;
        }

        IReadOnlyList<string> marks = frame.Texts(column);
        return [.. Enumerable.Range(0, frame.RowCount).Where(IsSelected)];

        bool IsSelected(int row) => marks[row].ToUpperInvariant() switch
        {
            "1" or "1.0" or "TRUE" => true,
            "0" or "0.0" or "FALSE" => false,
            _ => throw frame.ErrorAt(row, column, "expected 1 for a row of the sample, or 0"),
        };
    }

    private int ProbabilityColumn(Invocation invocation, Frame frame)
    {
        if (SampleCommand.DesignWeight.Equals(invocation.Get(weights), StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException(
                $"--weights takes the probabilities, and {SampleCommand.DesignWeight} is one over those; leave it out");
        }

        int? found = Column(invocation, frame, weights) ?? FindIfPresent(frame, SampleCommand.Probability);
        if (found is not int column)
        {
            const string Remedy = "draw with 'sample --with-probabilities', or name the column with --weights";
            throw new UsageException($"there is no column '{SampleCommand.Probability}'; {Remedy}. If you have weights: {FromWeights}");
        }

        return column;
    }

    /// <summary>Each stratum's sum of probabilities, or null if the rows outside the sample lack the values for it.</summary>
    private Dictionary<string, double>? ExpectedSizes(Invocation invocation, Frame frame, int column)
    {
        try
        {
            IReadOnlyList<Rational> probabilities = frame.Numbers(column);
            IReadOnlyList<string>? strata = Strata(invocation, frame);
            IEnumerable<int> rows = Enumerable.Range(0, frame.RowCount);
            if (Labels(invocation, frame, clusters) is { } labels)
            {
                rows = rows.DistinctBy(row => labels[row]);
            }

            return rows
                .GroupBy(row => strata?[row] ?? "")
                .ToDictionary(stratum => stratum.Key, stratum => stratum.Sum(row => probabilities[row].ToDouble()));
        }
        catch (InputException fault) when (fault.IsMissingValue)
        {
            return null;
        }
    }

    private sealed record ResponseGroup(List<int> Columns, int[]? Rows);
}
