using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Layouts;

/// <summary>Finds the leading columns that label the rows of a matrix, a vector or a two-way table.</summary>
internal sealed class LabelColumns(Grid grid, Header header, List<int> rows, int left, int right)
{
    /// <summary>Amounts of so many digits are seldom all of one length and in order, and codes usually are.</summary>
    private const int CodeDigits = 4;

    /// <summary>Past the first column, names must outnumber numbers this many times, or they could be signs that we do not know.</summary>
    private const int NamesPerNumber = 4;

    /// <summary>In so few rows, small counts can repeat from group to group by chance.</summary>
    private const int ChanceCrossing = 4;

    private readonly Dictionary<int, CellRun> columns = [];

    /// <summary>Whether rows of text stand among the rows, and tell apart those that have the same labels.</summary>
    public bool HasHeadings { get; init; }

    private bool IsTable => grid.Source.Purpose == Purpose.Table;

    public int Count(Description description)
    {
        Source source = grid.Source;
        int least = source.Options.LabelColumns ?? (source.HasLabels == true ? 1 : 0);
        if (least >= right - left)
        {
            throw source.Error($"with {Description.Counted(least, "column")} of row labels, no column is left for the numbers");
        }

        List<Verdict> taken = [.. Enumerable.Repeat(Verdict.Asked, least)];
        bool isSettled = source.Options.LabelColumns is not null || source.HasLabels == false;
        Verdict next = isSettled ? Verdict.Data : Judge(left + taken.Count);
        while (next.IsClear)
        {
            taken.Add(next);
            next = Judge(left + taken.Count);
        }

        int firstData = left + taken.Count;
        if (taken.Exists(verdict => verdict != Verdict.Asked))
        {
            string reasons = string.Join(", ", taken.Select(verdict => verdict.Reason).Distinct());
            description.Took(Description.Columns(left, firstData - 1), "row labels", $"{Show(left, firstData - 1)}; {reasons}",
                "--label-columns N");
        }

        if (next.IsDoubtful)
        {
            int last = LastSuspect(firstData);
            string option = last == left ? "--label-columns 1 or --labels yes" : $"--label-columns {last + 1 - left}";
            description.Doubt($"took {Description.Columns(firstData, last)} as data ({Show(firstData, last)}), though {next.Reason}; "
                + $"if {(last == firstData ? "it holds" : "they hold")} row labels, give {option}");
        }

        // A data frame with no labels at all may have them in a column of numbers, such as years.
        if (source.Options is { IsRelayed: true, LabelColumns: 0 } && header.Exists && Judge(left) is { IsClear: true } labels)
        {
            description.Doubt($"took the column {NumberParser.Quote(Name(left))} as figures, though it looks like labels "
                + $"({labels.Reason}); if it holds labels, turn it into text");
        }

        return taken.Count;
    }

    private Verdict Judge(int column)
    {
        if (column + 1 >= right)
        {
            return Verdict.Data;
        }

        CellRun cells = Down(column);
        if (cells.MixesNumbersWithMarks)
        {
            return IsTable && column == left && cells.IsAscending ? Verdict.Doubtful("its numbers rise as classes do") : Verdict.Data;
        }

        if (header.EndsInLabelNames && column < grid.Extent(header.Records[^1]))
        {
            return Verdict.Clear("the index of a pivot table");
        }

        if (cells.Filled > 0 && HasEmptyCorner(column))
        {
            // Where other labels tell the rows apart already, numbers without a name may well be the rows' totals.
            bool couldBeFigures = IsTable && column > left && cells.Words.Count == 0
                && !LabelsRepeat(column) && !Years.Contains(cells.Wholes);
            return couldBeFigures ? Verdict.Doubtful("it has no name") : Verdict.Clear("an empty corner");
        }

        // Such a column may hold the headings of groups of rows, or only make room.
        if (IsTable && cells.Filled == 0)
        {
            return Verdict.Clear("no figures");
        }

        if (cells.Numbers == 0)
        {
            return HoldsNames(cells, column) ? Verdict.Clear("names") : Verdict.Data;
        }

        return cells.Words.Count + cells.Marks.Count > 0 ? JudgeMixture(cells, column) : JudgeNumbers(cells, column);
    }

