using System.Text;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Formats;

/// <summary>Reads matrices exactly: 0.1 is 1/10.</summary>
public static class MatrixReader
{
    /// <summary>Reads a matrix from comma- or space-separated text. Blank lines and lines that start with # are skipped.</summary>
    /// <exception cref="InputException">The input is not a matrix.</exception>
    public static Matrix Read(Input input)
    {
        ArgumentNullException.ThrowIfNull(input);
        ReadOnlySpan<byte> text = input.Bytes.Span;
        text = text.StartsWith(Encoding.UTF8.Preamble) ? text[Encoding.UTF8.Preamble.Length..] : text;
        if (text.StartsWith("%%MatrixMarket"u8))
        {
            return MatrixMarketReader.Read(input);
        }

        List<MatrixRow> rows = [];
        int line = 0, columns = 0;
        foreach (Range range in text.Split((byte)'\n'))
        {
            line++;
            ReadOnlySpan<byte> cells = text[range].Trim(" \t\r"u8);
            if (cells.IsEmpty || cells[0] == '#')
            {
                continue;
            }

            RationalVector row = ReadRow(cells, input.Name, line);
            if (rows.Count > 0 && row.Count != columns)
            {
                throw new InputException(input.Name, line, Math.Min(row.Count, columns) + 1, $"this row has {row.Count} entries, but the first has {columns}");
            }

            columns = row.Count;
            rows.Add(MatrixRow.Of(row));
        }

        return rows.Count > 0 ? new Matrix([.. rows], columns) : throw new InputException(input.Name, "the input is empty");
    }

    /// <summary>Reads a vector, written as one row or one column.</summary>
    /// <exception cref="InputException">The input is not a vector.</exception>
    public static IReadOnlyList<Rational> ReadVector(Input input)
    {
        Matrix matrix = Read(input);
        return matrix.RowCount == 1 || matrix.ColumnCount == 1
            ? RationalVector.From([.. Enumerable.Range(0, matrix.RowCount * matrix.ColumnCount).Select(k => matrix[k / matrix.ColumnCount, k % matrix.ColumnCount])])
            : throw new InputException(input.Name, $"a vector is one row or one column, and this is {matrix.RowCount} × {matrix.ColumnCount}");
    }

    private static RationalVector ReadRow(ReadOnlySpan<byte> cells, string name, int line)
    {
        int commas = cells.Count((byte)',');
        RationalVectorBuilder row = new(commas + 1);
        foreach (Range range in cells.SplitAny(commas > 0 ? ","u8 : " \t"u8))
        {
            ReadOnlySpan<byte> cell = cells[range].Trim(" \t"u8);
            if (cell.IsEmpty && commas == 0)
            {
                continue;
            }

            NumberFault fault = NumberParser.Parse(cell, (byte)'.', out WrittenNumber number);
            if (fault != NumberFault.None)
            {
                throw new InputException(name, line, row.Count + 1, cell.IsEmpty ? "the cell is empty" : NumberParser.Explain(fault, Encoding.UTF8.GetString(cell)));
            }

            row.Add(number);
        }

        try
        {
            return row.Build();
        }
        catch (ArgumentException fault)
        {
            throw new InputException(name, line, null, fault.Message);
        }
    }
}
