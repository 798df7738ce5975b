using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>Finds the text above and below a table: its title and its footnotes. A line that could be a damaged row is neither.</summary>
internal sealed class Captions(Grid grid, List<int> rows)
{
    /// <summary>A line of this many words is a sentence, and no row's label. Fewer will do if it has no empty cells either.</summary>
    private const int SentenceWords = 7;
    private const int BareSentenceWords = 4;

    /// <summary>A title's line is a phrase, or a key and a value.</summary>
    private const int TitleCells = 2;

    private static readonly string[] NoteOpenings =
    [
        "source", "sources", "note", "notes", "footnote", "footnotes", "nb", "key", "legend", "base", "data", "copyright", "quelle",
        "quellen", "anmerkung", "hinweis", "stand", "fuente", "fonte", "nota", "notas", "champ", "lecture", "bron", "källa", "kilde",
        "lähde", "źródło", "zdroj", "источник",
    ];

    private readonly int usualCells = UsualCells(grid, rows);

    /// <summary>Whether a text starts with "Source:", "© " or the like.</summary>
    public static bool OpensNote(string text)
    {
        int colon = text.IndexOf(':');
        return text.StartsWith('©') || (colon > 0 && Names.Words(text[..colon]).Any(NoteOpenings.Contains));
    }

    public int CountTitleLines(Description description)
    {
        int count = 0;
        string reason = "";
        int rowsOfData = 0;
        for (int k = 0; k + 1 < Math.Min(rows.Count, Rectangle.SampledRows); k++)
        {
            CellRun line = CellRun.Across(grid, rows[k]);
            if (!CouldBeTitle(k, line))
            {
                break;
            }

            // One line such as "Exported,2024" may be a caption. Several are a table of their own.
            if (line.Numbers > 0 && line.Filled == usualCells)
            {
                rowsOfData++;
            }

            if (rowsOfData > 1)
            {
                break;
            }

            if (TitleReason(k, line, followsTitle: count == k) is string why)
            {
                count = k + 1;
                reason = why;
            }
        }

        if (count > 0)
        {
            description.Took(description.Lines(rows[0], rows[count - 1]), "a title", $"{CellRun.Across(grid, rows[0]).Show()}; {reason}");
        }

        return count;
    }

    public int CountFootnoteLines(int titleLines, Description description)
    {
        int first = rows.Count;
        string reason = "";
        int highest = Math.Max(titleLines + 1, rows.Count - Rectangle.SampledRows);
        for (int k = rows.Count - 1; k >= highest && CouldBeFootnote(rows[k]); k--)
        {
            if (ReadsAsNote(rows[k]))
            {
                first = k;
                reason = "it reads as a note";
            }
            else if (IsAfterGap(k) && usualCells > 1)
            {
                first = k;
                reason = "a blank line sets it off";
            }
        }

        if (first < rows.Count)
        {
            string evidence = $"{CellRun.Across(grid, rows[first]).Show()}; {reason}";
            description.Took(description.Lines(rows[first], rows[^1]), "footnotes", evidence);
        }

        return rows.Count - first;
    }

    /// <summary>The number of filled cells that most of the first rows have. Rows with numbers decide, if there are any.</summary>
    private static int UsualCells(Grid grid, List<int> rows)
    {
        int[] sample = [.. rows.Take(Rectangle.SampledRows)];
        int[] numeric = Array.FindAll(sample, row => grid.Kind(row, grid.Extent(row) - 1) == CellKind.Number);
        int[] voters = numeric.Length > 0 && !grid.Source.IsFrame ? numeric : sample;
        return voters.CountBy(grid.Filled).MaxBy(same => (same.Value, same.Key)).Key;
    }

    private bool CouldBeTitle(int k, CellRun line)
    {
        if (!grid.OpensWithWord(rows[k]))
        {
            return false;
        }

        // A longer title is a phrase that the separator has cut up.
        bool isCutPhrase = line.IsNames && (grid.Separator == ' ' || line.Filled < grid.Filled(rows[k + 1]));
        return line.Filled <= TitleCells || isCutPhrase;
    }

