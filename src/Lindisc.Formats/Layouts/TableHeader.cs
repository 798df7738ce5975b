using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Layouts;

/// <summary>Finds the header of a matrix, a vector or a two-way table, which may have no row or several.</summary>
internal sealed class TableHeader
{
    /// <summary>Published tables nest their columns three or four deep. More rows than this must be asked for.</summary>
    private const int MostRows = 6;

    private readonly Grid grid;
    private readonly List<int> lines;
    private readonly int left;

    /// <summary>The first column after those that hold words in the rows with numbers. The labels reach at least this far.</summary>
    private readonly int afterStub;

    /// <summary>So many rows are known to belong to the header.</summary>
    private readonly int leastRows;

    public TableHeader(Grid grid, List<int> rows, int left, int leastRows)
    {
        this.leastRows = leastRows;
        this.grid = grid;
        this.left = left;
        lines = [.. rows.Take(Rectangle.SampledRows + (grid.Source.Options.HeaderRows ?? leastRows))];
        int[] numeric = [.. lines.Skip(1).Where(line => grid.Kind(line, grid.Extent(line) - 1) == CellKind.Number)];
        afterStub = left;
        while (CellRun.Down(grid, numeric, afterStub).IsNames)
        {
            afterStub++;
        }
    }

    private bool IsTable => grid.Source.Purpose == Purpose.Table;

    public Header Find(Description description)
    {
        Source source = grid.Source;
        if (source.HasHeader == false)
        {
            return new Header(grid, [], []);
        }

        List<Verdict> taken = [];
        if (leastRows == 0 && !JudgeFirst().IsClear && SkippedLines.CommentedHeader(grid, lines[0]) is int comment)
        {
            lines.Insert(0, comment);
            taken.Add(Verdict.Clear("a comment with a name for each column"));
        }

        int? labelNames = FindLabelNames();
        Verdict next = Judge(taken.Count, labelNames);
        while (next.IsClear)
        {
            taken.Add(next);
            next = Judge(taken.Count, labelNames);
        }

        int count = taken.Count;
        if (taken.Exists(verdict => verdict != Verdict.Asked))
        {
            string reasons = string.Join(", ", taken.Select(verdict => verdict.Reason).Distinct());
            string evidence = $"{CellRun.Across(grid, lines[0]).Show()}; {reasons}";
            description.Took(description.Lines(lines[0], lines[count - 1]), "the header", evidence, "--header-rows N");
        }

        if (next.IsDoubtful)
        {
            string option = count == 0 ? "--header-rows 1 or --header yes" : $"--header-rows {count + 1}";
            description.Doubt($"took line {grid.Line(lines[count])} as data ({CellRun.Across(grid, lines[count]).Show()}), though "
                + $"{next.Reason}; if it names the columns, give {option}");
        }

        return new Header(grid, lines[..count], lines[count..], endsInLabelNames: labelNames == count - 1);
    }

    private Verdict Judge(int k, int? labelNames)
    {
        if (k == lines.Count)
        {
            return Verdict.Data;
        }

        if (grid.Source.Options.HeaderRows is int asked)
        {
            return k < asked ? Verdict.Asked : Verdict.Data;
        }

        if (k == 0 && grid.Source.HasHeader == true)
        {
            return Verdict.Asked;
        }

        if (k < leastRows)
        {
            return Verdict.Clear("names");
        }

        if (labelNames >= leastRows)
        {
            return k <= labelNames ? Verdict.Clear("the levels of a pivot table") : Verdict.Data;
        }

        if (k == 0)
        {
            return JudgeFirst();
        }

        return k < leastRows + MostRows && k + 1 < lines.Count ? JudgeFurther(k) : Verdict.Data;
    }

    /// <summary>
    /// The line, if any, on which pandas names the label columns, below the levels of a pivot table's header. It has nothing above
    /// the data, and could be a row of missing values if the lines above it did not look like levels.
    /// </summary>
    private int? FindLabelNames()
    {
        for (int k = 1; k < MostRows && k + 1 < lines.Count; k++)
        {
            CellRun line = CellRun.Across(grid, lines[k], left);
            int width = grid.Extent(lines[k + 1]);
            if (line.Numbers > 0 || grid.Extent(lines[k]) >= width || line.HasBlanks)
            {
                continue;
            }

            if (grid.Separator == ' ')
            {
                bool isPrinted = k > 1 ? grid.Margin(lines[0]) > 0 : grid.Extent(lines[0]) + line.Filled - 1 == width;
                bool couldBeLabelNames = line.Words.Count > 0 && line.Filled < grid.Extent(lines[k - 1]);
                return isPrinted && couldBeLabelNames && AreLevels(k, left + 1) ? k : null;
            }

            // Where a later line is as bare, both are headings of groups of rows.
            int firstData = grid.Extent(lines[k]);
            if (IsTable && lines[(k + 1)..].Exists(later => grid.Extent(later) == firstData))
            {
                return null;
            }

            bool nests = k > 1 && firstData >= afterStub && (grid[lines[0], left].IsEmpty || !TellsColumnsApart(k - 1, firstData));
            bool namesCodes = k == 1 && afterStub == left && line.IsNames && CellRun.Down(grid, lines[2..], left).IsAscending;
            if ((nests || namesCodes) && AreLevels(k, firstData))
            {
                return k;
            }
        }

        return null;
    }

