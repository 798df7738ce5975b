namespace Lindisc.Formats.Delimited;

// The lines of text above and below the data.
internal sealed partial class Layout
{
    private void DropTitle(int usual)
    {
        // A block of short lines such as "Exported,2024" is a title if a gap sets it off from a header or from wider rows.
        int count = 0;
        for (int k = 0; k + 1 < Math.Min(rows.Count, SampledRows) && OpensWithText(rows[k]); k++)
        {
            (int row, int next, int filled) = (rows[k], rows[k + 1], Filled(rows[k]));
            bool words = IsWords(row), aboveHeader = k + 2 < rows.Count && IsWords(next) && Has(rows[k + 2], CellKind.Number);
            bool namesOneColumn = usual == 2 && !IsWords(next) && (Indent(row) > Indent(next) || grid.Locate(row, 0).Quoted);
            if (filled > 2 && !(words && grid.Separator == ' '))
            {
                break;
            }

            bool lone = filled == 1 && usual > 1 && !namesOneColumn && count == k && !Has(row, CellKind.Missing);
            bool setOff = next > row + 1 && (aboveHeader || (filled + 1 < usual && (words || IsWords(next))));
            count = lone || setOff || (aboveHeader && filled < Filled(next) && count == k) ? k + 1 : count;
        }

        if (count > 0)
        {
            source.Note($"took {Lines(rows[0], rows[count - 1])} as a title: {Show(rows[0])}");
            rows.RemoveRange(0, count);
        }
    }

    private void DropFootnotes(int usual)
    {
        int first = rows.Count;
        for (int k = rows.Count - 1; usual > 1 && k > 0 && Filled(rows[k]) == 1 && OpensWithText(rows[k]); k--)
        {
            first = rows[k] > rows[k - 1] + 1 ? k : first;
        }

        if (first < rows.Count)
        {
            source.Note($"took {Lines(rows[first], rows[^1])} as footnotes: {Show(rows[first])}");
            rows.RemoveRange(first, rows.Count - first);
        }
    }
}
