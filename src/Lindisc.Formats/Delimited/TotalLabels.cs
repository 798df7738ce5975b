namespace Lindisc.Formats.Delimited;

/// <summary>The labels that spreadsheets, R, pandas and statistical offices put on totals.</summary>
internal static class TotalLabels
{
    public static bool Matches(string label)
    {
        string[] words = string.Concat(label.Take(100).Select(c => char.IsLetter(c) ? char.ToLowerInvariant(c) : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words is ["total" or "totals" or "insgesamt", ..] or [.., "total" or "totals" or "insgesamt"]
            or ["sum" or "sums" or "all" or "overall" or "subtotal" or "gesamt" or "gesamtergebnis" or "summe" or "zusammen" or "alle"
                or "ensemble" or "somme" or "totaux" or "totale" or "totaal" or "totalt" or "suma" or "summa" or "soma" or "razem"
                or "ogółem" or "celkem" or "yhteensä" or "итого" or "всего" or "合计" or "总计" or "合計" or "総数" or "합계" or "σ"];
    }
}
