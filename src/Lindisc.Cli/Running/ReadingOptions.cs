using System.CommandLine;
using Lindisc.Formats;

namespace Lindisc.Cli.Running;

/// <summary>The options that override what the readers detect. They apply to every input of a command.</summary>
internal static class ReadingOptions
{
    private const string Header = "--header", Labels = "--labels", Totals = "--totals", Separator = "--separator", Decimal = "--decimal";
    private const string Encoding = "--encoding", Sheet = "--sheet", HeaderRows = "--header-rows", LabelColumns = "--label-columns";
    private const string Floats = "--floats";
    private const string TotalsHelp = "Whether the table has totals. recompute replaces a labelled one that disagrees with its parts.";

    /// <summary>No sheet has more header rows or label columns, so a larger count is a slip.</summary>
    private const int MostCounted = 1000;

    // Not bool, after which the parser takes only true or false.
    private enum Answer
    {
        Yes,
        No,
    }

    private enum TotalsAnswer
    {
        Yes,
        No,
        Recompute,
    }

    private enum FloatMeaning
    {
        Binary,
        Decimal,
    }

    public static Option[] All(bool totals) =>
    [
        YesOrNo(Header, "Whether the first row holds column names. Detected by default, as are the options below."),
        YesOrNo(Labels, "Whether the first column of a matrix or table holds row labels."),
        CommonOptions.Count(HeaderRows, "How many rows below any title name the columns.", least: 0, most: MostCounted),
        CommonOptions.Count(LabelColumns, "How many leading columns hold row labels.", least: 0, most: MostCounted),
        .. totals ? [CommonOptions.Choice<TotalsAnswer>(Totals, TotalsHelp)] : Array.Empty<Option>(),
        Character(Separator, "What stands between cells.", ("comma", ','), ("semicolon", ';'), ("tab", '\t'), ("space", ' '), ("bar", '|')),
        Character(Decimal, "The decimal mark.", ("point", '.'), ("comma", ',')),
        new Option<string?>(Encoding) { HelpName = "NAME", Description = "The encoding of text, such as windows-1250." },
        new Option<string?>(Sheet) { HelpName = "NAME", Description = "The sheet of a workbook, by name or number." },
        CommonOptions.Choice<FloatMeaning>(Floats, "What a float in a .npy matrix means: its exact value, or its shortest decimal."),
    ];

    public static ReadOptions Of(Invocation invocation) => new()
    {
        Header = IsYes(invocation, Header),
        RowLabels = IsYes(invocation, Labels),
        HeaderRows = invocation.Common<int?>(HeaderRows),
        LabelColumns = invocation.Common<int?>(LabelColumns),
        Totals = invocation.Common<TotalsAnswer?>(Totals) switch { TotalsAnswer.Yes => true, TotalsAnswer.No => false, _ => null },
        RecomputeTotals = invocation.Common<TotalsAnswer?>(Totals) == TotalsAnswer.Recompute,
        Separator = invocation.Common<char?>(Separator),
        DecimalMark = invocation.Common<char?>(Decimal),
        Encoding = invocation.Common<string?>(Encoding),
        Sheet = invocation.Common<string?>(Sheet),
        ShortestDecimals = invocation.Common<FloatMeaning?>(Floats) == FloatMeaning.Decimal,
        IsRelayed = invocation.Common<bool>(CommonOptions.EventsName),
        Note = invocation.Warn,
    };

    private static Option<Answer?> YesOrNo(string name, string description) => CommonOptions.Choice<Answer>(name, description);

    private static bool? IsYes(Invocation invocation, string name) =>
        invocation.Common<Answer?>(name) is Answer answer ? answer == Answer.Yes : null;

    /// <summary>An option that takes a character by its name, or as itself.</summary>
    private static Option<char?> Character(string name, string description, params (string Word, char Value)[] choices)
    {
        Dictionary<string, char> known = [];
        foreach ((string word, char value) in choices)
        {
            known[word] = value;
            known[value == '\t' ? @"\t" : value.ToString()] = value;
        }

        Option<char?> option = CommonOptions.Choice(name, description, known);
        option.HelpName = string.Join('|', Array.ConvertAll(choices, choice => choice.Word));
        return option;
    }
}
