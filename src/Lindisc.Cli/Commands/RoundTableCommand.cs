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
    private readonly Option<string?> range = new("--range")
    {
        HelpName = "B5:K40,…",
        Description = "Round exactly these cells, and copy all else. No layout is guessed. In text, row k is the k-th record.",
    };
    private readonly Option<string[]> columns = CommonOptions.Columns("--columns", "Round only these columns, and copy the others.");
    private readonly Option<string[]> values = CommonOptions.Columns("--value", "For a long table, the columns that hold its measures.");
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
    private readonly Option<bool> usersFile = new("--users-file")
    {
        Description = "With --events: the table is the user's own file, with any titles, and was not written by the calling program.",
    };
    private readonly Option<bool> nearestTotal = new("--nearest-total") { Description = "Send the grand total to its nearest multiple." };

    public RoundTableCommand()
        : base("round-table", "Round a table so that it still adds up.", "examples/ages.csv --base 5 --output rounded.csv")
    {
        AddAll(tableFile, roundingBase, range, columns, values, dimensions, hierarchies, unbiased, total, nearestTotal, usersFile);
        AddAll([.. CommonOptions.Rounding(), CommonOptions.Output("the rounded table, or workbook"), CommonOptions.Values("its figures")]);
    }

    public override int Run(Invocation invocation)
    {
        Rational step = invocation.Get(roundingBase) ?? 1;
        if (step.Sign <= 0)
        {
            throw new UsageException("--base must be positive");
        }

        invocation.PrepareOutput(writesWorkbooks: true);
        ReadOptions reading = Reading(invocation);
        Input input = invocation.Open(invocation.Get(tableFile));
        TableOptions options = invocation.Rounding(new TableOptions
        {
            Unbiased = invocation.Get(unbiased),
            Total = invocation.Get(total),
            NearestTotal = invocation.Get(nearestTotal),
            Seed = invocation.Get(unbiased) ? Random.Shared.Next() : 0,
        });
        RoundedTable table = RoundedTable.Round(input, step, reading, options, invocation.Interrupt);
        if (invocation.OutputIsWorkbook && !table.IsWorkbook)
        {
            throw new UsageException(
                $"{input.Name} is text, and only a workbook is written as .xlsx; give --output a name that ends in .csv");
        }

        Report report = TableReport.Of(table, step, options);
        if (invocation.WantsValues)
        {
            report.AddList("values", table.Figures, (json, figure) => json.WriteStringValue(figure?.ToString()));
        }

        if (!invocation.HasOutput)
        {
            bool isShown = !table.Figures.Skip(ShownCells).Any();
            report.Line(isShown ? AsText(WriteText) : "give --output FILE for the table");
        }

        invocation.Finish(report, invocation.OutputIsWorkbook ? table.WriteWorkbook : WriteText);
        return ExitCode.Answered;

        void WriteText(Stream stream) => table.Write(stream, Decimals(step, invocation.Typed(roundingBase)));
    }

    /// <summary>The decimals of the base: as it was typed, such as 0.10, or else as it needs.</summary>
    private static int Decimals(Rational step, string? typed)
    {
        bool isPlainDecimal = typed is not null && typed.All(c => char.IsAsciiDigit(c) || c == '.');
        string text = isPlainDecimal ? typed! : step.ToDecimalString();
        int point = text.IndexOf('.');
        return point < 0 ? 0 : text.Length - point - 1;
    }

    private static string AsText(Action<Stream> write)
    {
        using MemoryStream copy = new();
        write(copy);
        copy.Position = 0;
        using StreamReader text = new(copy, Encoding.UTF8);
        return Display.Printable(text.ReadToEnd().ReplaceLineEndings("\n").TrimEnd());
    }

    private ReadOptions Reading(Invocation invocation)
    {
        if (invocation.HasAny(dimensions) && !invocation.HasAny(values))
        {
            throw new UsageException("--dimensions is for a long table; name its column of values with --value");
        }

        return invocation.Reading with
        {
            IsRelayed = invocation.Reading.IsRelayed && !invocation.Get(usersFile),
            Range = invocation.Get(range),
            Columns = Given(columns),
            Values = Given(values),
            Dimensions = Given(dimensions),
            Hierarchies = ReadHierarchies(invocation),
        };

        string[]? Given(Option<string[]> option) => invocation.HasAny(option) ? invocation.Get(option) : null;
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
