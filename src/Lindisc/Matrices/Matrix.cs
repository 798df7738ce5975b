using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc;

/// <summary>An immutable matrix of exact numbers. Rows that are mostly zero are stored sparsely.</summary>
public sealed class Matrix
{
    internal Matrix(MatrixRow[] rows, int columnCount)
    {
        Rows = rows;
        ColumnCount = columnCount;
    }

    /// <summary>The number of rows.</summary>
    public int RowCount => Rows.Length;

    /// <summary>The number of columns.</summary>
    public int ColumnCount { get; }

    internal MatrixRow[] Rows { get; }

    internal long StoredCount => Rows.Sum(row => (long)row.Values.Count);

    /// <summary>An entry. Rows and columns count from zero.</summary>
    public Rational this[int row, int column]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)RowCount, nameof(row));
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)ColumnCount, nameof(column));
            return Rows[row][column];
        }
    }

    /// <summary>Copies rows of integers.</summary>
    /// <exception cref="ArgumentException">The matrix is empty, or its rows differ in length.</exception>
    public static Matrix FromRows(params int[][] rows) =>
        Build(rows, row => RationalVector.Over(Array.ConvertAll(row, value => (long)value), 1));

    /// <inheritdoc cref="FromRows(int[][])"/>
    public static Matrix FromRows(params long[][] rows) => Build(rows, row => RationalVector.Over([.. row], 1));

    /// <summary>Copies rows of doubles, each taken at its exact binary value.</summary>
    /// <exception cref="ArgumentException">The matrix is empty or ragged, or an entry is not finite.</exception>
    public static Matrix FromRows(params double[][] rows) => Build(rows, row => BinaryVector.Over([.. row]));

    /// <summary>Copies rows of fractions.</summary>
    /// <exception cref="ArgumentException">The matrix is empty, or its rows differ in length.</exception>
    public static Matrix FromRows(params Rational[][] rows) => Build(rows, RationalVector.From);

    /// <summary>A sparse matrix from its entries, in any order. All others are zero.</summary>
    /// <exception cref="ArgumentException">The matrix is empty, or an entry lies outside it or is given twice.</exception>
    public static Matrix FromEntries(int rowCount, int columnCount, IEnumerable<(int Row, int Column, Rational Value)> entries)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rowCount, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(columnCount, 1);
        MatrixRow[] rows = new MatrixRow[rowCount];
        Array.Fill(rows, MatrixRow.Ones([]));
        var byRow = entries.OrderBy(entry => entry.Column).GroupBy(entry => entry.Row);
        foreach (IGrouping<int, (int Row, int Column, Rational Value)> row in byRow)
        {
            int[] columns = [.. row.Select(entry => entry.Column)];
            bool isInside = row.Key >= 0 && row.Key < rowCount && columns[0] >= 0 && columns[^1] < columnCount;
            if (!isInside || HasRepeat(columns))
            {
                throw new ArgumentException($"An entry of row {row.Key} lies outside the matrix, or is given twice.", nameof(entries));
            }

            Rational[] values = [.. row.Select(entry => entry.Value)];
            rows[row.Key] = new MatrixRow(RationalVector.From(values), columns);
        }

        return new Matrix(rows, columnCount);
    }

    /// <summary>The entries of a row that are not zero, by ascending column.</summary>
    public IEnumerable<(int Column, Rational Value)> NonZeroEntries(int row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)RowCount, nameof(row));
        MatrixRow stored = Rows[row];
        return stored.NonZeroPositions().Select(k => (stored.Column(k), stored.Values[k]));
    }

    /// <summary>The matrix whose columns are these rows.</summary>
    /// <exception cref="ArgumentException">A column is past the limit of a row over its common denominator.</exception>
    public Matrix Transpose() => FromEntries(
        ColumnCount, RowCount,
        Enumerable.Range(0, RowCount).SelectMany(i => NonZeroEntries(i).Select(entry => (entry.Column, i, entry.Value))));

    /// <summary>The matrix whose rows, one after another, are a vector.</summary>
    internal static Matrix Reshape(RationalVector entries, int columns)
    {
        IEnumerable<int[]> indicesByRow = Enumerable.Range(0, entries.Count).Chunk(columns);
        return new Matrix([.. indicesByRow.Select(indices => MatrixRow.Of(entries.Select(indices)))], columns);
    }

    internal BigInteger CommonDenominator() =>
        Rows.Select(row => row.Values.Denominator).Distinct().Aggregate(Integers.LeastCommonMultiple);

    private static bool HasRepeat(int[] sorted)
    {
        for (int k = 1; k < sorted.Length; k++)
        {
            if (sorted[k] == sorted[k - 1])
            {
                return true;
            }
        }

        return false;
    }

    private static Matrix Build<T>(T[][] rows, Func<T[], RationalVector> convert)
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (rows.Length == 0 || rows[0] is null or [])
        {
            throw new ArgumentException("A matrix needs at least one row and one column.", nameof(rows));
        }

        MatrixRow[] stored = new MatrixRow[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[i]?.Length != rows[0].Length)
            {
                throw new ArgumentException(
                    $"rows[{i}] has {rows[i]?.Length ?? 0} entries, but rows[0] has {rows[0].Length}.", nameof(rows));
            }

            try
            {
                stored[i] = MatrixRow.Of(convert(rows[i]));
            }
            catch (ArgumentException fault)
            {
                throw new ArgumentException($"rows[{i}]: {fault.Message}", nameof(rows), fault);
            }
        }

        return new Matrix(stored, rows[0].Length);
    }
}
