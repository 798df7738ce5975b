using Lindisc.Formats.Text;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Formats.Printed;

/// <summary>Puts entries that were read in one arrangement into another.</summary>
internal static class Reshaping
{
    public static RationalVector ToVector(Source source, Matrix matrix)
    {
        if (matrix.RowCount == 1 && matrix.Rows[0].IsDense)
        {
            return matrix.Rows[0].Values;
        }

        if (matrix.RowCount > 1 && matrix.ColumnCount > 1)
        {
            throw source.NoVector(matrix.RowCount, matrix.ColumnCount);
        }

        return Vector(source, matrix.RowCount * matrix.ColumnCount, index => Entry(matrix, index));
    }

    public static Matrix Transpose(Source source, Matrix matrix) =>
        Build(source, matrix.ColumnCount, matrix.RowCount, (row, column) => matrix[column, row]);

    /// <summary>Fills a shape from one row or column of entries.</summary>
    public static Matrix Fold(Source source, Matrix list, StatedShape shape, bool byColumn)
    {
        long count = (long)list.RowCount * list.ColumnCount;
        if (count != (long)shape.Rows * shape.Columns)
        {
            throw shape.Line.Error($"this line states the shape {shape.Rows} × {shape.Columns}, but there are {count} entries");
        }

        int rowStep = byColumn ? 1 : shape.Columns;
        int columnStep = byColumn ? shape.Rows : 1;
        return Build(source, shape.Rows, shape.Columns, (row, column) => Entry(list, (row * rowStep) + (column * columnStep)));
    }

    /// <summary>The sparse matrix that has a column of entries on its diagonal.</summary>
    public static Matrix Diagonal(Source source, Matrix entries, StatedShape shape)
    {
        source.RequireShape(shape.Rows, shape.Columns);
        MatrixRow[] rows = new MatrixRow[shape.Rows];
        Array.Fill(rows, new MatrixRow(RationalVector.Over<long>([], 1), []));
        for (int row = 0; row < entries.RowCount; row++)
        {
            RationalVector entry = Vector(source, 1, _ => entries[row, 0]);
            rows[row] = shape.Columns == 1 ? MatrixRow.Of(entry) : new MatrixRow(entry, [row]);
        }

        return new Matrix(rows, shape.Columns);
    }

    private static Rational Entry(Matrix matrix, int index) => matrix[index / matrix.ColumnCount, index % matrix.ColumnCount];

    private static Matrix Build(Source source, int rowCount, int columnCount, Func<int, int, Rational> entry)
    {
        MatrixRow[] rows = new MatrixRow[rowCount];
        for (int row = 0; row < rowCount; row++)
        {
            rows[row] = MatrixRow.Of(Vector(source, columnCount, column => entry(row, column)));
        }

        return new Matrix(rows, columnCount);
    }

    private static RationalVector Vector(Source source, int count, Func<int, Rational> entry)
    {
        RationalVectorBuilder builder = new(count);
        for (int index = 0; index < count; index++)
        {
            builder.Set(index, entry(index));
        }

        return builder.Build(source.Error);
    }
}