    /// <summary>Why the lines down to this one are a title, or null.</summary>
    private string? TitleReason(int k, CellRun line, bool followsTitle)
    {
        int row = rows[k];
        CellRun next = CellRun.Across(grid, rows[k + 1]);
        bool isAboveHeader = k + 2 < rows.Count && next.IsNames && CellRun.Across(grid, rows[k + 2]).Numbers > 0;
        bool repeatsHeader = isAboveHeader && CellRun.Across(grid, rows[0]).Texts.SequenceEqual(next.Texts);
        if (IsAfterGap(k + 1) && !repeatsHeader)
        {
            bool isShort = line.Filled + 1 < usualCells && (line.IsNames || next.IsNames);
            bool isAboveOneColumn = usualCells == 1 && line.IsNames && !grid.Source.IsFrame;
            if (isAboveHeader || isShort || isAboveOneColumn)
            {
                return "a blank line sets it off";
            }
        }

        if (!followsTitle || line.Marks.Count > 0)
        {
            return null;
        }

        // Names right above a header span its columns, and are one of its rows wherever a header may have several.
        bool headerMayBeTall = !grid.Source.IsFrame || grid.Source.Options.HeaderRows > 1;
        bool isIndented = grid.Indent(row) > grid.Indent(rows[^1]);
        bool spans = headerMayBeTall && !IsAfterGap(k + 1) && line.IsNames && grid.Separator != ' ' && (isIndented || line.Filled > 1);
        bool namesOneColumn = usualCells == 2 && !next.IsNames && (isIndented || line.IsQuoted);
        if (spans || namesOneColumn)
        {
            return null;
        }

        if (line.Filled == 1 && usualCells > 1)
        {
            return "it stands alone";
        }

        bool isProse = grid.Separator == ' ' && line.Filled > usualCells && !next.Texts.SequenceEqual(line.Texts);
        return isAboveHeader && (line.Filled < next.Filled || isProse) ? "it does not fit the header below" : null;
    }

    private bool IsAfterGap(int k) => rows[k] > rows[k - 1] + 1;

    private bool CouldBeFootnote(int row)
    {
        CellRun line = CellRun.Across(grid, row);
        if (ReadsAsNote(row))
        {
            // "Source: census, 2011, 2021" can have the shape of a row. It is one only if the row above is labelled alike.
            int above = rows[rows.LastIndexOf(row) - 1];
            return !(HasValues(row) && HasValues(above) && ReadsAsNote(above));
        }

        bool isLoneText = line.Filled == 1 && line.Words.Count == 1;
        bool explainsSign = line.Filled == 2 && line.Filled < usualCells && line.Numbers == 0
            && (!grid.OpensWithWord(row) || line.Words.Count == 2);
        bool isProse = grid.Separator == ' ' && line.Filled != usualCells && line.Words.Count > Math.Max(1, line.Numbers);
        return isLoneText || explainsSign || isProse;
    }

    private bool HasValues(int row) => usualCells > 1 && grid.Filled(row) == usualCells && CellRun.Across(grid, row).Numbers > 0;

    /// <summary>Whether a line opens as notes do: "Source:", "© …", "* …", "1) …", or with a whole sentence.</summary>
    private bool ReadsAsNote(int row)
    {
        string text = grid.String(row, grid.Indent(row));
        string[] words = text.Split([' ', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
        if (OpensNote(text))
        {
            return true;
        }

        if (usualCells == 1 || grid.Filled(row) > 1 || words.Length < 2)
        {
            return false;
        }

        bool hasReference = words[0] is ['*' or '†' or '‡' or '¹' or '²' or '³', ..] or [_, ')'] or ['(' or '[', _, ')' or ']'];
        bool explainsSign = words[1] is "=" || words[0].EndsWith(':');
        int sentenceWords = grid.CellCount(row) == 1 ? BareSentenceWords : SentenceWords;
        return hasReference || explainsSign || words.Length >= sentenceWords;
    }
}
