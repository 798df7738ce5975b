namespace Lindisc.Formats.Delimited;

// Which row, if any, holds the columns' names.
internal sealed partial class Layout
{
    private void SetHeader()
    {
        Header = rows[0];
        rows.RemoveAt(0);
        HeaderShift = rows.Count > 0 && grid.CellCount(Header.Value) + 1 == grid.CellCount(rows[0])
            && rows.Take(SampledRows).All(row => Extent(row) == Extent(Header.Value) + 1 || grid.CellCount(row) == Extent(rows[0]))
            && Extent(rows[0]) > Extent(Header.Value) && !grid[Header.Value, 0].IsEmpty && HasRowNames() ? 1 : 0;
        blankCorner = HeaderShift == 1 || grid[Header.Value, Left].IsEmpty;
    }

    /// <summary>Whether the first column could be R's row names, so that a header that is one short is no accident.</summary>
    private bool HasRowNames() =>
        source.Options.RowLabels ?? (grid.Locate(rows[0], 0).Quoted || OpensWithText(rows[0]) || IsCounter(Down(0)));

    private void TakeFrameHeader()
    {
        int first = rows[0];
        if (source.Options.Header == false)
        {
            return;
        }

        if (first > 0 && grid.IsComment(first - 1) && Extent(first - 1) == Extent(first) && IsWords(first - 1)
            && Has(first, CellKind.Number))
        {
            rows.Insert(0, first - 1);
            source.Note($"took the comment on line {grid.Line(first - 1)} as the header");
        }
        else if (source.Options.Header is null && Has(first, CellKind.Number))
        {
            if (!Has(first, CellKind.Text) && !grid[first, Left].IsEmpty && !IsCounter(Across(first, Left)))
            {
                throw source.Error(grid.Line(first), null,
                    "expected column names, but these are numbers; give --header yes or --header no");
            }

            source.Note($"took line {grid.Line(first)} as the header, though it holds numbers: {Show(first)} (--header no overrides)");
        }
        else if (source.Options.Header is null && !rows.Take(SampledRows).Any(row => Has(row, CellKind.Number)))
        {
            source.Note($"took line {grid.Line(first)} as the header: {Show(first)} (--header no overrides)");
        }

        SetHeader();
        if (HeaderShift == 1 && !grid.Locate(rows[0], 0).Quoted)
        {
            source.Note("the header is one name short, so column 1 was taken as row names; if a name is missing, add it");
        }

        if (rows.Count > 1 && IsWords(rows[0]) && Has(rows[1], CellKind.Number))
        {
            source.Note($"line {grid.Line(rows[0])} holds no numbers, but counts as a row; if it belongs to the header, remove it");
        }
    }

    private void TakeHeader()
    {
        int first = rows[0];
        if (!(source.Options.Header ?? (IsNames(first) || IsNumberedHeader(first))))
        {
            return;
        }

        SetHeader();
        int more = rows.Take(Math.Min(2, rows.Count - 1)).TakeWhile(IsNames).Count();
        if (source.Options.Header is null || more > 0)
        {
            string numbers = Has(first, CellKind.Number) ? ", though it holds numbers" : "";
            source.Note(
                $"took {Lines(first, more > 0 ? rows[more - 1] : first)} as the header{numbers}: {Show(first)} (--header overrides)");
        }

        rows.RemoveRange(0, more);
    }

    /// <summary>Whether a row is names only. "Bern,NA,NA" is data, and so is a lone "0.5x".</summary>
    private bool IsNames(int record) => IsWords(record) && (Filled(record) > 1
        ? Has(record, CellKind.Text, Indent(record) + 1)
        : Indent(record) > Left || (grid[record, Left][0] is not ((>= (byte)'0' and <= (byte)'9') or (byte)'-' or (byte)'.')
            && Extent(rows[^1]) <= Left + (Header is null ? 2 : 1)));

    /// <summary>Whether a first row with numbers in it is a header all the same. Notes it if that is in doubt.</summary>
    private bool IsNumberedHeader(int first)
    {
        if (rows.Count == 1 || Has(first, CellKind.Missing) || Has(first, CellKind.Blank, Left + 1))
        {
            return false;
        }

        (CellKind corner, bool table, int next) = (Kind(first, Left), source.Purpose == Purpose.Table, rows[1]);
        List<long> numbers = Across(first, Left);
        bool years = IsYears(numbers) && !Across(next, Left + 1).Any(IsYear), counts = IsCounter(numbers);
        bool quoted = Columns(first).All(column => grid.Locate(first, column).Quoted) && !grid.Locate(next, Extent(next) - 1).Quoted;
        if (quoted || corner switch
        {
            CellKind.Blank => table || years || (counts && numbers[0] == 0) || numbers is [0] || OpensWithText(next)
                || IsCounter(Down(Left)),
            CellKind.Text => years || (table && (counts || TotalLabels.Matches(grid.String(first, Extent(first) - 1)))),
            _ => table && years,
        })
        {
            return true;
        }

        if (years || (counts && numbers.Count > 2 && (numbers[0] == 0 || corner == CellKind.Text)) || (table && corner == CellKind.Text))
        {
            source.Note($"took line {grid.Line(first)} as data: {Show(first)}; if it is a header, give --header yes");
        }

        return false;
    }
}