    private bool HasEmptyCorner(int column)
    {
        if (column == left && header.Exists)
        {
            bool hasBlankLevel = Enumerable.Range(0, header.Records.Count).Any(level => header.Text(level, left).Length == 0);
            bool couldBeLabels = header.IsBlank(left) || Down(left).Wholes.Count > 0;
            return hasBlankLevel && couldBeLabels && !TotalLabels.Matches(Name(left));
        }

        return Enumerable.Range(left, column + 1 - left).All(header.IsBlank);
    }

    private bool HoldsNames(CellRun cells, int column)
    {
        if (column > left)
        {
            // A further label with digits, such as an age class, is there to tell rows apart, and comes again in other groups.
            bool isNested = LabelsRepeat(column) && (cells.Words.Distinct().Count() < cells.Words.Count || cells.IsClasses);
            bool isNamed = ColumnNames.SaysCodes(Name(column)) || ColumnNames.SuggestsCodes(Name(column));
            return cells.IsNames && (!cells.IsUnreadAmounts || isNested || isNamed);
        }

        // With no header to say otherwise, "2x,3,4" more likely holds a typo than a label, and "sqrt(2)" is meant as a number.
        bool isTypo = rows.Count == 1 && cells.IsUnreadAmounts;
        bool areEntries = !header.Exists && (isTypo || (!IsTable && cells.Words.All(IsExpression)));
        return (cells.IsNames && !areEntries) || cells.IsLetters;
    }

    private static bool IsExpression(string word)
    {
        // Characters such as ² and ½ are numbers, but no digits.
        bool hasOperation = word.Any(c => c is '(' or '^' or '*' or '/' or '√' || (char.IsNumber(c) && !char.IsDigit(c)));
        return word is "pi" or "e" or "π" || (hasOperation && word.Any(char.IsNumber));
    }

    /// <summary>A column of numbers and words is damaged data, unless the words are of a kind that labels have.</summary>
    private Verdict JudgeMixture(CellRun cells, int column)
    {
        if (IsTable && cells.Marks.Count == 0 && cells.Words.All(TotalLabels.Matches))
        {
            return Verdict.Clear("codes and totals");
        }

        bool isFirst = column == left;
        bool areLeadingClasses = isFirst && cells.IsClasses && (header.Exists || IsTable);
        if (areLeadingClasses || IsCrossed(column))
        {
            return Verdict.Clear("classes");
        }

        bool areNamedCodes = isFirst && ColumnNames.SaysCodes(Name(column));
        bool areNamedYears = ColumnNames.SaysYears(Name(column)) && Years.Contains(cells.Wholes);
        if (areNamedCodes || areNamedYears)
        {
            return Verdict.Clear("its name says codes or years");
        }

        int names = cells.Words.Distinct().Count(word => isFirst || char.IsLetter(word[0]));
        int namesToExceed = isFirst ? cells.Numbers : cells.Numbers * NamesPerNumber;
        if (names > namesToExceed)
        {
            return Verdict.Clear("names");
        }

        return IsTable && isFirst ? Verdict.Doubtful("it holds words too") : Verdict.Data;
    }

