using Lindisc.Formats.Sheets;
using Lindisc.Formats.Text;

namespace Lindisc.Formats;

/// <summary>A matrix that remembers its file, so that some of its rows can be written with their header and names.</summary>
public sealed class MatrixFile
{
    private readonly Sheet? sheet;

    private MatrixFile(Matrix matrix, Sheet? sheet)
    {
        Matrix = matrix;
        this.sheet = sheet;
    }

    /// <summary>The numbers, without title, header and row labels.</summary>
    public Matrix Matrix { get; }

    /// <summary>Reads anything that <see cref="MatrixReader"/> does.</summary>
    /// <exception cref="InputException">The input is not a matrix.</exception>
    public static MatrixFile Read(Input input, ReadOptions? options = null) => MatrixReader.Read(
        Input.Open(input, options, Purpose.Matrix),
        matrix => new MatrixFile(matrix, null),
        array => new MatrixFile(array.ToMatrix(), null),
        sheet => new MatrixFile(sheet.ToMatrix(), sheet));

    /// <summary>
    /// Writes some rows, in the order of the file. A file with a header or labels keeps its own form, and any other becomes CSV.
    /// </summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="rows">The rows, from 0.</param>
    public void WriteRows(Stream stream, IEnumerable<int> rows)
    {
        SortedSet<int> chosen = [.. rows];
        if (chosen.Any(row => row < 0 || row >= Matrix.RowCount))
        {
            throw new ArgumentOutOfRangeException(nameof(rows), $"The matrix has {Matrix.RowCount} rows.");
        }

        if (sheet is null || (!sheet.Layout.Header.Exists && sheet.Layout.FirstData == sheet.Layout.Left))
        {
            MatrixWriter.WriteDecimals(stream, Matrix, chosen);
            return;
        }

        Splicer.Write(sheet, stream, splicer =>
        {
            for (int row = 0; row < sheet.RowCount; row++)
            {
                if (!chosen.Contains(row))
                {
                    splicer.Omit(sheet.Layout.Rows[row]);
                }
            }
        });
    }
}
