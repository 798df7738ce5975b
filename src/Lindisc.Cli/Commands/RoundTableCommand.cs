using System.CommandLine;
using System.Text;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;
using Lindisc.Formats;

namespace Lindisc.Cli.Commands;

internal sealed class RoundTableCommand : Verb
{
    /// <summary>A table of up to this many cells fits a screen, and is shown if it is not written.</summary>
    private const int ShownCells = 400;

    private readonly Argument<string> tableFile = CommonOptions.InputFile("TABLE", "The table");
    private readonly Option<Rational?> roundingBase =
        CommonOptions.Number("--base", "B", "Round to multiples of this, such as 5 or 0.1. 1 by default.");
    private readonly Option<string?> valueColumn = CommonOptions.Column("--value", "For a long table, the column of values.");
    private readonly Option<string[]> dimensions =
        CommonOptions.Columns("--dimensions", "For a long table, its dimensions. By default, all other columns.");
    private readonly Option<string[]> hierarchies = new("--hierarchy")
    {
        HelpName = "COL=FILE",
        Description = "A file of child,parent for the codes in a column. Give it once for each dimension that has one.",
    };
    private readonly Option<bool> unbiased =
        new("--unbiased") { Description = "Round at random, so that every cell and margin keeps its mean. The seed is fresh by default." };
    private readonly Option<Rational?> total = CommonOptions.Number("--total", "T", "Scale the table to this total, such as 100, first.");
    private readonly Option<bool> nearestTotal = new("--nearest-total") { Description = "Send the grand total to its nearest multiple." };

    public RoundTableCommand()
        : base("round-table", "Round a table so that it still adds up.", "examples/ages.csv --base 5 --output rounded.csv")
    {
        AddAll(tableFile, roundingBase, valueColumn, dimensions, hierarchies, unbiased, total, nearestTotal);
        AddAll([.. CommonOptions.Rounding(), CommonOptions.Output("the rounded table"), CommonOptions.Values("its figures")]);
    }

    private delegate void TableWriter(Stream stream, IReadOnlyList<Rational> cells, int decimals);

    private delegate IReadOnlyList<Rational> FigureLister(IReadOnlyList<Rational> cells);

    public override int Run(Invocation invocation)
    {
        Rational step = invocation.Get(roundingBase) ?? 1;
        if (step.Sign <= 0)
        {
            throw new UsageException("--base must be positive");
        }

        invocation.PrepareOutput();
        (AdditiveTable table, TableWriter writer, FigureLister figures) = Read(invocation);
        TableOptions options = invocation.Rounding(new TableOptions
        {
            Unbiased = invocation.Get(unbiased),
            Total = invocation.Get(total),
            NearestTotal = invocation.Get(nearestTotal),
            Seed = invocation.Get(unbiased) ? Random.Shared.Next() : 0,
        });
        TableResult<IReadOnlyList<Rational>> result = TableRounding.Round(table, step, options, invocation.Interrupt);

        Report report = Describe(result, step, options);
        if (invocation.WantsValues)
        {
            report.Add("values", figures(result.Cells));
        }

        if (!invocation.HasOutput)
        {
            report.Line(table.Cells.Count <= ShownCells ? AsText(Write) : "give --output FILE for the table");
        }

        invocation.Finish(report, Write);
        return ExitCode.Answered;

        void Write(Stream stream) => writer(stream, result.Cells, Decimals(step, invocation.Typed(roundingBase)));
    }

    /// <summary>The decimals of the base: as it was typed, such as 0.10, or else as it needs.</summary>
    private static int Decimals(Rational step, string? typed)
    {
        bool isPlainDecimal = typed is not null && typed.All(c => char.IsAsciiDigit(c) || c == '.');
        string text = isPlainDecimal ? typed! : step.ToDecimalString();
        int point = text.IndexOf('.');
        return point < 0 ? 0 : text.Length - point - 1;
    }

    private static Report Describe(TableResult<IReadOnlyList<Rational>> result, Rational step, TableOptions options)
    {
        string change = options.Total is null ? "largest change of a cell or margin" : "largest change of a scaled cell or margin";
        if (options.NearestTotal)
        {
            change = $"with the total at its nearest, {change}";
        }

        bool isAdjacent = result.Upper < step;
        Report report = Report.OfError(result, change)
            .Add("base", step)
            .Add("errorInBases", result.Upper / step)
            .Add("adjacent", isAdjacent)
            .AddCount("fartherCells", result.FartherCells)
            .AddCount("seed", options.Seed)
            .Line(isAdjacent ? "every cell and margin is an adjacent multiple of the base" : "some margins move by the base or more")
            .Line($"{result.FartherCells} of {result.Cells.Count} inner cells went to the farther multiple");
        if (options.Unbiased)
        {
            report.Line($"rounded without bias, with seed {options.Seed}");
        }

        return report;
    }

    private static string AsText(Action<Stream> write)
    {
        using MemoryStream copy = new();
        write(copy);
        copy.Position = 0;
        using StreamReader text = new(copy, Encoding.UTF8);
        return Display.Printable(text.ReadToEnd().ReplaceLineEndings("\n").TrimEnd());
    }

    private (AdditiveTable Table, TableWriter Writer, FigureLister Figures) Read(Invocation invocation)
    {
        if (invocation.HasAny(dimensions) && !invocation.HasAny(valueColumn))
        {
            throw new UsageException("--dimensions is for a long table; name its column of values with --value");
        }

        ReadOptions reading = invocation.Reading with
        {
            Dimensions = invocation.HasAny(dimensions) ? invocation.Get(dimensions) : null,
            Hierarchies = ReadHierarchies(invocation),
        };
        Input input = invocation.Open(invocation.Get(tableFile));
        if (invocation.Get(valueColumn) is string name)
        {
            LongTable list = LongTable.Read(input, name, reading);
            return (list.Table, list.Write, list.Figures);
        }

        TwoWayTable table = TwoWayTable.Read(input, reading);
        return (table.Table, table.Write, table.Figures);
    }

    private Dictionary<string, Hierarchy> ReadHierarchies(Invocation invocation)
    {
        ReadOptions reading = new() { Encoding = invocation.Reading.Encoding, Note = invocation.Warn };
        Dictionary<string, Hierarchy> byName = [];
        foreach (string given in invocation.Get(hierarchies) ?? [])
        {
            if (given.Split('=', 2) is not [{ Length: > 0 } name, { Length: > 0 } path] || byName.ContainsKey(name))
            {
                throw new UsageException($"--hierarchy takes COL=FILE, once for each column, and not '{given}'");
            }

            byName[name] = Hierarchy.Read(invocation.Open(path), reading);
        }

        if (invocation.Reading.Totals == false && byName.Count > 0)
        {
            throw new UsageException("--hierarchy and --totals no disagree; give only one");
        }

        return byName;
    }
}