    /// <summary>Whether the first lines could be the levels of a header, with no row of data among them.</summary>
    private bool AreLevels(int count, int firstData)
    {
        for (int k = 0; k < count; k++)
        {
            CellRun level = CellRun.Across(grid, lines[k], firstData);
            bool isNeedless = level.Words.Count == 0 && level.Numbers > 0 && k > 0 && TellsColumnsApart(k, firstData);
            bool couldBeData = isNeedless || (k > 0 && level.Numbers > level.Words.Count && !level.IsOrderedOrRepeating);
            if (level.MixesNumbersWithMarks || couldBeData)
            {
                return false;
            }
        }

        return true;
    }

    private Verdict JudgeFirst()
    {
        int first = lines[0];
        CellRun line = CellRun.Across(grid, first, left);
        if (line.Numbers == 0)
        {
            return HoldsNames(0) ? Verdict.Clear("names") : Verdict.Data;
        }

        bool isSuppressedRow = line.MixesNumbersWithMarks && CellRun.Across(grid, first, left + 1).MixesNumbersWithMarks;
        if (lines.Count == 1 || isSuppressedRow)
        {
            return Verdict.Data;
        }

        CellKind corner = grid.Kind(first, left);
        bool omitsCorner = Header.OmitsCorner(grid, first, lines[1..]);
        CellRun names = corner == CellKind.Number ? line : CellRun.Across(grid, first, Math.Max(afterStub, left + 1));
        bool isMerged = CellRun.Across(grid, lines[1], afterStub).IsNames;
        if (names.HasBlanks && !isMerged && grid.Indent(first) <= left + 1 && !AreYears(names, 0))
        {
            return Verdict.Data;
        }

        if (line.IsQuoted && !grid.Locate(lines[1], grid.Extent(lines[1]) - 1).Quoted && names.Wholes.Count > 0)
        {
            return Verdict.Clear("in quotes, though it holds numbers");
        }

        bool hasEmptyCorner = corner == CellKind.Blank || (omitsCorner && (names.IsAscending || names.Wholes is [0]));
        bool countsFromZero = names.Wholes is [0] || (names.IsCounter && names.Wholes[0] == 0);
        if (hasEmptyCorner && (IsTable || omitsCorner || HasRowNames() || countsFromZero))
        {
            return Verdict.Clear("an empty corner, though it holds numbers");
        }

        return JudgeNumbers(names, corner);
    }

    /// <summary>A first row whose only evidence is its numbers.</summary>
    private Verdict JudgeNumbers(CellRun names, CellKind corner)
    {
        bool hasCorner = corner != CellKind.Number;
        if (AreYears(names, 0) && (hasCorner || IsTable))
        {
            return Verdict.Clear("years, though it holds numbers");
        }

        bool namesTotal = names.Words.Any(TotalLabels.Matches);
        bool areClasses = names.IsClasses && names.Numbers > 1;
        bool areCodes = names.IsZeroPadded || (IsTable && names.IsCounter);
        if (hasCorner && (namesTotal || areClasses || areCodes))
        {
            return Verdict.Clear("codes or classes, though it holds numbers");
        }

        bool ascendsAfterWord = corner == CellKind.Word && names.IsAscending;
        if (IsTable && ascendsAfterWord && HasAscendingRowCodes())
        {
            return Verdict.Clear("a name above codes, though it holds numbers");
        }

        bool onlyTheseAreYears = Years.Contains(names.Wholes) && !Years.Contains(Below(0).Wholes);
        bool isLoneYear = names.Wholes is [long year] && Years.Contains(year);
        if (IsTable && hasCorner && isLoneYear && !CellRun.Down(grid, lines[1..], grid.Extent(lines[0]) - 1).Wholes.Any(Years.Contains))
        {
            return Verdict.Clear("years, though it holds numbers");
        }

        if (Years.AreSeries(names.Wholes) || (hasCorner && onlyTheseAreYears))
        {
            return Verdict.Doubtful("its numbers could be years");
        }

        if (names.IsCounter && names.Numbers > 2 && (names.Wholes[0] == 0 || hasCorner))
        {
            return Verdict.Doubtful("its numbers count up");
        }

        bool onlyThisHasLabel = afterStub == left && ascendsAfterWord;
        return (IsTable && hasCorner) || onlyThisHasLabel ? Verdict.Doubtful("nothing else names the columns") : Verdict.Data;
    }

