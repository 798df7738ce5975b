using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Workbooks;

/// <summary>A cell whose formula only adds and subtracts cells of its sheet. Records and columns count from 0, as in a grid.</summary>
/// <param name="Record">The record of the formula's cell.</param>
/// <param name="Column">Its column.</param>
/// <param name="Terms">The cells that a spreadsheet counts, each once and row by row, with a sign of 1 or -1.</param>
internal sealed record SumFormula(int Record, int Column, IReadOnlyList<(int Record, int Column, int Sign)> Terms);

/// <summary>Finds the formulas that are signed sums of cells.</summary>
internal sealed class SumFormulaFinder(Grid grid, SheetContents contents)
{
    private readonly FormulaWork work = new(grid.Source, contents);

    /// <summary>The sums, row by row. The total and all terms of each are numbers in the grid.</summary>
    public List<SumFormula> Find() =>
        [.. contents.Formulas.Values.OrderBy(formula => formula.Cell).Select(AsSum).OfType<SumFormula>()];

    private SumFormula? AsSum(CellFormula formula)
    {
        Dictionary<CellAddress, int> signs = [];
        if (formula.Tree is not Expression tree || !ShowsNumber(formula.Cell) || !Collect(formula, tree, 1, signs))
        {
            return null;
        }

        // A cell may cancel, as B3 does in SUM(B2:B5)-B3. One that counts twice makes a weighted sum.
        CellAddress[] terms = [.. signs.Keys.Where(cell => signs[cell] != 0).Order()];
        if (signs.ContainsKey(formula.Cell) || terms.Any(cell => Math.Abs(signs[cell]) > 1 || !ShowsNumber(cell)))
        {
            return null;
        }

        return new SumFormula(
            formula.Cell.Row - 1, formula.Cell.Column - 1, [.. terms.Select(cell => (cell.Row - 1, cell.Column - 1, signs[cell]))]);
    }

    /// <summary>Adds the terms of an expression to the signs. False if it is no sum of cells.</summary>
    private bool Collect(CellFormula formula, Expression expression, int sign, Dictionary<CellAddress, int> signs) => expression switch
    {
        Expression.Constant constant => constant.Value.Sign == 0,
        Expression.Cells { Reference.To: null } cell => AddOperand(formula.Resolve(cell.Reference).First, sign, signs),
        Expression.Chain chain => chain.Steps.All(step => step.Operator is '+' or '-')
            && Collect(formula, chain.First, sign, signs)
            && chain.Steps.All(step => Collect(formula, step.Operand, step.Operator == '+' ? sign : -sign, signs)),
        Expression.Call { Function: "SUM" } sum => sum.Arguments.All(argument => argument is Expression.Cells cells
            ? AddNumbers(formula, cells.Reference, null, sign, signs)
            : Collect(formula, argument, sign, signs)),
        Expression.Subtotal subtotal => subtotal.References.All(cells => AddNumbers(formula, cells, subtotal, sign, signs)),
        _ => false,
    };

    /// <summary>Beside + or -, a blank is 0, and a text such as "12" counts as its number.</summary>
    private bool AddOperand(CellAddress cell, int sign, Dictionary<CellAddress, int> signs)
    {
        StoredKind kind = contents[cell].Kind;
        if (kind == StoredKind.Blank)
        {
            return true;
        }

        signs[cell] = signs.GetValueOrDefault(cell) + sign;
        return kind == StoredKind.Number || NumberParser.Parse(Shown(cell), (byte)'.', out _) == NumberFault.None;
    }

    private bool AddNumbers(
        CellFormula formula, CellReference cells, Expression.Subtotal? subtotal, int sign, Dictionary<CellAddress, int> signs)
    {
        foreach (CellAddress cell in contents.In(formula.Resolve(cells)))
        {
            work.Visit(formula.Cell);
            bool isLeftOut = subtotal is not null && (contents.SubtotalSkips(cell.Row, subtotal.SkipsAllHidden)
                || contents.Formulas.GetValueOrDefault(cell) is { Text.HasSubtotal: true });
            if (!isLeftOut && contents[cell].Kind != StoredKind.Text && !AddOperand(cell, sign, signs))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A date is stored as a number, and so may be a value under a merged cell, but the grid has neither as one.</summary>
    private bool ShowsNumber(CellAddress cell) => Cell.Kind(Shown(cell)) == CellKind.Number;

    private ReadOnlySpan<byte> Shown(CellAddress cell) => cell.Row <= grid.RecordCount ? grid[cell.Row - 1, cell.Column - 1] : [];
}
