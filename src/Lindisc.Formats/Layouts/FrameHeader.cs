using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>Finds the header of a frame. A frame is expected to have one, of one row, so evidence can only raise doubts.</summary>
internal static class FrameHeader
{
    public static Header Find(Grid grid, List<int> rows, int left, Description description)
    {
        Source source = grid.Source;
        if (source.HasHeader == false)
        {
            return new Header(grid, [], []);
        }

        int? comment = SkippedLines.CommentedHeader(grid, rows[0]);
        List<int> lines = [.. rows.Take(Rectangle.SampledRows + (source.Options.HeaderRows ?? 1))];
        if (comment is not null)
        {
            lines.Insert(0, comment.Value);
        }

        int count = Math.Min(source.Options.HeaderRows ?? 1, lines.Count);
        List<int> body = lines[count..];
        Header header = new(grid, lines[..count], body);
        CellRun names = CellRun.Across(grid, lines[0], left);
        string? oddity = null;
        if (comment is not null)
        {
            oddity = "though it is a comment";
        }
        else if (source.HasHeader is null)
        {
            oddity = Oddity(grid, lines, names, left);
        }

        string evidence = oddity is null ? names.Show() : $"{names.Show()}; {oddity}";
        if (oddity is not null || source.Options.HeaderRows is null)
        {
            description.Took(description.Lines(lines[0], lines[count - 1]), "the header", evidence, "--header-rows N", oddity is null);
        }

        if (header.Shift(0) == 1 && !grid.Locate(body[0], 0).Quoted)
        {
            description.Doubt("the header is one name short, so column 1 was taken as row names; if a name is missing, add it");
        }

        // --header-rows 1 says that the next line is a unit. A larger count may still be one short.
        if (source.Options.HeaderRows != 1 && !source.Options.IsRelayed)
        {
            DoubtFurtherLines(grid, header, body, left, description);
        }

        return header;
    }

    private static void DoubtFurtherLines(Grid grid, Header header, List<int> body, int left, Description description)
    {
        int further = new FurtherHeaderLines(grid, header, body, left).Count();
        if (further == 0)
        {
            return;
        }

        string lines = description.Lines(body[0], body[further - 1]);
        string sample = CellRun.Across(grid, body[0], left).Show();
        string doubt = further == 1
            ? "counts as a row, but looks like more of the header; if it is"
            : "count as rows, but look like more of the header; if they are";
        description.Doubt($"{lines} ({sample}) {doubt}, give --header-rows {header.Records.Count + further}");
    }

    /// <summary>What makes it less than sure that the first line is a header, or null.</summary>
    private static string? Oddity(Grid grid, List<int> lines, CellRun names, int left)
    {
        if (names.Numbers == 0)
        {
            return lines.Any(line => CellRun.Across(grid, line).Numbers > 0) ? null : "no line holds numbers to tell by";
        }

        if (names.Words.Count == 0 && !grid[lines[0], left].IsEmpty && !names.IsCounter)
        {
            throw grid.Source.Error(
                grid.Line(lines[0]), null, "expected column names, but these are numbers; give --header yes or --header no");
        }

        return "though it holds numbers";
    }
}