    private Verdict JudgeFurther(int k)
    {
        int record = lines[k];
        int firstData = Math.Max(afterStub, grid[record, left].IsEmpty ? grid.Indent(record) : left);
        CellRun names = CellRun.Across(grid, record, firstData);
        bool hasLabel = afterStub > left && !grid[record, left].IsEmpty;
        bool lacksLabel = grid[record, left].IsEmpty && !grid[lines[k + 1], left].IsEmpty;
        if (names.Numbers == 0)
        {
            // Beside a label, one word in every column is a sign that we do not know, and "12p" an amount, in a row of data.
            bool isSuppressed = !grid[lines[k - 1], left].IsEmpty && names.Texts.Distinct().Count() == 1;
            bool areAmounts = names.IsUnreadAmounts && TellsColumnsApart(k, firstData);
            bool areUnits = lacksLabel && afterStub > left && names.Marks.All(mark => mark is ['(' or '[', _, ')' or ']']);
            bool isRowOfData = hasLabel && (isSuppressed || areAmounts);
            return areUnits || (HoldsNames(k) && !isRowOfData) ? Verdict.Clear("names") : Verdict.Data;
        }

        if (names.MixesNumbersWithMarks)
        {
            return Verdict.Data;
        }

        bool isNeeded = !TellsColumnsApart(k, firstData);
        CellRun codes = CellRun.Across(grid, record, Math.Max(firstData, left + 1));
        if (AreYears(codes, k) && (isNeeded || lacksLabel))
        {
            return Verdict.Clear("years");
        }

        string label = grid.String(record, left);
        bool areNamedYears = ColumnNames.SaysYears(label) && Years.Contains(codes.Wholes);
        bool areNamedCodes = ColumnNames.SaysCodes(label) && codes.IsOneLength;
        if (areNamedYears || areNamedCodes)
        {
            return Verdict.Clear("its label says codes or years");
        }

        bool couldBeCodes = codes.Wholes.Count > 0;
        if (couldBeCodes && isNeeded && (lacksLabel || codes.IsZeroPadded || codes.Words.Any(TotalLabels.Matches)))
        {
            return Verdict.Clear("codes that tell the columns apart");
        }

        if (couldBeCodes && isNeeded && (IsTable || Years.Contains(codes.Wholes)))
        {
            return Verdict.Doubtful("the header above gives several columns one name");
        }

        bool couldBeYears = Years.AreEvenSeries(codes.Wholes) || (Years.Contains(codes.Wholes) && lacksLabel);
        return couldBeYears ? Verdict.Doubtful("its numbers could be years") : Verdict.Data;
    }

    /// <summary>Whether a line without numbers names columns. "Bern,NA,NA" does not, and nor does a lone "0.5x".</summary>
    private bool HoldsNames(int k)
    {
        int record = lines[k];
        int indent = grid.Indent(record);
        if (grid.Filled(record) > 1)
        {
            bool omitsCorner = k + 1 < lines.Count && Header.OmitsCorner(grid, record, lines[(k + 1)..]);
            CellRun names = CellRun.Across(grid, record, Math.Max(afterStub - (omitsCorner ? 1 : 0), indent + 1));
            bool opensWithName = indent >= afterStub && grid.Kind(record, indent) == CellKind.Word && indent > left;
            bool areLetters = k == 0 && names.IsLetters && CellRun.Across(grid, record).IsLetters;
            return names.IsNames || opensWithName || areLetters;
        }

        string text = grid.String(record, indent);
        bool isLetter = k == 0 && CellRun.Across(grid, record).IsLetters;
        if (grid.Kind(record, indent) == CellKind.Mark && !isLetter)
        {
            return false;
        }

        bool namesOnlyColumn = grid.Extent(lines[^1]) <= left + (k == 0 ? 2 : 1);
        bool startsLikeNumber = text[0] is (>= '0' and <= '9') or '-' or '.';
        return indent > left || (namesOnlyColumn && !startsLikeNumber);
    }

    private CellRun Below(int k) => CellRun.Across(grid, lines[k + 1], Math.Max(afterStub, left + 1));

    /// <summary>Whether a line's numbers are years, and not counts of about two thousand like those below them.</summary>
    private bool AreYears(CellRun line, int k)
    {
        IReadOnlyList<long> below = Below(k).Wholes;
        bool standsOut = Years.AreEvenSeries(line.Wholes) ? !Years.AreSeries(below) : !below.Any(Years.Contains);
        return Years.AreSeries(line.Wholes) && standsOut;
    }

    private bool HasRowNames() => afterStub > left || CellRun.Down(grid, lines[1..], left).IsCounter;

    private bool HasAscendingRowCodes()
    {
        CellRun codes = CellRun.Down(grid, lines[1..], left);
        return codes.IsAscending && codes.Words.Count == 0;
    }

    /// <summary>Whether the first lines give every column of data a name of its own.</summary>
    private bool TellsColumnsApart(int count, int firstData)
    {
        Header header = new(grid, lines[..count], lines[count..]);
        if (header.Text(0, left).Length == 0)
        {
            firstData = Math.Max(firstData, left + 1);
        }

        int width = Math.Min(grid.Extent(lines[^1]) - firstData, CellRun.Sampled);
        HashSet<string> names = [];
        for (int column = firstData; column < firstData + width; column++)
        {
            string[] path = header.Path(column, firstData);
            if (path.All(text => text.Length == 0) || !names.Add(string.Join('\n', path)))
            {
                return false;
            }
        }

        return true;
    }
}
