using Lindisc.Formats.Text;

namespace Lindisc.Formats;

/// <summary>Writes matrices exactly, in forms that <see cref="MatrixReader"/> reads back. The stream is left open.</summary>
public static class MatrixWriter
{
    /// <summary>Comma-separated rows, with no header.</summary>
    public static void WriteCsv(Stream stream, Matrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        using StreamWriter text = TextOutput.Open(stream);
        string[] cells = new string[matrix.ColumnCount];
        for (int i = 0; i < matrix.RowCount; i++)
        {
            Array.Fill(cells, "0");
            foreach ((int j, Rational value) in matrix.NonZeroEntries(i))
            {
                cells[j] = value.ToString();
            }

            text.WriteLine(string.Join(',', cells));
        }
    }

    /// <summary>Matrix Market in coordinate form, which lists only the entries that are not zero.</summary>
    /// <exception cref="ArgumentException">An entry is not whole.</exception>
    public static void WriteMatrixMarket(Stream stream, Matrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        long count = 0;
        for (int i = 0; i < matrix.RowCount; i++)
        {
            foreach ((_, Rational value) in matrix.NonZeroEntries(i))
            {
                if (!value.IsInteger)
                {
                    throw new ArgumentException("Every entry must be whole.", nameof(matrix));
                }

                count++;
            }
        }

        using StreamWriter text = TextOutput.Open(stream);
        text.WriteLine("%%MatrixMarket matrix coordinate integer general");
        text.WriteLine($"{matrix.RowCount} {matrix.ColumnCount} {count}");
        for (int i = 0; i < matrix.RowCount; i++)
        {
            foreach ((int j, Rational value) in matrix.NonZeroEntries(i))
            {
                text.WriteLine($"{i + 1} {j + 1} {value}");
            }
        }
    }

    /// <summary>Some rows as CSV, in decimals wherever those are exact.</summary>
    internal static void WriteDecimals(Stream stream, Matrix matrix, IEnumerable<int> rows)
    {
        using StreamWriter text = TextOutput.Open(stream);
        foreach (int row in rows)
        {
            text.WriteLine(string.Join(',', Enumerable.Range(0, matrix.ColumnCount).Select(j => matrix[row, j].ToDecimalString())));
        }
    }
}
