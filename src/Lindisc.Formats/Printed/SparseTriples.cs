using Lindisc.Formats.Text;

namespace Lindisc.Formats.Printed;

/// <summary>
/// Recognises a sparse matrix that is listed as row, column and value without a Matrix Market banner. Nothing says where its indices
/// start or whether it is mirrored, so it is refused; or noted, where a matrix of three columns could look the same by chance.
/// </summary>
internal static class SparseTriples
{
    // Enough that chance is ruled out.
    private const int SampledEntries = 50;

    // On the scale of Evidence. Of matrices with three columns of random digits, under one in a thousand reaches the first.
    private const int EvidenceToRefuse = 5;
    private const int EvidenceToNote = 3;

    // Without a size line the only sign is the order. Six random rows are sorted, by either column, once in 360 times.
    private const int FewestWithoutSizes = 6;

    private static readonly char[] Separators = [' ', '\t', ',', ';', '"'];
    private static readonly string[] RowNames = ["i", "row", "rows", "rowindex", "rowidx", "rowind"];
    private static readonly string[] ColumnNames = ["j", "col", "cols", "column", "columns", "colindex", "columnindex", "colidx", "colind"];
    private static readonly string[] ValueNames = ["x", "v", "s", "a", "aij", "val", "vals", "value", "values", "data", "entry", "weight"];

    public static string Refusal(string what) => $"this is {what}, which cannot be read; write it in full, or as Matrix Market";

    /// <summary>Refuses the lists that SciPy, Octave, MATLAB, Julia and R print.</summary>
    public static void RefusePrinted(Printout printout)
    {
        TextLine first = printout.Head.FirstOrDefault(line => !OctaveDisplay.IsName(line)) ?? printout.Head[0];
        bool scipy = first.StartsWith("<") && (first.Contains("sparse matrix of") || first.Contains("sparse array of"));
        bool octave = first.Contains("Compressed Column Sparse");
        bool r = first.Contains("sparse Matrix of class") && first.Contains(" entries");
        bool headed = first.Contains(" stored entr") || (first.Contains(" sparse ") && first.Contains("nonzero"));
        TextLine entry = headed ? printout.Head[^1] : first;
        bool placed = printout.Source.Options.RowLabels != true && StartsWithPlace(entry);
        if (scipy || octave || r || placed)
        {
            throw first.Error(Refusal("a sparse matrix, printed as a list of its entries"));
        }
    }

    /// <summary>Looks for triples in delimited text. Saying whether there is a header says that the text is a plain matrix.</summary>
    public static void CheckDelimited(Printout printout)
    {
        if (printout.Source.Purpose != Purpose.Matrix || printout.Source.Options.Header is not null || printout.Head.Length < 2)
        {
            return;
        }

        TextLine first = printout.Head[0];
        if (IsTripleHeader(Cells(first)))
        {
            throw first.Error(Refusal("the header of a sparse matrix as triples") + ", or give --header yes if it has three columns");
        }

        if (Triple.Of(first) is not Triple sizes)
        {
            return;
        }

        List<Triple?> sample = [.. printout.Peek().Skip(1).Take(SampledEntries).Select(Triple.Of)];
        List<Triple> entries = [.. sample.OfType<Triple>()];
        if (entries.Count < sample.Count || entries.Exists(entry => entry.Value is "0" or "0.0"))
        {
            return;
        }

        int evidence = Evidence(printout, sizes, entries);
        if (evidence >= EvidenceToRefuse)
        {
            throw first.Error("this line gives the sizes of a sparse matrix as triples, but there is no Matrix Market banner; " +
                "add the banner, or give --header no if this is a matrix of three columns");
        }

        if (evidence >= EvidenceToNote || LookSparse([sizes, .. entries]))
        {
            printout.Source.Note("read as a matrix of three columns; if these are sparse triples, save them as Matrix Market");
        }
    }

