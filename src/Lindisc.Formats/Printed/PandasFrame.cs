using Lindisc.Formats.Text;

namespace Lindisc.Formats.Printed;

/// <summary>A DataFrame that pandas wrapped into blocks, each but the last marked by a backslash, or ended with its shape.</summary>
internal static class PandasFrame
{
    public static Matrix? TryRead(Printout printout)
    {
        StatedShape? shape = null;
        if (printout.Last is { Texts: [['[', .. string rows], "rows", "x", string columns, "columns]"] } footer)
        {
            shape = StatedShape.Of(footer, rows, columns);
        }

        if (shape is null && !printout.Head.Any(IsContinued))
        {
            return null;
        }

        List<TextLine> lines = [.. printout.Body().SkipLast(shape is null ? 0 : 1)];
        Abridgement.RefuseEllipsis(lines);
        LabelledBlocks blocks = new(printout.Source);
        int start = 0;
        while (start < lines.Count)
        {
            int end = BlockEnd(printout, lines, start);
            List<TextLine> block = lines[start..end];
            if (end == lines.Count && block.Find(IsContinued) is TextLine continued)
            {
                throw continued.Error("the backslash says that more columns follow, but there is no further block below a blank line");
            }

            ReadBlock(block, blocks);
            start = end;
        }

        Matrix matrix = blocks.ToMatrix();
        printout.Source.Note($"read {matrix.RowCount} × {matrix.ColumnCount} entries as pandas prints them, without header and index");
        return shape?.Require(matrix) ?? matrix;
    }

    private static bool IsContinued(TextLine line) => line.Text.EndsWith(" \\", StringComparison.Ordinal) && line.Words.Length > 1;

    private static Word[] Cells(TextLine line) => IsContinued(line) ? line.Words[..^1] : line.Words;

    /// <summary>The index of the first line after the next blank one.</summary>
    private static int BlockEnd(Printout printout, List<TextLine> lines, int start)
    {
        for (int next = start + 1; next < lines.Count; next++)
        {
            ReadOnlySpan<byte> gap = printout.Text.Bytes.Span[lines[next - 1].End..lines[next].Start];
            if (gap.Length > DecodedText.LineEnd(gap))
            {
                return next;
            }
        }

        return lines.Count;
    }

    private static void ReadBlock(List<TextLine> block, LabelledBlocks blocks)
    {
        if (block.Count == 1)
        {
            throw block[0].Error("expected a header with rows below it");
        }

        // The columns as a whole may have a name, which stands above the index.
        Word[] names = Cells(block[0]);
        if (names is [{ Start: 0 }, _, ..] && Cells(block[^1]) is [.., Word lastButOne, _] && names[^1].End > lastButOne.End)
        {
            names = names[1..];
        }

        // The index may have a name, on a line of its own.
        bool namesIndex = block.Count > 2 && Cells(block[1])[^1].End <= names[0].Start;
        int first = namesIndex ? 2 : 1;
        for (int k = first; k < block.Count; k++)
        {
            Word[] cells = Cells(block[k]);
            blocks.Add(k - first, block[k], cells, LabelledBlocks.CountBelow(names, block[k], cells));
        }

        blocks.EndBlock();
    }
}