    private Verdict JudgeNumbers(CellRun cells, int column)
    {
        string name = Name(column);
        if (ColumnNames.SaysAmounts(name) && !header.HoldsNumbers)
        {
            return Verdict.Data;
        }

        if (ColumnNames.SaysCodes(name) && (cells.Wholes.Count > 0 || IsTable))
        {
            // Beside other labels, "With ID" may well head counts.
            bool isClear = (column == left && !SharesWordWithNext(column)) || cells.IsOneLength || cells.IsCounter || cells.IsZeroPadded;
            return isClear ? Verdict.Clear("its name says codes") : Verdict.Doubtful("its name says codes");
        }

        // Where the other columns are headed by numbers, a word in the corner names the rows' variable.
        bool isNamedCorner = column == left && header.HoldsNumbers && name.Any(char.IsLetter) && !name.Any(char.IsDigit);
        if (IsTable && isNamedCorner && !TotalLabels.Matches(name) && !ColumnNames.SaysAmounts(name))
        {
            return Verdict.Clear("a name in the corner");
        }

        if (cells.IsZeroPadded && !Down(right - 1).IsZeroPadded && (header.Exists || IsTable))
        {
            return Verdict.Clear("codes with leading zeros");
        }

        if (cells.Wholes.Count == 0)
        {
            bool couldBeClasses = IsTable && column == left && ColumnNames.SuggestsCodes(name);
            return couldBeClasses ? Verdict.Doubtful("its name is one that labels have") : Verdict.Data;
        }

        if (CodesReason(cells, column) is string reason)
        {
            return Verdict.Clear(reason);
        }

        return SuspicionOf(column) is string suspicion ? Verdict.Doubtful(suspicion) : Verdict.Data;
    }

    /// <summary>Why a column of whole numbers clearly holds labels, or null.</summary>
    private string? CodesReason(CellRun cells, int column)
    {
        string name = Name(column);
        CellRun last = Down(right - 1);
        if (ColumnNames.SaysYears(name) && Years.Contains(cells.Wholes))
        {
            return "years";
        }

        if (cells.IsQuoted && !last.IsQuoted && last.Numbers > 0 && !grid.Locate(rows[0], right - 1).Quoted)
        {
            return "codes in quotes";
        }

        bool precedesNames = column + 2 < right && Down(column + 1).IsNames;
        bool couldNumberRows = column == left && (cells.IsAscending || !header.Exists);
        if (precedesNames && (ColumnNames.SuggestsCodes(name) || couldNumberRows))
        {
            return "codes beside names";
        }

        bool indexesVector = grid.Source.Purpose == Purpose.Vector && right - left == 2;
        if (!IsTable && !indexesVector)
        {
            return null;
        }

        bool areYears = Years.AreEvenSeries(cells.Wholes) || (Years.AreSeries(cells.Wholes) && !last.Wholes.Any(Years.Contains));
        if (areYears && (column == left || LabelsRepeat(column)))
        {
            return "years";
        }

        bool countsRows = cells.IsCounter && cells.Numbers > 2 && (header.Exists || indexesVector);
        bool areClasses = ColumnNames.SuggestsCodes(name) && (HasEvenSteps(cells) || LooksLikeCodes(cells));
        bool isNested = IsCrossed(column) && (cells.Numbers > ChanceCrossing || ColumnNames.SuggestsCodes(name));
        bool areLeadingCodes = column == left && (countsRows || areClasses);
        return areLeadingCodes || isNested ? "codes" : null;
    }

    /// <summary>Why a column of whole numbers may hold labels, or null.</summary>
    private string? SuspicionOf(int column)
    {
        CellRun cells = Down(column);
        if (column + 1 >= right || cells.Wholes.Count == 0 || cells.Marks.Count > 0 || ColumnNames.SaysAmounts(Name(column)))
        {
            return null;
        }

        bool isLongCounter = cells.IsCounter && (cells.Numbers > 2 || header.Exists);
        if (isLongCounter && (column == left || IsTable))
        {
            return "its numbers count up";
        }

        bool isNamed = header.Exists || IsTable;
        CellRun last = Down(right - 1);
        bool couldBeYears = Years.Contains(cells.Wholes) && (Years.AreSeries(cells.Wholes) || !Years.Contains(last.Wholes));
        if (isNamed && couldBeYears)
        {
            return "its numbers could be years";
        }

        bool isOddLength = cells.IsOneLength && cells.Texts[0].Length > last.Texts.Max(text => text.Length) + 1;
        bool areLongCodes = isOddLength && cells.Texts[0].Length > CodeDigits && cells.Numbers > 2;
        if (isNamed && (LooksLikeCodes(cells) || areLongCodes))
        {
            return "its numbers look like codes";
        }

        if (IsTable && ColumnNames.SuggestsCodes(Name(column)) && !SharesWordWithNext(column))
        {
            return "codes often have such a name";
        }

        bool isNeeded = column == left ? header.Exists : LabelsRepeat(column);
        return IsTable && isNeeded ? "nothing else tells the rows apart" : null;
    }

