using Lindisc.Formats.Text;

namespace Lindisc.Formats.Printed;

/// <summary>Rows below a line with the numbers of rows and columns, as 4ti2 writes them.</summary>
internal static class ShapeLine
{
    public static Matrix? TryRead(Printout printout)
    {
        Source source = printout.Source;
        if (source.Options.Header == false || source.Options.RowLabels == true || Shape(printout) is not StatedShape shape)
        {
            return null;
        }

        if (shape.Columns == 2)
        {
            NoteDoubt(printout, shape);
            return null;
        }

        Matrix matrix = shape.Require(PrintedRows.Read(source, printout.Body().Skip(1)));
        source.Note($"took line {shape.Line.Number} as the shape, {shape.Rows} × {shape.Columns}");
        return matrix;
    }

    /// <summary>Above two columns the line looks like a row, and stays one. "1 2" above a single row is too common to note.</summary>
    private static void NoteDoubt(Printout printout, StatedShape shape)
    {
        Source source = printout.Source;
        if (source.Options.Header is null && shape.Rows > 1 && printout.Last!.Number - printout.Head[1].Number + 1 == shape.Rows)
        {
            source.Note($"took line {shape.Line.Number} as a row, but it is also the shape of the rest, as 4ti2 writes it; " +
                "if it is the shape, give --header yes");
        }
    }

    private static StatedShape? Shape(Printout printout)
    {
        // An indented line is the header of a printed frame, whose columns may be named by numbers.
        if (printout.Head is not [{ Texts: [string rows, string columns] } first, TextLine second, ..] || first.Indent > second.Indent)
        {
            return null;
        }

        if (StatedShape.Of(first, rows, columns) is not { Rows: > 0 } shape || !PrintedNumber.IsEntry(second.Texts[0]))
        {
            return null;
        }

        return printout.Body().ElementAt(1).Words.Length == shape.Columns ? shape : null;
    }
}
