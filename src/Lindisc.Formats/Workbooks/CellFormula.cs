using Lindisc.Formats.Grids;

namespace Lindisc.Formats.Workbooks;

/// <summary>The formula of one cell.</summary>
/// <param name="Text">The formula as the workbook has it.</param>
/// <param name="Master">The cell in which that text stands. It is another one for a shared formula or an array.</param>
/// <param name="Cell">The cell whose value it gives.</param>
/// <param name="Array">The cells that the formula fills, if there are several.</param>
internal sealed record CellFormula(FormulaText Text, CellAddress Master, CellAddress Cell, CellRange? Array)
{
    /// <summary>The formula as a tree, or null if it is beyond <see cref="FormulaParser"/> or fills several cells.</summary>
    public Expression? Tree => Array is null ? Text.Tree : null;

    /// <summary>The ranges of its own sheet that the formula names.</summary>
    public IEnumerable<CellRange> Ranges =>
        Text.Tokens.Where(token => token.Kind == TokenKind.OwnCells).Select(token => Resolve(token.Reference));

    /// <summary>The cells that a reference of the master means in this cell.</summary>
    public CellRange Resolve(CellReference reference) => Array is null ? Move(reference).Range : reference.Range;

    /// <summary>The text that this cell would have if it shared its formula with no other.</summary>
    public string WrittenOut() => string.Concat(Text.Tokens.Select(token =>
        token.Kind is TokenKind.OwnCells or TokenKind.OtherCells ? token.Text + Move(token.Reference) : token.Text));

    private CellReference Move(CellReference reference) => reference.Moved(Cell.Row - Master.Row, Cell.Column - Master.Column);
}
