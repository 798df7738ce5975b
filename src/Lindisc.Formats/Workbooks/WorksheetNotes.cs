using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>Says where what was read differs from what a spreadsheet program shows.</summary>
internal static class WorksheetNotes
{
    public static void Give(Source source, Worksheet sheet)
    {
        NoteHidden(source, sheet);
        if (sheet.CoveredValue is CellAddress covered)
        {
            source.Note($"ignored the value in {covered}, and any like it, which a merged cell covers; unmerge the cells to use it");
        }

        if (sheet.DoubtfulZero is CellAddress zero)
        {
            source.Note($"took the 0 that is stored for the formula in {zero}, and any like it; some programs store 0 without " +
                "computing, so if in doubt recalculate all formulas in a spreadsheet program and save");
        }
    }

    private static void NoteHidden(Source source, Worksheet sheet)
    {
        SortedSet<int> rows = [];
        SortedSet<int> columns = [];
        foreach (FilledCell cell in sheet.Cells)
        {
            if (sheet.HiddenRows.Contains(cell.Address.Row))
            {
                rows.Add(cell.Address.Row);
            }

            if (sheet.HiddenColumns[cell.Address.Column])
            {
                columns.Add(cell.Address.Column);
            }
        }

        string[] hidden = [.. Describe("row", rows), .. Describe("column", columns)];
        if (hidden.Length > 0)
        {
            source.Note($"read {string.Join(" and ", hidden)} like the rest; delete what should not count");
        }
    }

    private static string[] Describe(string noun, SortedSet<int> numbers) => numbers.Count switch
    {
        0 => [],
        1 => [$"the hidden {noun} {numbers.Min}"],
        _ => [$"{numbers.Count} hidden {noun}s (the first is {noun} {numbers.Min})"],
    };
}
