namespace Lindisc.Formats.Printed;

/// <summary>
/// A matrix as R and its Matrix package print it, with [1,] and [,1] or with names, and a data frame that R wraps into blocks.
/// </summary>
internal sealed class RMatrix
{
    private readonly Printout printout;
    private readonly StatedShape? shape;
    private readonly bool rowsAreIndexed;
    private readonly bool columnsAreIndexed;

    private RMatrix(Printout printout)
    {
        this.printout = printout;
        TextLine first = printout.Head[0];
        if (first.Texts is [string rows, "x", string columns, ..] && first.Contains("Matrix\"") && first.Contains(" of class "))
        {
            shape = StatedShape.Of(first, rows, columns);
        }

        rowsAreIndexed = printout.Head.Any(line => RowIndex(line) == 1 && line.Words.Length > 1 && line.Texts[1][0] != '[');
        columnsAreIndexed = printout.Head.Any(line => line.Texts.Contains("[,1]"));
    }

    public static Matrix? TryRead(Printout printout)
    {
        RMatrix reader = new(printout);
        bool matches = reader.shape is not null || reader.rowsAreIndexed || reader.columnsAreIndexed
            || reader.IsWrappedWithNames() || reader.HasSpacesInRowNames();
        return matches ? reader.Read() : null;
    }

    private static int? RowIndex(TextLine line) => line.Texts[0] is ['[', .. string index, ',', ']'] ? Word.Count(index) : null;

    private static int? ColumnIndex(string word) => word is ['[', ',', .. string index, ']'] ? Word.Count(index) : null;

    /// <summary>Whether the indented header comes again, above the same label.</summary>
    private bool IsWrappedWithNames()
    {
        if (printout.Head is not [{ Indent: > 0 } header, { Indent: 0 } first, ..] || header.Text.Length != first.Text.Length)
        {
            return false;
        }

        if (printout.Text.Bytes.Span[first.Start..].IndexOf("\n "u8) < 0)
        {
            return false;
        }

        TextLine[] next = [.. printout.Peek().Skip(1).SkipWhile(line => line.Indent == 0).Take(2)];
        return next is [TextLine again, TextLine row] && row.Texts[0] == first.Texts[0] && again.Content != header.Content
            && again.Text.Length == row.Text.Length;
    }

    /// <summary>Whether aligned rows have more words than a label and their entries, so that spaces alone cannot split them.</summary>
    private bool HasSpacesInRowNames() => printout.Head is [{ Indent: > 0 } header, _, ..]
        && printout.Head.Skip(1).All(row => row.Indent == 0 && row.Text.Length == header.Text.Length)
        && printout.Head.Skip(1).Any(row => row.Words.Length > header.Words.Length + 1);

    private bool IsHeader(TextLine line)
    {
        if (rowsAreIndexed)
        {
            return RowIndex(line) is null;
        }

        return columnsAreIndexed ? ColumnIndex(line.Texts[^1]) is not null : line.Indent > 0;
    }

    private Matrix Read()
    {
        List<TextLine> lines = [.. printout.Body().Skip(shape is null ? 0 : 1)];
        Abridgement.RefuseEllipsis(lines);
        if (lines.Find(line => line.StartsWith(", , ")) is TextLine slice)
        {
            throw slice.Error("the array has more dimensions than the two of a matrix");
        }

        // The Matrix package reports the names that it leaves out.
        lines.RemoveAll(line => line.StartsWith("[[ suppressing") && line.Contains("column names"));
        LabelledBlocks blocks = new(printout.Source) { DotIsZero = shape is not null };
        int next = SkipTitle(lines);
        while (next < lines.Count)
        {
            next = ReadBlock(lines, next, blocks);
        }

        Matrix matrix = blocks.ToMatrix();
        if (!rowsAreIndexed || (!columnsAreIndexed && shape is null))
        {
            printout.Source.Note($"read {matrix.RowCount} × {matrix.ColumnCount} entries as R prints them, and left out the names");
        }

        return shape?.Require(matrix) ?? matrix;
    }

    /// <summary>Returns the index of the first block.</summary>
    private int SkipTitle(List<TextLine> lines)
    {
        int header = rowsAreIndexed ? lines.FindIndex(line => !IsHeader(line)) - 1 : lines.FindIndex(IsHeader);
        if (header <= 0 || shape is not null)
        {
            return 0;
        }

        printout.Source.Note($"took what is above line {lines[header].Number} as a title");
        return header;
    }

    /// <summary>Returns the index of the next block. A sparse matrix may have no header.</summary>
    private int ReadBlock(List<TextLine> lines, int start, LabelledBlocks blocks)
    {
        TextLine? header = IsHeader(lines[start]) ? lines[start] : null;
        int first = header is null ? start : start + 1;
        if (first == lines.Count || IsHeader(lines[first]))
        {
            throw lines[start].Error("expected a row, or a header with rows below it");
        }

        int? width = IndexedWidth(header, blocks.ColumnCount);
        int next = first;
        int row = 0;
        for (; next < lines.Count && !IsHeader(lines[next]); next++)
        {
            TextLine line = lines[next];

            // With no header, a block ends after the stated number of rows. It takes at least one, or the reading would never move on.
            if (header is null && row > 0 && row == shape?.Rows)
            {
                break;
            }

            if (rowsAreIndexed && RowIndex(line) != row + 1)
            {
                throw line.Error(line.Words[0], $"expected row [{row + 1},]");
            }

            int entryCount = EntryCount(line, header, width);
            if (width is not null && entryCount != width)
            {
                throw line.Error($"this row has {entryCount} entries, but its header has {width} columns");
            }

            blocks.Add(row, line, line.Words, entryCount);
            row++;
        }

        blocks.EndBlock();
        return next;
    }

    /// <summary>The number of columns in a header of indices, which must go on from the earlier ones.</summary>
    private int? IndexedWidth(TextLine? header, int earlierColumns)
    {
        if (header is null || !columnsAreIndexed)
        {
            return null;
        }

        int width = 0;
        foreach (Word word in header.Words.SkipWhile(word => ColumnIndex(word.Text) is null))
        {
            width++;
            if (ColumnIndex(word.Text) != earlierColumns + width)
            {
                throw header.Error(word, $"expected column [,{earlierColumns + width}]");
            }
        }

        return width;
    }

    private int EntryCount(TextLine line, TextLine? header, int? width)
    {
        if (rowsAreIndexed)
        {
            return line.Words.Length - 1;
        }

        if (header is null)
        {
            return shape?.Columns ?? 0;
        }

        Word[] names = width is int count ? header.Words[^count..] : header.Words;
        return LabelledBlocks.CountBelow(names, line, line.Words);
    }
}
