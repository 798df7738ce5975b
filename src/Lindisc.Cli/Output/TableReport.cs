using System.Text.Json;
using Lindisc.Formats;

namespace Lindisc.Cli.Output;

/// <summary>Says how far a rounded table's figures have moved, and which sums it keeps.</summary>
internal static class TableReport
{
    public static Report Of(RoundedTable table, Rational step, TableOptions options)
    {
        string scaled = options.Total is null ? "" : "scaled ";
        string change = $"{(options.NearestTotal ? "with the total at its nearest, " : "")}largest change of a {scaled}cell or margin";
        bool isAdjacent = table.Upper < step;
        Report report = Report.OfError(table, change)
            .Add("base", step)
            .Add("errorInBases", table.Upper / step)
            .Add("adjacent", isAdjacent)
            .AddCount("fartherCells", table.FartherCells)
            .AddObject("keptSums", Enum.GetValues<SumKind>(), WriteKept)
            .AddCount("givenUpSums", table.GivenUpSums)
            .AddCount("unprintedMargins", table.UnprintedMargins)
            .AddCount("seed", options.Seed)
            .Line(Sums(table))
            .Line(Margins(table))
            .Line(isAdjacent ? "every cell and margin is an adjacent multiple of the base" : "some figures move by the base or more")
            .Line($"{table.FartherCells} of {table.InnerCells} inner cells went to the farther multiple");
        return options.Unbiased ? report.Line($"rounded without bias, with seed {options.Seed}") : report;

        void WriteKept(Utf8JsonWriter json, SumKind kind) => json.WriteNumber(Key(kind), table.KeptSums.GetValueOrDefault(kind));
    }

    private static string Key(SumKind kind) => JsonNamingPolicy.CamelCase.ConvertName(kind.ToString());

    private static string Sums(RoundedTable table)
    {
        int kept = table.KeptSums.Values.Sum();
        IEnumerable<string> kinds = table.KeptSums.OrderBy(sums => sums.Key).Select(sums => $"{sums.Value} {Source(sums.Key)}");
        string line = kept == 0 ? "kept no sums" : $"kept {kept} {(kept == 1 ? "sum" : "sums")}: {string.Join(", ", kinds)}";
        if (table.GivenUpSums > 0)
        {
            return $"{line}; gave up {table.GivenUpSums}";
        }

        return kept == 0 ? "found no sums among the figures" : line;
    }

    private static string Margins(RoundedTable table) => table.UnprintedMargins switch
    {
        0 => "the margins are the totals that the table prints, and no others",
        1 => "the margins include 1 total that the table does not print",
        int count => $"the margins include {count} totals of rows, columns or groups that the table does not print",
    };

    private static string Source(SumKind kind) => kind switch
    {
        SumKind.Hierarchy => "from a hierarchy",
        SumKind.Formula => "from formulas",
        SumKind.Label => "labelled as totals",
        SumKind.Arithmetic => "found in the numbers",
        _ => "that may be chance",
    };
}
