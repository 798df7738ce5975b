using System.Globalization;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>The cells along a row or down a column, counted by kind. All evidence for headers and labels comes from here.</summary>
internal sealed class CellRun
{
    /// <summary>Enough cells to judge by, and few enough that a huge sheet costs no more than a small one.</summary>
    public const int Sampled = 1000;

    /// <summary>Shorter numbers are often all of one length by chance.</summary>
    private const int ShortestCode = 3;

    private readonly List<string> texts = [];
    private readonly List<string> words = [];
    private readonly List<string> marks = [];
    private readonly List<long> wholes = [];

    /// <summary>How many of the marks are like &lt;5 or ≥100.</summary>
    private int bounds;
    private int quoted;

    private CellRun(Grid grid, IEnumerable<(int Record, int Column)> places)
    {
        foreach ((int record, int column) in places)
        {
            Add(grid, record, column);
        }
    }

    /// <summary>Every cell, the blank ones too.</summary>
    public IReadOnlyList<string> Texts => texts;

    public IReadOnlyList<string> Words => words;

    public IReadOnlyList<string> Marks => marks;

    public int Numbers { get; private set; }

    public int Filled => Numbers + words.Count + marks.Count;

    public bool HasBlanks => Filled < texts.Count;

    /// <summary>The numbers, if all are whole and have no sign, as years and codes are. Otherwise none.</summary>
    public IReadOnlyList<long> Wholes => wholes.Count == Numbers ? wholes : [];

    public bool IsZeroPadded { get; private set; }

    public bool IsQuoted => Filled > 0 && quoted == Filled;

    /// <summary>Whether the numbers are 0, 1, 2, … or 1, 2, 3, ….</summary>
    public bool IsCounter => Wholes is [0 or 1, _, ..] && Years.Steps(Wholes).All(step => step == 1);

    /// <summary>Whether there are whole numbers only, all of one length and of three or more digits, as codes are.</summary>
    public bool IsOneLength => Wholes.Count == texts.Count
        && texts is [{ Length: >= ShortestCode } first, ..]
        && texts.All(text => text.Length == first.Length);

    /// <summary>Whether every word could be an amount in a style that is not read, such as "12 (30%)", "1.2k" or "CHF 12".</summary>
    public bool IsUnreadAmounts => words.Count > 0 && words.All(CouldBeAmount);

    public bool IsAscending => Wholes.Count > 1 && Years.Steps(Wholes).All(step => step > 0);

    /// <summary>Whether the numbers ascend or each comes again, as codes in a header do, and figures seldom.</summary>
    public bool IsOrderedOrRepeating => IsAscending || (Wholes.Count > 0 && 2 * Wholes.Distinct().Count() <= Wholes.Count);

    /// <summary>Whether there are names and no numbers. Marks alone name nothing, unless they are classes such as &lt;5, ≥5.</summary>
    public bool IsNames => Numbers == 0 && (words.Count > 0 || HasOpposedBounds);

    /// <summary>Whether every mark is a different letter, such as x or (a). In a first row or column, those are names.</summary>
    public bool IsLetters => Numbers == 0 && marks.Count > 0 && marks.Distinct().Count() == marks.Count
        && marks.All(mark => mark.Trim('(', ')', '[', ']') is [>= 'A' and <= 'z']);

    /// <summary>Whether marks stand among numbers, which makes the run data. The open ends of a list of classes do not count.</summary>
    public bool MixesNumbersWithMarks => Numbers > 0 && marks.Count > 0 && !(bounds == marks.Count && IsClasses);

    /// <summary>Whether numbers ascend among classes such as &lt;1, 5-9 or "10 or more", with nothing else but totals.</summary>
    public bool IsClasses
    {
        get
        {
            string[] classes = [.. texts.Where(text => text.Length > 0 && !TotalLabels.Matches(text))];
            long[] starts = [.. classes.Select(FirstNumber).OfType<long>()];
            bool hasRange = words.Any(word => !TotalLabels.Matches(word)) || HasOpposedBounds;
            bool areDistinct = classes.Distinct().Count() == classes.Length;
            bool allHaveNumbers = starts.Length == classes.Length;
            return hasRange && areDistinct && allHaveNumbers && Years.Steps(starts).All(step => step >= 0);
        }
    }

    private bool HasOpposedBounds =>
        bounds == marks.Count && marks.Any(mark => mark[0] is '<' or '≤') && marks.Any(mark => mark[0] is '>' or '≥');

    public static CellRun Across(Grid grid, int record, int from = 0)
    {
        int count = Math.Clamp(grid.Extent(record) - from, 0, Sampled);
        return new CellRun(grid, Enumerable.Range(from, count).Select(column => (record, column)));
    }

    public static CellRun At(Grid grid, int record, int[] columns) => new(grid, columns.Select(column => (record, column)));

    /// <summary>The first cells of a column, and the last, where a total's label would be.</summary>
    public static CellRun Down(Grid grid, IReadOnlyList<int> records, int column)
    {
        IEnumerable<int> sample = records.Count <= Sampled ? records : records.Take(Sampled);
        if (records.Count > Sampled && grid.Kind(records[^1], column) != CellKind.Number)
        {
            sample = sample.Append(records[^1]);
        }

        return new CellRun(grid, sample.Select(record => (record, column)));
    }

    /// <summary>The first few cells that are not blank, for a message.</summary>
    public string Show() => Names.List(texts.Where(text => text.Length > 0), most: 3);

    public static bool CouldBeAmount(string word)
    {
        bool hasCurrency = word is [>= 'A' and <= 'Z', >= 'A' and <= 'Z', >= 'A' and <= 'Z', ' ', ..];
        string bare = hasCurrency ? word["CHF ".Length..] : word.TrimStart('\'', '=', '"');
        bool isDate = "-./".Any(separator => bare.Count(c => c == separator) == 2);
        return bare.Length > 0 && char.IsNumber(bare[0]) && !isDate;
    }

    /// <summary>The first whole number in a text, if it has one.</summary>
    private static long? FirstNumber(string text)
    {
        string digits = string.Concat(text.SkipWhile(c => !char.IsAsciiDigit(c)).TakeWhile(char.IsAsciiDigit));
        return long.TryParse(digits, CultureInfo.InvariantCulture, out long number) ? number : null;
    }

    private void Add(Grid grid, int record, int column)
    {
        ReadOnlySpan<byte> cell = grid[record, column];
        string text = grid.String(record, column);
        texts.Add(text);
        if (!cell.IsEmpty && grid.Locate(record, column).Quoted)
        {
            quoted++;
        }

        switch (Cell.Kind(cell))
        {
            case CellKind.Word:
                words.Add(text);
                break;
            case CellKind.Mark:
                marks.Add(text);
                if (Cell.IsBound(cell))
                {
                    bounds++;
                }

                break;
            case CellKind.Number:
                Numbers++;
                IsZeroPadded |= Cell.IsZeroPadded(cell);
                if (long.TryParse(cell.TrimEnd((byte)'*'), NumberStyles.None, CultureInfo.InvariantCulture, out long whole))
                {
                    wholes.Add(whole);
                }

                break;
        }
    }
}
