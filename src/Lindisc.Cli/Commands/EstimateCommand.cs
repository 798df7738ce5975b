using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;
using Lindisc.Formats;

namespace Lindisc.Cli.Commands;

internal sealed class EstimateCommand : FrameVerb
{
    /// <summary>With fewer, the measured coverage of an interval can be far from 95%.</summary>
    private const int FewDegreesOfFreedom = 20;

    private readonly Option<string[]> outcomes =
        CommonOptions.Columns("--of", "The columns whose totals to estimate. Text counts by category.");
    private readonly Option<string?> weights =
        CommonOptions.Column("--weights", $"The column of inclusion probabilities. '{SampleCommand.Probability}' by default.");
    private readonly Option<string?> selected = CommonOptions.Column(
        "--selected", $"The column with 1 in the sampled rows. '{SampleCommand.Selected}' by default, if there is one.");
    private readonly Option<string?> clusters = CommonOptions.Column("--clusters", "The column of the clusters that were drawn.");

    public EstimateCommand()
        : base("estimate", "Estimate totals from a sample, with standard errors that credit its design.",
            "examples/surveyed.csv --of commuters --balance jobs")
    {
        outcomes.Required = true;
        AddAll(outcomes, weights, selected, clusters);
    }

    public override int Run(Invocation invocation)
    {
        Frame frame = ReadFrame(invocation, []);
        int[]? rows = SelectedRows(invocation, frame);
        Frame sample = rows is null ? frame : frame.Subset(rows);
        int column = ProbabilityColumn(invocation, frame);
        IReadOnlyList<Rational> probabilities = sample.Numbers(column);
        int? clusterColumn = Column(invocation, frame, clusters);
        IReadOnlyList<Covariate> columns = sample.Covariates(Columns(invocation, frame, outcomes));
        bool hasUnsampledRows = sample.RowCount < frame.RowCount;
        EstimateOptions options = new()
        {
            Balance = Balance(invocation, sample),
            Strata = Strata(invocation, sample),
            Clusters = clusterColumn is null ? null : sample.Texts(clusterColumn.Value),
            ExpectedSizes = hasUnsampledRows ? ExpectedSizes(invocation, frame, column, clusterColumn) : null,
            PopulationBalance = hasUnsampledRows ? CompleteBalance(invocation, frame) : [],
        };
        EstimateResult result = BlamingColumn(sample, column, () => Estimation.Totals(columns, probabilities, options));

        Warn(invocation, result);
        Report report = new Report().AddCount("size", sample.RowCount).AddCount("degreesOfFreedom", result.DegreesOfFreedom);
        BalanceReport.AddEstimates(report, result.Estimates);
        report.Line($"from {sample.RowCount} sampled units, with {result.DegreesOfFreedom} degrees of freedom");
        invocation.Finish(report);
        return ExitCode.Answered;
    }

    private static void Warn(Invocation invocation, EstimateResult result)
    {
        if (result.PooledStrata.Count > 0)
        {
            string names = Display.Printable(Display.Vector([.. result.PooledStrata.Select(name => $"'{name}'")]));
            invocation.Warn(
                "a stratum with one drawn unit has too few for a variance, so these were taken as one, "
                + $"which errs on the large side: {names}");
        }

        if (result.DegreesOfFreedom is > 0 and < FewDegreesOfFreedom)
        {
            invocation.Warn($"with {result.DegreesOfFreedom} degrees of freedom, the standard errors and intervals are rough");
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
            throw new UsageException($"there is no column '{SampleCommand.Probability}'; {Remedy}");
        }

        return column;
    }

    /// <summary>Each stratum's sum of probabilities, or null if the rows outside the sample lack the values for it.</summary>
    private Dictionary<string, double>? ExpectedSizes(Invocation invocation, Frame frame, int column, int? clusterColumn)
    {
        try
        {
            IReadOnlyList<Rational> probabilities = frame.Numbers(column);
            IReadOnlyList<string>? strata = Strata(invocation, frame);
            IEnumerable<int> rows = Enumerable.Range(0, frame.RowCount);
            if (clusterColumn is not null)
            {
                IReadOnlyList<string> labels = frame.Texts(clusterColumn.Value);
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
}