    private static string[] Cells(TextLine line) => line.Text.Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Whether a line is "(0, 1) 5", "(1, 2) -> 5" or "[1, 2] = 5".</summary>
    private static bool StartsWithPlace(TextLine line)
    {
        if (line.Content is not ['(' or '[', .. string rest] || rest.Split([')', ']']) is not [string place, [' ' or '\t', ..] value])
        {
            return false;
        }

        bool indexed = place.Split(',', StringSplitOptions.TrimEntries).All(index => Word.Count(index) is not null);
        string entry = value.Replace("->", "", StringComparison.Ordinal).Trim(' ', '\t', '=');
        bool isPlace = line.Content[0] == '(' ? place.Contains(',') && rest[place.Length] == ')' : value.Contains('=');
        return indexed && isPlace && PrintedNumber.IsEntry(entry);
    }

    private static bool IsTripleHeader(string[] cells)
    {
        string[] names = Array.ConvertAll(cells, cell => string.Concat(cell.Where(char.IsLetterOrDigit)).ToLowerInvariant());
        return names.Length == 3 && names.Any(RowNames.Contains) && names.Any(ColumnNames.Contains) && names.Any(ValueNames.Contains);
    }

    /// <summary>How unlikely it is that a first line states the sizes of the rest by chance. Zero if it does not state them.</summary>
    private static int Evidence(Printout printout, Triple sizes, List<Triple> entries)
    {
        int origin = entries.Exists(entry => entry.Row == 0 || entry.Column == 0) ? 0 : 1;
        bool inside = entries.TrueForAll(entry => entry.Row - origin < sizes.Row && entry.Column - origin < sizes.Column);
        if (!inside || entries.DistinctBy(entry => entry.RowMajor).Count() < entries.Count || Word.Count(sizes.Value) is not int count)
        {
            return 0;
        }

        // Past the sample, the entries are counted by their lines.
        int entryCount = entries.Count < SampledEntries ? entries.Count : printout.Last!.Number - printout.Head[1].Number + 1;
        if (count != entryCount)
        {
            return 0;
        }

        // Each entry inside the shape counts once. The usual layout is sorted, counts from 1, and has no commas.
        int order = entries.Count > 1 && (Ascend(entries, byRow: true) || Ascend(entries, byRow: false)) ? 2 : 0;
        int fractions = entries.Exists(entry => entry.Value.Contains('.')) ? 1 : 0;
        int commas = printout.Head[0].Contains(",") ? 2 : 0;
        int fromZero = origin == 0 ? 1 : 0;
        return entries.Count + order + fractions - commas - fromZero;
    }

    /// <summary>Whether the places are sorted, share rows and columns, and leave gaps, unlike the points of a grid.</summary>
    private static bool LookSparse(List<Triple> entries)
    {
        int rows = entries.DistinctBy(entry => entry.Row).Count();
        int columns = entries.DistinctBy(entry => entry.Column).Count();
        bool shared = rows < entries.Count && columns < entries.Count;
        bool sorted = Ascend(entries, byRow: true) || Ascend(entries, byRow: false);
        return entries.Count >= FewestWithoutSizes && sorted && shared && entries.Count < rows * columns;
    }

    private static bool Ascend(List<Triple> entries, bool byRow)
    {
        for (int k = 1; k < entries.Count; k++)
        {
            bool ascends = byRow ? entries[k - 1].RowMajor < entries[k].RowMajor : entries[k - 1].ColumnMajor < entries[k].ColumnMajor;
            if (!ascends)
            {
                return false;
            }
        }

        return true;
    }

    private sealed record Triple(int Row, int Column, string Value)
    {
        public long RowMajor => ((long)Row << 32) + Column;

        public long ColumnMajor => ((long)Column << 32) + Row;

        public static Triple? Of(TextLine line)
        {
            if (Cells(line) is [string i, string j, string value] && Word.Count(i) is int row && Word.Count(j) is int column)
            {
                return new Triple(row, column, value);
            }

            return null;
        }
    }
}