    /// <summary>The last of the adjacent columns that may hold labels, so that one note names them all.</summary>
    private int LastSuspect(int column)
    {
        while (column + 1 < right && SuspicionOf(column + 1) is not null)
        {
            column++;
        }

        return column;
    }

    private static bool HasEvenSteps(CellRun cells) =>
        cells.Numbers > 2 && cells.IsAscending && Years.Steps(cells.Wholes).Distinct().Count() == 1;

    private static bool LooksLikeCodes(CellRun cells) => cells.Numbers > 2 && cells.IsAscending
        && cells.IsOneLength && cells.Texts[0].Length >= CodeDigits;

    /// <summary>Whether a column is one of a series, such as "this year" and "last year", which holds amounts.</summary>
    private bool SharesWordWithNext(int column) =>
        !Down(column + 1).IsNames && Names.Words(Name(column)).Intersect(Names.Words(Name(column + 1))).Any();

    /// <summary>Whether the columns before this one leave two rows with the same labels. A lone blank label is just missing.</summary>
    private bool LabelsRepeat(int column)
    {
        int[] sizes = [.. Groups(column).Select(group => group.Count())];
        int repeats = sizes.Sum() - sizes.Length;
        bool isLoneBlank = repeats == 1 && sizes.Length > 1 && Down(column - 1).Texts.Contains("");
        return repeats > 0 && !isLoneBlank && !HasHeadings;
    }

    /// <summary>Whether every group of rows lists the same values in this column, as the inner of two crossed dimensions does.</summary>
    private bool IsCrossed(int column)
    {
        if (column == left)
        {
            return false;
        }

        IReadOnlyList<string> texts = Down(column).Texts;
        string[][] groups = [.. Groups(column).Select(group => group.Select(row => texts[row]).ToArray()).Where(group => group.Length > 1)];
        if (rows.Count > CellRun.Sampled && groups.Length > 0)
        {
            // The sample may end inside a group.
            groups = groups[..^1];
        }

        return groups.Length > 1 && groups[0].Distinct().Count() == groups[0].Length && groups.All(groups[0].SequenceEqual);
    }

    /// <summary>The sampled rows, grouped by their labels before a column. A blank label continues the one above.</summary>
    private IEnumerable<IGrouping<string, int>> Groups(int column)
    {
        string[] keys = new string[Math.Min(rows.Count, CellRun.Sampled)];
        for (int outer = left; outer < column; outer++)
        {
            string current = "";
            for (int row = 0; row < keys.Length; row++)
            {
                if (Down(outer).Texts[row] is { Length: > 0 } label)
                {
                    current = label;
                }

                keys[row] += $"{current}\n";
            }
        }

        return Enumerable.Range(0, keys.Length).GroupBy(row => keys[row]);
    }

    private string Name(int column) => header.Exists ? header.Name(column, left, right) : "";

    /// <summary>The names of some columns, or else the first values of the first.</summary>
    private string Show(int first, int last)
    {
        string[] names = [.. Enumerable.Range(first, last + 1 - first).Select(Name)];
        return names.All(name => name.Length > 0) ? Names.List(names, most: 6) : Down(first).Show();
    }

    private CellRun Down(int column)
    {
        if (!columns.TryGetValue(column, out CellRun? cells))
        {
            cells = CellRun.Down(grid, rows, column);
            columns[column] = cells;
        }

        return cells;
    }
}
