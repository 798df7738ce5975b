using System.Diagnostics;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>
/// The parts of a sheet: title, header, label columns, body and footnotes. Every cell that is not empty lies in one of them, or
/// in a comment. Whatever is not clearly something else stays in the body, where a matrix allows only numbers.
/// </summary>
/// <param name="Header">The rows that name the columns.</param>
/// <param name="Rows">The records of the body.</param>
/// <param name="Left">The first column in use.</param>
/// <param name="FirstData">The first column after the labels.</param>
/// <param name="Right">The column after the last.</param>
/// <param name="Description">Each choice with its reason, and each doubt. A table adds its totals.</param>
internal sealed record Layout(Header Header, List<int> Rows, int Left, int FirstData, int Right, Description Description)
{
    public int Width => Right - FirstData;

    /// <summary>Describes a sheet, from the outside in.</summary>
    public static Layout Of(Grid grid)
    {
        Source source = grid.Source;
        if (source.Purpose == Purpose.Table)
        {
            return Ranges.Parse(source) is [_, ..] ranges ? TableRange.LayOut(grid, ranges) : TableLayout.Of(grid);
        }

        if (source is { Purpose: Purpose.Frame, Options.Range: not null })
        {
            return FrameRange.LayOut(grid);
        }

        Description description = new(grid);
        List<int> rows = RowsBetweenCaptions(grid, description);
        int left = Rectangle.Left(grid, rows);
        Header header = source.IsFrame
            ? FrameHeader.Find(grid, rows, left, description)
            : new TableHeader(grid, rows, left, leastRows: 0).Find(description);
        RemoveHeader(grid, header, rows);
        int right = Rectangle.Right(grid, header, rows, left, description);
        int labels = source.IsFrame ? 0 : new LabelColumns(grid, header, rows, left, right).Count(description);
        SkippedLines.Account(grid, header, rows, left, right, description);
        source.RequireShape(rows.Count, right - left - labels);
        Debug.Assert(left + labels < right, "The labels leave a column for the body.");
        return new Layout(header, rows, left, left + labels, right, description);
    }

    /// <summary>The records that hold something, without comments, title and footnotes.</summary>
    public static List<int> RowsBetweenCaptions(Grid grid, Description description)
    {
        List<int> rows = SkippedLines.RecordsInUse(grid);
        if (rows.Count == 0)
        {
            throw grid.Source.Error("the input is empty");
        }

        // A program that states its layout writes no title and no footnotes, whatever its labels say.
        if (grid.Source.Options is not { IsRelayed: true, HeaderRows: not null })
        {
            Captions captions = new(grid, rows);
            int titleLines = captions.CountTitleLines(description);
            int footnoteLines = captions.CountFootnoteLines(titleLines, description);
            rows.RemoveRange(rows.Count - footnoteLines, footnoteLines);
            rows.RemoveRange(0, titleLines);
        }

        return rows;
    }

    public static void RemoveHeader(Grid grid, Header header, List<int> rows)
    {
        // A header that is a comment was never among the rows.
        int headerRows = rows.Take(header.Records.Count).Count(header.Records.Contains);
        rows.RemoveRange(0, headerRows);
        if (rows.Count == 0)
        {
            throw grid.Source.Error(grid.Line(header.Records[^1]), null, "there are no rows of data below this header");
        }
    }
}
