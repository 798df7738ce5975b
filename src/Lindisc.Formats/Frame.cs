using Lindisc.Formats.Frames;
using Lindisc.Formats.NumPy;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats;

/// <summary>
/// A header and one row for each unit, from delimited text, a workbook or NumPy's records. Columns are converted when they are asked
/// for, so a gap in a column that is not used does no harm. Rows and columns count from zero.
/// </summary>
public sealed class Frame
{
    private readonly Source source;
    private readonly FrameColumns cells;
    private readonly ColumnFinder finder;

    private Frame(Source source)
    {
        this.source = source;
        bool isNumPy = NumPyArray.Matches(source);
        if (isNumPy && source.Options.Range is not null)
        {
            throw source.Error("--range is for delimited text and workbooks, and this is a .npy file; leave it out");
        }

        cells = isNumPy ? new RecordColumns(source) : SheetColumns.Read(source);
        finder = new ColumnFinder(source, cells.Names, cells.Left);
    }

    private Frame(Frame whole, FrameColumns subset)
    {
        source = whole.source;
        cells = subset;
        finder = whole.finder;
    }

    /// <summary>The names in the header. Without a header they are V1, V2 and so on.</summary>
    public IReadOnlyList<string> ColumnNames => cells.Names;

    /// <summary>The number of units.</summary>
    public int RowCount => cells.RowCount;

    /// <summary>Reads a frame.</summary>
    /// <exception cref="InputException">The input is not a frame.</exception>
    public static Frame Read(Input input, ReadOptions? options = null) => new(Input.Open(input, options, Purpose.Frame));

