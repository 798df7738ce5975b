using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>
/// Decides whether the values that are stored for a sheet's formulas were computed. Some writers, XlsxWriter among them, store 0
/// or an empty string for every formula and ask for recalculation on load. Such values wait here until the sheet has been read.
/// </summary>
internal sealed class Formulas
{
    private readonly List<FilledCell> zeros = [];
    private readonly List<CellAddress> emptyStrings = [];

    /// <summary>For each column, the rows of the latest array formula in it. Only the first cell of an array carries the formula.</summary>
    private (int First, int Last)[]? arrayRows;
    private bool anyComputed;

    public void AddArray(CellRange range)
    {
        arrayRows ??= new (int, int)[CellAddress.LastColumn + 1];
        arrayRows.AsSpan(range.First.Column..(range.Last.Column + 1)).Fill((range.First.Row, range.Last.Row));
    }

    public bool IsInArray(CellAddress address) =>
        arrayRows is not null && arrayRows[address.Column].First <= address.Row && address.Row <= arrayRows[address.Column].Last;

    public void AddZero(FilledCell cell) => zeros.Add(cell);

    public void AddEmptyString(CellAddress address) => emptyStrings.Add(address);

    /// <summary>Records that some formula has a value that is no placeholder.</summary>
    public void MarkComputed() => anyComputed = true;

    /// <summary>
    /// Hands the waiting cells to the sheet. There are two signs of placeholders: the request to recalculate, and that no formula
    /// has any other value. With both, the cells are uncomputed. With one, zeros are read and noted.
    /// </summary>
    public void Settle(Worksheet sheet, bool asksForRecalculation)
    {
        if (asksForRecalculation && !anyComputed)
        {
            StoredText uncomputed = sheet.Store(Cell.UncomputedFormula);
            foreach (CellAddress address in zeros.Select(cell => cell.Address).Concat(emptyStrings))
            {
                sheet.Add(address, uncomputed);
                sheet.Contents?.MarkUncomputed(address);
            }

            return;
        }

        foreach (FilledCell zero in zeros)
        {
            sheet.Add(zero.Address, zero.Text);
        }

        if (zeros.Count > 0 && (asksForRecalculation || !anyComputed))
        {
            sheet.DoubtfulZero = zeros[0].Address;
        }
    }
}
