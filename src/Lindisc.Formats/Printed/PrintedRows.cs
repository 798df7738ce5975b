using Lindisc.Formats.Text;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Formats.Printed;

/// <summary>Collects the entries of a printed matrix. A wide one comes as blocks of columns, one below another.</summary>
internal sealed class PrintedRows(Source source)
{
    private readonly List<List<WrittenNumber>> rows = [];
    private TextLine? lastLine;
    private int nextRow;
    private int earlierColumns;

    /// <summary>What every entry is multiplied by, if anything.</summary>
    public Rational? Factor { get; set; }

    public int ColumnCount => rows.Count == 0 ? 0 : rows[0].Count;

    /// <summary>Reads lines that hold one whole row each, and nothing else.</summary>
    public static Matrix Read(Source source, IEnumerable<TextLine> lines)
    {
        PrintedRows rows = new(source);
        foreach (TextLine line in lines)
        {
            rows.Add(line, line.Words);
        }

        return rows.ToMatrix();
    }

    /// <summary>Adds the next row of the current block.</summary>
    public void Add(TextLine line, Word[] entries)
    {
        Abridgement.RefuseEllipsis(line);
        if (earlierColumns == 0)
        {
            rows.Add(new(entries.Length));
        }
        else if (nextRow == rows.Count)
        {
            throw line.Error($"this block of columns has more rows than the {rows.Count} of the first");
        }

        int width = ColumnCount - earlierColumns;
        if (nextRow > 0 && entries.Length != width)
        {
            throw line.Error($"row {nextRow + 1} has {entries.Length} entries, but the first has {width}");
        }

        foreach (Word entry in entries)
        {
            rows[nextRow].Add(Number(line, entry));
        }

        lastLine = line;
        nextRow++;
    }

    /// <summary>Ends the current block, so that further entries go to the right of it.</summary>
    public void EndBlock()
    {
        if (nextRow > 0 && nextRow < rows.Count)
        {
            throw lastLine!.Error($"this block of columns ends after {nextRow} of the {rows.Count} rows");
        }

        earlierColumns = ColumnCount;
        nextRow = 0;
    }

    public Matrix ToMatrix()
    {
        EndBlock();
        source.RequireShape(rows.Count, ColumnCount);
        RationalVectorBuilder builder = new(ColumnCount);
        MatrixRow[] built = new MatrixRow[rows.Count];
        for (int row = 0; row < built.Length; row++)
        {
            for (int column = 0; column < ColumnCount; column++)
            {
                builder.Set(column, rows[row][column]);
            }

            built[row] = MatrixRow.Of(builder.Build(source.Error));
        }

        return new Matrix(built, ColumnCount);
    }

    private WrittenNumber Number(TextLine line, Word entry)
    {
        NumberFault fault = PrintedNumber.Parse(entry.Text, out WrittenNumber number);
        if (fault != NumberFault.None)
        {
            throw line.Error(entry, PrintedNumber.Explain(fault, entry.Text));
        }

        return Factor is Rational factor ? new WrittenNumber(number.Value * factor) : number;
    }
}
