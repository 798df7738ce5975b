using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>
/// Brings a sheet's formulas into line with the values that were given. A formula in a given cell stays only if it yields the given
/// value. Any other formula that a change reaches is computed again, or else loses its stored value, from which the true figures could
/// be worked out.
/// </summary>
internal sealed class Recalculation
{
    private readonly SheetContents contents;
    private readonly NewValues values;
    private readonly Lazy<bool> otherSheetsReferHere;
    private readonly FormulaWork work;
    private readonly HashSet<CellAddress> given;
    private readonly CellIndex givenChanges;
    private readonly CellIndex formulas;
    private readonly bool changesAnything;

    /// <summary>The formulas that the search has met: false while it is among their precedents, and then true.</summary>
    private readonly Dictionary<CellAddress, bool> isSettled = [];

    private Recalculation(Source source, SheetContents contents, NewValues values, Lazy<bool> otherSheetsReferHere)
    {
        this.contents = contents;
        this.values = values;
        this.otherSheetsReferHere = otherSheetsReferHere;
        work = new FormulaWork(source, contents);
        given = [.. values.Cells.Keys];
        givenChanges = new CellIndex(given.Where(values.IsChanged));
        formulas = new CellIndex(contents.Formulas.Keys);
        changesAnything = given.Any(values.IsChanged);
    }

    /// <summary>Adds the formulas' new values to the given ones, and marks the formulas that cannot stay.</summary>
    public static void Run(Source source, SheetContents contents, NewValues values, Lazy<bool> otherSheetsReferHere)
    {
        if (contents.Formulas.Count == 0)
        {
            return;
        }

        Recalculation recalculation = new(source, contents, values, otherSheetsReferHere);
        foreach (CellAddress cell in contents.Formulas.Keys.Order())
        {
            recalculation.SettleWithPrecedents(cell);
        }

        recalculation.DissolveBrokenArrays();
    }

    /// <summary>A depth-first search. It has its own stack, since a chain of formulas can be as long as the sheet.</summary>
    private void SettleWithPrecedents(CellAddress start)
    {
        Stack<Pending> path = [];
        Enter(start, path);
        while (path.TryPeek(out Pending? top))
        {
            if (top.Precedents.MoveNext())
            {
                work.Visit(top.Formula.Cell);
                Enter(top.Precedents.Current, path);
            }
            else
            {
                path.Pop().Precedents.Dispose();
                Settle(top.Formula);
                isSettled[top.Formula.Cell] = true;
            }
        }
    }

    private void Enter(CellAddress cell, Stack<Pending> path)
    {
        if (isSettled.TryAdd(cell, false))
        {
            CellFormula formula = contents.Formulas[cell];
            bool isLostCause = formula.Tree is null && IsReachedDirectly(formula);
            IEnumerable<CellAddress> precedents = isLostCause ? [] : Precedents(formula);
            path.Push(new Pending(formula, precedents.GetEnumerator()));
        }
    }

    /// <summary>The cells with formulas to which a formula refers.</summary>
    private IEnumerable<CellAddress> Precedents(CellFormula formula) => formula.Ranges.SelectMany(formulas.In);

    private bool IsReachedDirectly(CellFormula formula)
    {
        bool mayUseAnyCell = formula.Text.HidesItsCells || (formula.Text.NamesOtherSheets && otherSheetsReferHere.Value);
        return (mayUseAnyCell && changesAnything) || formula.Ranges.SelectMany(givenChanges.In).Any();
    }

    private bool IsReached(CellFormula formula) => IsReachedDirectly(formula) || Precedents(formula).Any(cell =>
        values.IsChanged(cell) || values.LostFormulas.Contains(cell) || (cell != formula.Cell && !isSettled[cell]));

    private void Settle(CellFormula formula)
    {
        CellAddress cell = formula.Cell;
        bool needsValue = contents[cell].Kind == StoredKind.Uncomputed || IsReached(formula);
        if (given.Contains(cell))
        {
            // One that no change reaches still yields its old value, even if it is beyond the evaluator.
            bool usesOwnCellsOnly = formula.Ranges.Any() && !formula.Text.NamesOtherSheets;
            bool isUntouched = !needsValue && !values.IsChanged(cell);
            if (!usesOwnCellsOnly || !(isUntouched || Yields(formula, values.Cells[cell])))
            {
                values.LostFormulas.Add(cell);
            }
        }
        else if (needsValue)
        {
            values.Cells[cell] = new NewValue(Evaluate(formula));
        }
    }

    private bool Yields(CellFormula formula, NewValue value) =>
        Evaluate(formula) is Rational result && value.Number is Rational number && NewValues.Agree(result, number);

    /// <summary>A precedent that is not settled by now lies on a cycle, and then the formula has no value.</summary>
    private Rational? Evaluate(CellFormula formula) => formula.Tree is not null && Precedents(formula).All(cell => isSettled[cell])
        ? new FormulaEvaluator(contents, values, work, formula).Evaluate()
        : null;

    /// <summary>A spreadsheet cannot change a part of an array, so all its cells lose the formula if one does.</summary>
    private void DissolveBrokenArrays()
    {
        HashSet<CellRange> broken = [.. values.LostFormulas.Select(cell => contents.Formulas[cell].Array).OfType<CellRange>()];
        values.LostFormulas.UnionWith(broken.SelectMany(formulas.In));
    }

    private sealed record Pending(CellFormula Formula, IEnumerator<CellAddress> Precedents);
}
