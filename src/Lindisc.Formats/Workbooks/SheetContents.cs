using Lindisc.Formats.Grids;

namespace Lindisc.Formats.Workbooks;

/// <summary>The values, formats and formulas of a sheet, as a spreadsheet program would compute with them.</summary>
internal sealed class SheetContents(string sheetName)
{
    private readonly Dictionary<CellAddress, StoredCell> cells = [];

    // A shared formula is written out in one cell, its master. The other cells give only its id, and mean a copy of it.
    private readonly Dictionary<string, CellFormula> masters = [];
    private readonly List<(CellAddress Cell, string Id)> copies = [];

    private HashSet<int> hiddenRows = [];

    /// <summary>The cells with formulas, with every cell of an array.</summary>
    public Dictionary<CellAddress, CellFormula> Formulas { get; } = [];

    public IReadOnlyList<CellRange> Merged { get; private set; } = [];

    /// <summary>The range of a filter that is in use.</summary>
    public CellRange? Filtered { get; set; }

    public int Count => cells.Count;

    private CellIndex Index => field ??= new CellIndex(cells.Keys);

    public StoredCell this[CellAddress address] => cells.GetValueOrDefault(address);

    public void Add(CellAddress address, StoredCell cell) => cells[address] = cell;

    public void MarkUncomputed(CellAddress address) => cells[address] = this[address] with { Kind = StoredKind.Uncomputed };

    /// <summary>Records the formula of a cell.</summary>
    /// <param name="address">The cell.</param>
    /// <param name="text">The formula, without its equals sign.</param>
    /// <param name="sharedId">The id, if the formula is shared.</param>
    /// <param name="array">The cells that an array formula fills.</param>
    public void AddFormula(CellAddress address, string text, string? sharedId, CellRange? array)
    {
        bool fillsSeveral = array is CellRange range && range.First != range.Last;
        CellFormula formula = new(new FormulaText(text, sheetName), address, address, fillsSeveral ? array : null);
        Formulas[address] = formula;
        if (sharedId is not null && text.Length == 0)
        {
            copies.Add((address, sharedId));
        }
        else if (sharedId is not null)
        {
            masters[sharedId] = formula;
        }
    }

    /// <summary>Hands shared and array formulas to all their cells, once the whole sheet has been read.</summary>
    public void Finish(List<CellRange> merged, HashSet<int> hidden)
    {
        Merged = merged;
        hiddenRows = hidden;
        foreach (CellFormula first in Formulas.Values.Where(formula => formula.Array is not null).ToList())
        {
            foreach (CellAddress cell in In(first.Array!.Value).Where(cell => cell != first.Cell))
            {
                if (Formulas.GetValueOrDefault(cell)?.Array is not null)
                {
                    throw new InvalidDataException("Array formulas overlap.");
                }

                Formulas[cell] = first with { Cell = cell };
            }
        }

        foreach ((CellAddress cell, string id) in copies)
        {
            if (masters.TryGetValue(id, out CellFormula? master))
            {
                Formulas[cell] = master with { Cell = cell, Array = null };
            }
        }
    }

    /// <summary>The cells of a range that are not blank.</summary>
    public IEnumerable<CellAddress> In(CellRange range) => Index.In(range);

    /// <summary>Whether SUBTOTAL leaves out a row: 109 leaves out every hidden row, and 9 only those that a filter hides.</summary>
    public bool SubtotalSkips(int row, bool skipsAllHidden)
    {
        bool isInFilter = Filtered is CellRange range && range.First.Row < row && row <= range.Last.Row;
        return (skipsAllHidden || isInFilter) && hiddenRows.Contains(row);
    }
}
