using Lindisc.Graphs;
using Lindisc.Numbers;

namespace Lindisc.Matrices;

/// <summary>
/// Rows that share no column with the other rows. A block's columns can be rounded with no regard to the rest, so a
/// matrix is as hard to round as its hardest block.
/// </summary>
/// <param name="Rows">The block's rows in the whole matrix, ascending.</param>
/// <param name="Columns">The columns in which those rows are not all zero, ascending.</param>
/// <param name="Matrix">The entries there.</param>
internal sealed record Block(int[] Rows, int[] Columns, Matrix Matrix)
{
    /// <summary>The given rows, which ascend, without the columns in which they are all zero.</summary>
    public static Block Of(Matrix matrix, int[] rows)
    {
        MatrixRow[] entries = Array.ConvertAll(rows, i => matrix.Rows[i]);
        IEnumerable<int> used = entries.SelectMany(row => row.NonZeroPositions().Select(row.Column));

        // One row's columns are distinct and ascending already.
        if (rows.Length > 1)
        {
            used = used.Distinct().Order();
        }

        int[] columns = [.. used];
        if (columns.Length < matrix.ColumnCount)
        {
            // A column that is not found gets a negative place, which drops it.
            entries = Array.ConvertAll(entries, row => row.WithColumns(j => Array.BinarySearch(columns, j)));
        }

        return new Block(rows, columns, new Matrix(entries, columns.Length));
    }

    /// <summary>Splits the given rows, which ascend and are not zero, into blocks.</summary>
    public static List<Block> Split(Matrix matrix, IReadOnlyList<int> rows)
    {
        const int NoRow = -1;

        // Each row is joined to the first row that was seen in each of its columns.
        DisjointSets connected = new(matrix.RowCount);
        int[] firstRow = new int[matrix.ColumnCount];
        Array.Fill(firstRow, NoRow);
        foreach (int i in rows)
        {
            MatrixRow row = matrix.Rows[i];
            foreach (int k in row.NonZeroPositions())
            {
                int column = row.Column(k);
                if (firstRow[column] == NoRow)
                {
                    firstRow[column] = i;
                }

                connected.Join(firstRow[column], i);
            }
        }

        return [.. rows.GroupBy(connected.Root).Select(group => Of(matrix, [.. group]))];
    }

    /// <summary>Places a vector over the block's columns in a vector of zeros over all columns.</summary>
    public RationalVector Embed(RationalVector vector, int columnCount)
    {
        if (Columns.Length == columnCount)
        {
            return vector;
        }

        BigInteger[] numerators = new BigInteger[columnCount];
        for (int k = 0; k < Columns.Length; k++)
        {
            numerators[Columns[k]] = vector.Numerator(k);
        }

        return RationalVector.Over(numerators, vector.Denominator);
    }
}