    /// <summary>The column of a name. Case and spaces matter only between names that differ in nothing else.</summary>
    /// <exception cref="InputException">No column has the name, or several have.</exception>
    public int Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return finder.Find(name);
    }

    /// <summary>
    /// The columns that some lists name, each once, in the order given. A list has commas between names, and * in a name stands for
    /// any text. A column's own name wins over either reading.
    /// </summary>
    /// <exception cref="InputException">A name fits no column, or is ambiguous.</exception>
    public IReadOnlyList<int> FindAll(IEnumerable<string> lists)
    {
        ArgumentNullException.ThrowIfNull(lists);
        return finder.FindAll(lists);
    }

    /// <summary>
    /// Whether a column has at least as many numbers as words. Marks such as NA or &lt;5 count as neither, so
    /// <see cref="Numbers"/> reports them.
    /// </summary>
    public bool IsNumeric(int column)
    {
        RequireColumn(column);
        return cells.IsNumeric(column);
    }

    /// <summary>Whether a cell is empty, or is NA or the like without quotes. A formula with no stored value is not.</summary>
    public bool IsMissing(int row, int column)
    {
        RequireColumn(column);
        return !cells.HasText(row, column) && !cells.IsUncomputed(row, column);
    }

    /// <summary>A column as exact numbers. Each call converts it anew.</summary>
    /// <exception cref="InputException">A cell is missing or is not a number.</exception>
    public IReadOnlyList<Rational> Numbers(int column)
    {
        RequireColumn(column);
        return cells.Numbers([column])[0];
    }

    /// <summary>A column as text, without quotes and padding. Texts that differ only in how accents are encoded are one string.</summary>
    /// <exception cref="InputException">A cell is empty, or is NA or the like without quotes.</exception>
    public IReadOnlyList<string> Texts(int column)
    {
        RequireColumn(column);
        return cells.Texts(column);
    }

    /// <summary>Each row's texts in some columns, joined by commas into one label, as strata over several columns need.</summary>
    /// <exception cref="InputException">A cell is missing.</exception>
    public IReadOnlyList<string> Labels(IReadOnlyList<int> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        IReadOnlyList<string>[] texts = [.. columns.Select(Texts)];
        if (texts.Length == 1)
        {
            return texts[0];
        }

        return [.. Enumerable.Range(0, RowCount).Select(row => string.Join(", ", texts.Select(column => Unambiguous(column[row]))))];

        static string Unambiguous(string text) => text.AsSpan().ContainsAny(',', '"') ? Cell.InQuotes(text) : text;
    }

    /// <summary>Some columns as covariates: numeric ones as numbers, and others as categories. The file is gone through once.</summary>
    /// <param name="columns">The columns.</param>
    /// <param name="categorical">Columns to take as categories, even if they hold numbers.</param>
    /// <param name="allowGaps">
    /// Whether a missing value counts as <see cref="Covariate.WithGaps"/> says, or as a category "(missing)".
    /// </param>
    /// <exception cref="InputException">A cell is missing where that is not allowed, or is no number among numbers.</exception>
    public IReadOnlyList<Covariate> Covariates(IReadOnlyList<int> columns, IReadOnlyList<int>? categorical = null, bool allowGaps = false)
    {
        int[] numeric = [.. columns.Except(categorical ?? []).Where(IsNumeric)];
        RationalVector[] numbers = allowGaps ? [] : cells.Numbers(numeric);
        List<Covariate> covariates = [];
        foreach (int column in columns)
        {
            RequireColumn(column);
            string name = ColumnNames[column];
            if (!numeric.Contains(column))
            {
                covariates.Add(Covariate.Categorical(name, allowGaps ? TextsWithGaps(column) : Texts(column)));
                if (categorical?.Contains(column) != true)
                {
                    cells.DoubtCategories(column);
                }
            }
            else if (allowGaps)
            {
                covariates.AddRange(Covariate.WithGaps(name, NumbersWithGaps(column)));
            }
            else
            {
                covariates.Add(Covariate.Numeric(name, numbers[Array.IndexOf(numeric, column)]));
            }
        }

        return covariates;
    }

    /// <summary>Some of the rows, for reading only. Errors still name their place in the file.</summary>
    public Frame Subset(IEnumerable<int> rows) => new(this, cells.Subset(rows));

    /// <summary>An error that names a cell by its line and column in the file, and by its row and column name.</summary>
    public InputException ErrorAt(int row, int column, string cause)
    {
        RequireColumn(column);
        return cells.Error(row, column, cause);
    }

    /// <summary>Checks that columns of these names can be added.</summary>
    /// <exception cref="InputException">One of them is there already, but for case and spaces.</exception>
    public void RequireNewColumns(IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        if (!cells.HasHeader)
        {
            return;
        }

        HashSet<string> taken = [.. ColumnNames.Select(Names.Key)];
        if (names.FirstOrDefault(name => taken.Contains(Names.Key(name))) is string clash)
        {
            throw cells.NameError(finder.Alike(clash)[0],
                $"the output adds a column {NumberParser.Quote(clash)}, but there is one already; rename or remove it");
        }
    }

    /// <summary>Writes the frame as it was read, with new columns of whole numbers after the last.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="names">The names of the new columns.</param>
    /// <param name="cell">The value in a row and a new column. It is called row by row.</param>
    /// <exception cref="InputException">A name is there already.</exception>
    public void WriteWithColumns(Stream stream, IReadOnlyList<string> names, Func<int, int, long> cell)
    {
        ArgumentNullException.ThrowIfNull(cell);
        WriteWithColumns(stream, [.. names.Select((name, k) => NewColumn.Counts(name, row => cell(row, k)))]);
    }

    /// <summary>Writes the frame as it was read, with new columns after the last. The stream is left open.</summary>
    /// <exception cref="InputException">A name is there already.</exception>
    public void WriteWithColumns(Stream stream, IReadOnlyList<NewColumn> columns)
    {
        RequireNewColumns(columns.Select(column => column.Name));
        RequireWholeFrame();
        FrameWriter.AddColumns(cells.Sheet, stream, columns);
    }

    /// <summary>Writes the frame as it was read, with new values in one column. One with no finite decimal is written as p/q.</summary>
    /// <exception cref="ArgumentException">There is not one value for each row.</exception>
    public void WriteWithValues(Stream stream, int column, IReadOnlyList<Rational> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Count, RowCount, nameof(values));
        RequireColumn(column);
        RequireWholeFrame();
        FrameWriter.ReplaceColumn(cells.Sheet, stream, column, values);
    }

    /// <summary>Writes the frame as it was read, with a text in each missing cell of one column. The stream is left open.</summary>
    public void WriteWithGapsFilled(Stream stream, int column, Func<int, string> text)
    {
        ArgumentNullException.ThrowIfNull(text);
        RequireColumn(column);
        RequireWholeFrame();
        FrameWriter.FillGaps(cells.Sheet, stream, column, text);
    }

    private Rational?[] NumbersWithGaps(int column)
    {
        int[] known = [.. Enumerable.Range(0, RowCount).Where(row => cells.HasNumber(row, column))];
        Rational?[] values = new Rational?[RowCount];
        foreach ((int row, Rational value) in known.Zip(Subset(known).Numbers(column)))
        {
            values[row] = value;
        }

        return values;
    }

    private string[] TextsWithGaps(int column)
    {
        int[] known = [.. Enumerable.Range(0, RowCount).Where(row => cells.HasText(row, column))];
        string[] texts = [.. Enumerable.Repeat("(missing)", RowCount)];
        foreach ((int row, string text) in known.Zip(Subset(known).Texts(column)))
        {
            texts[row] = text;
        }

        return texts;
    }

    private void RequireColumn(int column) =>
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)ColumnNames.Count, nameof(column));

    private void RequireWholeFrame()
    {
        if (cells.IsSubset)
        {
            throw new InvalidOperationException("A subset of a frame cannot be written.");
        }
    }
}
