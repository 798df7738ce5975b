using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>The labels that spreadsheets, R, pandas and statistical offices put on totals.</summary>
internal static class TotalLabels
{
    /// <summary>Words that mark a total wherever they open or end a label: "Total North", "North subtotal".</summary>
    private static readonly HashSet<string> Affixes =
    [
        "total", "totals", "subtotal", "subtotals", "insgesamt", "zwischensumme", "teilsumme", "gesamtsumme", "ergebnis", "totale",
        "subtotale", "totaal", "subtotaal", "totalt", "итого", "小计", "小計",
    ];

    /// <summary>Words that mark a total when they are the whole label.</summary>
    private static readonly HashSet<string> Alone =
    [
        "sum", "sums", "all", "overall", "gesamt", "gesamtergebnis", "summe", "zusammen", "alle", "ensemble", "somme", "totaux", "suma",
        "summa", "soma", "razem", "ogółem", "celkem", "yhteensä", "всего", "合计", "总计", "合計", "総数", "합계", "σ",
    ];

    public static bool Matches(string label)
    {
        string[] words = Names.Words(label);
        if (words.Length == 0)
        {
            return false;
        }

        bool isOneWord = words.Length == 1 && !label.Any(char.IsDigit);
        return Affixes.Contains(words[0]) || Affixes.Contains(words[^1]) || (isOneWord && Alone.Contains(words[0]));
    }

    /// <summary>Whether a label says "total" and nothing more, so that it is not the total of some part.</summary>
    public static bool IsBare(string label) => Matches(label) && !label.Any(char.IsDigit)
        && Names.Words(label) is [_] or ["grand", "total"] or ["total", "général" or "general" or "geral"];

    /// <summary>Whether a label is one that totals have, but other rows can have too: "All ages", but "All Saints".</summary>
    public static bool Suggests(string label) => Names.Words(label) switch
    {
        [] => false,
        ["both" or "whole" or "tous" or "toutes" or "todos" or "todas", ..] => true,
        [.., "combined"] => true,
        ["persons" or "people" or "everyone" or "national" or "nationwide" or "world"] => true,
        string[] words => Alone.Contains(words[0]) || Alone.Contains(words[^1]),
    };
}
