using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>Says what became of a written workbook's formulas, and where the true figures may remain.</summary>
internal static class WritingNotes
{
    /// <summary>As many cells as fit into a line or two.</summary>
    private const int NamedCells = 12;

    /// <summary>Parts that can hold a copy of a sheet's figures, by a word in their names.</summary>
    private static readonly (string Word, string What)[] Copies =
    [
        ("chart", "charts"),
        ("pivotCache", "pivot caches"),
        ("externalLink", "external links"),
        ("comment", "comments"),
        ("embedding", "embedded objects"),
        ("model/", "data model"),
        ("revision", "tracked changes"),
        ("thumbnail", "preview picture"),
    ];

    /// <summary>Names the formulas that were replaced by numbers, and the cells whose out-of-date values were removed.</summary>
    public static void OnFormulas(Source source, IEnumerable<CellAddress> replaced, IEnumerable<CellAddress> withoutValue)
    {
        if (List(replaced) is string numbers)
        {
            source.Note($"in {numbers}, a plain value replaces the formula, which would not give the new value from this sheet's cells");
        }

        if (List(withoutValue) is string emptied)
        {
            source.Note($"removed the stored value in {emptied}, where a formula that lindisc cannot compute may depend on changed " +
                "cells; open the output in a spreadsheet program, which recalculates it, and save it");
        }
    }

    public static void OnOtherParts(Source source, Book book, Tab written, IReadOnlyCollection<string> parts)
    {
        List<string> places = [];
        string[] others = [.. book.Tabs.Where(tab => !ReferenceEquals(tab, written)).Select(tab => tab.Name)];
        if (others.Length > 0)
        {
            string hidden = book.Tabs.Any(tab => !tab.IsVisible && !ReferenceEquals(tab, written)) ? ", hidden ones included" : "";
            places.Add($"other sheets ({Names.List(others)}{hidden})");
        }

        places.AddRange(Copies.Where(copy => Has(copy.Word)).Select(copy => copy.What));
        if (places.Count > 0)
        {
            source.Note($"the workbook's {Join(places)} may still hold the true figures; they were copied unchanged");
        }

        if (Has("vbaProject"))
        {
            source.Note("the workbook has macros, so Excel opens the output only if you rename it to end in .xlsm");
        }

        bool Has(string word) => parts.Any(part => part.Contains(word, StringComparison.OrdinalIgnoreCase));
    }

    private static string? List(IEnumerable<CellAddress> cells)
    {
        CellAddress[] all = [.. cells.Order()];
        List<string> names = [.. all.Take(NamedCells).Select(cell => cell.ToString())];
        if (all.Length > NamedCells)
        {
            names.Add($"{all.Length - NamedCells} more");
        }

        return names.Count == 0 ? null : Join(names);
    }

    private static string Join(List<string> items) => items.Count == 1 ? items[0] : $"{string.Join(", ", items[..^1])} and {items[^1]}";
}
