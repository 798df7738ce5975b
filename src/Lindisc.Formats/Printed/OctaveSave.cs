using Lindisc.Numbers;

namespace Lindisc.Formats.Printed;

/// <summary>The text format of Octave's save: comments that give a variable's name, type and shape, and then its entries.</summary>
internal static class OctaveSave
{
    public static Matrix? TryRead(Printout printout)
    {
        if (Field(printout, "name:") is null || Field(printout, "type:") is not TextLine typeLine)
        {
            return null;
        }

        string[] type = [.. typeLine.Texts.Skip(2).Where(word => word != "global")];
        StatedShape? shape = null;
        if (Field(printout, "rows:") is TextLine rows && Field(printout, "columns:") is TextLine columns)
        {
            shape = StatedShape.Of(rows, rows.Texts[^1], columns.Texts[^1]);
        }

        // Other files may have comments with a name and a type, too.
        bool listsSides = Field(printout, "ndims:") is not null;
        if (shape is null && !listsSides && !printout.Opening().Any(line => line.StartsWith("# Created by Octave")))
        {
            return null;
        }

        if (printout.Body().Concat(printout.Closing).FirstOrDefault(line => line.StartsWith("# name:")) is TextLine second)
        {
            throw second.Error("a second variable starts here; save the matrix alone");
        }

        return type switch
        {
            ["sparse", ..] => throw typeLine.Error(SparseTriples.Refusal("a sparse matrix as Octave saves it")),
            [.., "diagonal", "matrix"] when shape is not null => Reshaping.Diagonal(printout.Source, Diagonal(printout, shape), shape),
            ["matrix"] or ["float", "matrix"] when shape is not null => shape.Require(Rows(printout, 0)),
            [.., "matrix"] when listsSides => ReadByColumn(printout),
            [.., "scalar"] or ["bool"] => Rows(printout, 0),
            _ => throw typeLine.Error($"Octave's type {NumberParser.Quote(string.Join(' ', type))} cannot be read; write it with csvwrite"),
        };
    }

    private static TextLine? Field(Printout printout, string key) =>
        printout.Opening().FirstOrDefault(line => line.Texts is ["#", string name, _, ..] && name == key);

    private static Matrix Rows(Printout printout, int skipped) => PrintedRows.Read(printout.Source, printout.Body().Skip(skipped));

    private static Matrix Diagonal(Printout printout, StatedShape shape)
    {
        Matrix entries = Rows(printout, 0);
        if (entries.ColumnCount != 1 || entries.RowCount != Math.Min(shape.Rows, shape.Columns))
        {
            throw shape.Line.Error($"expected the {Math.Min(shape.Rows, shape.Columns)} entries of the diagonal, one on each line");
        }

        return entries;
    }

    /// <summary>Integers and logicals are saved as a line of sides and then one entry a line, column after column.</summary>
    private static Matrix ReadByColumn(Printout printout)
    {
        TextLine sides = printout.Head[0];
        if (sides.Texts is not [string rows, string columns] || StatedShape.Of(sides, rows, columns) is not StatedShape shape)
        {
            throw sides.Error("expected the two dimensions of a matrix");
        }

        return Reshaping.Fold(printout.Source, Rows(printout, 1), shape, byColumn: true);
    }
}
