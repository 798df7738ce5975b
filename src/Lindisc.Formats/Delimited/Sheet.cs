using System.Text;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Formats.Delimited;

/// <summary>The data of a grid as numbers. Rows and columns count from zero, without header and labels.</summary>
internal sealed class Sheet
{
    private int groupingNoted;

    public Sheet(Grid grid)
    {
        (Grid, Layout) = (grid, new Layout(grid));
        DecimalMark = NumberStyle.DecimalMark(grid, Layout);
    }

    public Grid Grid { get; }

    public Layout Layout { get; }

    public byte DecimalMark { get; }

    public int RowCount => Layout.Rows.Count;

    public int ColumnCount => Layout.Width;

    public ReadOnlySpan<byte> this[int row, int column] => Grid[Layout.Rows[row], Layout.FirstData + column];

    public InputException Error(int row, int column, string cause) => Grid.Error(Layout.Rows[row], Layout.FirstData + column,
        Grid.Source.Purpose switch
        {
            Purpose.Frame => $"{cause} (row {row + 1} of {NumberParser.Quote(ColumnName(column))})",
            Purpose.Vector => $"entry {row + column + 1}: {cause}",
            _ => cause,
        });

    public InputException Missing(int row, int column) => Error(row, column,
        $"the value is missing ({(this[row, column].IsEmpty ? "the cell is empty" : Names.Quote(this[row, column]))}); " +
        (Grid.Source.Purpose == Purpose.Frame ? "fill it in, or remove the row" : "fill it in, with 0 if that is meant"));

    public string ColumnName(int column) => Layout.Header is null ? $"V{column + 1}" : Layout.ColumnName(Layout.FirstData + column);

    public Matrix ToMatrix()
    {
        MatrixRow[] rows = new MatrixRow[RowCount];
        if (rows.Length == 1)
        {
            return new Matrix([MatrixRow.Of(Numbers(0, ColumnCount))], ColumnCount);
        }

        Chunks.Run(RowCount, ColumnCount, (from, to) =>
        {
            RationalVectorBuilder builder = new(ColumnCount);
            for (int row = from; row < to; row++)
            {
                for (int column = 0; column < ColumnCount; column++)
                {
                    Read(row, column, builder, column);
                }

                rows[row] = MatrixRow.Of(builder.Build(cause => Grid.Source.Error(Grid.Line(Layout.Rows[row]), null, cause)));
            }
        });
        return new Matrix(rows, ColumnCount);
    }

    /// <summary>Some adjacent columns, row after row, over one denominator.</summary>
    public RationalVector Numbers(int firstColumn, int columns)
    {
        RationalVectorBuilder builder = new(RowCount * columns);
        Chunks.Run(RowCount * columns, 1, (from, to) =>
        {
            (int row, int column) = Math.DivRem(from, columns);
            for (int index = from; index < to; index++)
            {
                Read(row, firstColumn + column, builder, index);
                (row, column) = column + 1 == columns ? (row + 1, 0) : (row, column + 1);
            }
        });
        return builder.Build(Grid.Source.Error);
    }

    private void Read(int row, int column, RationalVectorBuilder builder, int index)
    {
        NumberFault fault = NumberParser.Parse(this[row, column], DecimalMark, out WrittenNumber number);
        if (fault != NumberFault.None)
        {
            number = ReadUnusual(row, column, fault);
        }

        builder.Set(index, number);
    }

    private WrittenNumber ReadUnusual(int row, int column, NumberFault fault)
    {
        ReadOnlySpan<byte> cell = this[row, column];
        if (NumberStyle.TryGrouped(cell, DecimalMark, out WrittenNumber number))
        {
            if (groupingNoted == 0 && Interlocked.Exchange(ref groupingNoted, 1) == 0)
            {
                Grid.Source.Note($"took {Names.Quote(cell)} on line {Grid.Line(Layout.Rows[row])}, and any like it, as one number " +
                    "with thousands separators (--decimal overrides)");
            }

            return number;
        }

        if (Cell.Kind(cell) is CellKind.Blank or CellKind.Missing && !cell.ContainsAny("iI"u8))
        {
            throw Missing(row, column);
        }

        (string mark, string other) = DecimalMark == '.' ? ("point", "comma") : ("comma", "point");
        string remedy = fault != NumberFault.NotANumber ? ""
            : NumberParser.Parse(cell, (byte)(DecimalMark ^ '.' ^ ','), out _) == 0
                ? $" with a decimal {mark}; correct it, or give --decimal {other}"
            : Cell.Kind(cell) == CellKind.Number ? "; save it as a plain number, such as -0.05"
            : Grid.Source.Purpose == Purpose.Frame ? ""
            : row == 0 && Layout.Header is null ? "; correct it, or give --header yes if this line holds names"
            : column == 0 && Layout.FirstData == Layout.Left && ColumnCount > 1 ? "; correct it, or give --labels yes if it is a label"
            : "";
        throw Error(row, column, NumberParser.Explain(fault, Encoding.UTF8.GetString(cell[..Math.Min(cell.Length, 200)])) + remedy);
    }
}
