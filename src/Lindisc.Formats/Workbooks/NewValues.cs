using System.Text;
using Lindisc.Formats.Grids;
using Lindisc.Numbers;

namespace Lindisc.Formats.Workbooks;

/// <summary>What a cell is to store: a number, a number written as text, or nothing at all, which is the default.</summary>
internal readonly record struct NewValue(Rational? Number, string? Text = null);

/// <summary>The values of a sheet as they will be written: the old ones, under those that were given or computed.</summary>
internal sealed class NewValues(Grid grid, SheetContents contents)
{
    /// <summary>The cells that get a value, which may equal the old one.</summary>
    public Dictionary<CellAddress, NewValue> Cells { get; } = [];

    /// <summary>The cells whose formulas are replaced by their values.</summary>
    public HashSet<CellAddress> LostFormulas { get; } = [];

    /// <summary>Whether two numbers agree in the digits that a spreadsheet shows.</summary>
    public static bool Agree(Rational a, Rational b) => a == b || StoredCell.AsShown(a.ToDouble()) == StoredCell.AsShown(b.ToDouble());

    /// <summary>Gives a cell a number. If the cell had its number as text, the new one is text of the same form.</summary>
    public void Give(CellAddress cell, Rational value)
    {
        StoredKind kind = contents[cell].Kind;
        if (kind == StoredKind.Blank)
        {
            throw grid.Source.Error(cell.Row, cell.Column, $"{cell} is empty, so it cannot take a new value; put a number there");
        }

        if (!double.IsFinite(value.ToDouble()))
        {
            throw grid.Source.Error(cell.Row, cell.Column, $"the new value of {cell} is too large for a workbook; write the table as CSV");
        }

        char mark = grid.Source.Options.DecimalMark ?? '.';
        Cells[cell] = new NewValue(value, kind == StoredKind.Text ? NumberText.Like(OldText(cell), value, mark) : null);
    }

    /// <summary>
    /// Some programs fill all cells of a merged range with its value, and show only the first. The hidden copies get the new value too,
    /// since they would keep the true one in the file.
    /// </summary>
    public void FollowMergedCells()
    {
        foreach (CellRange range in contents.Merged.Distinct())
        {
            if (!Cells.TryGetValue(range.First, out NewValue value))
            {
                continue;
            }

            StoredCell first = contents[range.First];
            foreach (CellAddress covered in contents.In(range))
            {
                if (contents[covered].Kind == first.Kind && contents[covered].Number == first.Number)
                {
                    Cells.TryAdd(covered, value);
                }
            }
        }
    }

    public bool IsChanged(CellAddress cell)
    {
        if (!Cells.TryGetValue(cell, out NewValue value))
        {
            return false;
        }

        if (value.Text is not null)
        {
            return value.Text != OldText(cell);
        }

        StoredCell old = contents[cell];
        return value.Number is not Rational number || old.Kind != StoredKind.Number || !Agree(number, StoredCell.Exact(old.Number));
    }

    public StoredKind Kind(CellAddress cell)
    {
        if (!Cells.TryGetValue(cell, out NewValue value))
        {
            return contents[cell].Kind;
        }

        return value switch
        {
            { Text: not null } => StoredKind.Text,
            { Number: not null } => StoredKind.Number,
            _ => StoredKind.Uncomputed,
        };
    }

    /// <summary>A cell's value in arithmetic, where a blank is 0 and the text "12" is 12. Null if that is not known.</summary>
    public Rational? Operand(CellAddress cell)
    {
        NewValue value = Cells.GetValueOrDefault(cell);
        return Kind(cell) switch
        {
            StoredKind.Blank => 0,
            StoredKind.Number => value.Number ?? StoredCell.Exact(contents[cell].Number),
            StoredKind.Text => PlainNumber(value.Text ?? OldText(cell)),
            _ => null,
        };
    }

    /// <summary>How a text such as 1,234 or 1/2 is read depends on the locale of the spreadsheet, so only plain decimals count.</summary>
    private static Rational? PlainNumber(string text)
    {
        NumberFault fault = NumberParser.Parse(Encoding.UTF8.GetBytes(text), (byte)'.', out WrittenNumber number);
        return fault == NumberFault.None && !text.Contains('/') ? number.Value : null;
    }

    private string OldText(CellAddress cell) => cell.Row <= grid.RecordCount ? grid.String(cell.Row - 1, cell.Column - 1) : "";
}
