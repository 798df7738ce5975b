using System.Text;
using Lindisc.Formats.Delimited;
using Lindisc.Numbers;

namespace Lindisc.Formats;

/// <summary>
/// A header and one row for each unit, from delimited text or a workbook. Columns are converted when they are asked for, so a
/// gap in a column that is not used does no harm. Rows and columns count from zero.
/// </summary>
public sealed class Frame
{
    private const int SampledRows = 5000;
    private readonly Sheet sheet;

    private Frame(Sheet sheet)
    {
        this.sheet = sheet;
        ColumnNames = [.. Enumerable.Range(0, sheet.ColumnCount).Select(sheet.ColumnName)];
        string last = Grid.String(Layout.Rows[^1], Layout.Left);
        if (TotalLabels.Matches(last))
        {
            Grid.Source.Note(
                $"line {Grid.Line(Layout.Rows[^1])} ({NumberParser.Quote(last)}) counts as a row; if it holds totals, remove it");
        }
    }

    /// <summary>The names in the header. Without a header they are V1, V2 and so on.</summary>
    public IReadOnlyList<string> ColumnNames { get; }

    /// <summary>The number of units.</summary>
    public int RowCount => sheet.RowCount;

    private Grid Grid => sheet.Grid;

    private Layout Layout => sheet.Layout;

    /// <summary>Reads a frame.</summary>
    /// <exception cref="InputException">The input is not a frame.</exception>
    public static Frame Read(Input input, ReadOptions? options = null) =>
        new(new Sheet(Grid.Read(new Source(input, options, Purpose.Frame))));

    /// <summary>The column of a name. Case and spaces matter only between names that differ in nothing else.</summary>
    /// <exception cref="InputException">No column has the name, or several have.</exception>
    public int Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        int[] alike = Alike(name), exact = Array.FindAll(alike, column => ColumnNames[column] == name);
        return exact is [int only] ? only : alike switch
        {
            [int column] => column,
            [] => throw Grid.Source.Error($"there is no column {NumberParser.Quote(name)}; the nearest is " +
                $"{NumberParser.Quote(Names.Nearest(name, ColumnNames))}, of {Names.List(ColumnNames, 12)}"),
            _ => throw Grid.Source.Error($"the name {NumberParser.Quote(name)} is ambiguous: it fits columns " +
                $"{Layout.Left + alike[0] + 1} and {Layout.Left + alike[1] + 1}; rename one"),
        };
    }

    /// <summary>Whether a column is mostly numbers, missing values aside. <see cref="Numbers"/> reports any cell that is not one.</summary>
    public bool IsNumeric(int column)
    {
        RequireColumn(column);
        (int numbers, int texts) = Count(Math.Max(1, RowCount / SampledRows));
        if (Math.Max(numbers, texts) <= 9 * Math.Min(numbers, texts))
        {
            (numbers, texts) = Count(1);
        }

        return numbers >= texts;

        (int, int) Count(int step)
        {
            Span<int> kinds = stackalloc int[4];
            for (int row = 0; row < RowCount; row += step)
            {
                kinds[(int)Cell.Kind(sheet[row, column])]++;
            }

            return (kinds[(int)CellKind.Number], kinds[(int)CellKind.Text]);
        }
    }

    /// <summary>A column as exact numbers. Each call converts it anew.</summary>
    /// <exception cref="InputException">A cell is missing or is not a number.</exception>
    public IReadOnlyList<Rational> Numbers(int column)
    {
        RequireColumn(column);
        return sheet.Numbers(column, 1);
    }

    /// <summary>A column as text, without quotes and padding. Equal texts are the same string.</summary>
    /// <exception cref="InputException">A cell is empty, or is NA or the like without quotes.</exception>
    public IReadOnlyList<string> Texts(int column)
    {
        RequireColumn(column);
        HashSet<string> known = new(StringComparer.Ordinal);
        HashSet<string>.AlternateLookup<ReadOnlySpan<char>> lookup = known.GetAlternateLookup<ReadOnlySpan<char>>();
        string[] texts = new string[RowCount];
        Span<char> letters = stackalloc char[256];
        for (int row = 0; row < texts.Length; row++)
        {
            ReadOnlySpan<byte> cell = sheet[row, column];
            (int record, int place) = (Layout.Rows[row], Layout.Left + column);
            if (cell.IsEmpty || ((cell[0] | 0x20) is 'n' or '#' or '<' && Cell.IsMissing(cell) && !Grid.Locate(record, place).Quoted))
            {
                throw sheet.Missing(row, column);
            }

            if (cell.ContainsAny((byte)'"', (byte)'\'') || !Encoding.UTF8.TryGetChars(cell, letters, out int length)
                || !lookup.TryGetValue(letters[..length], out string? text))
            {
                string fresh = Grid.String(record, place);
                text = known.Add(fresh) || !known.TryGetValue(fresh, out string? earlier) ? fresh : earlier;
            }

            texts[row] = text;
        }

        return texts;
    }

    /// <summary>An error that names a cell by its line and column in the file, and by its row and column name.</summary>
    public InputException ErrorAt(int row, int column, string cause)
    {
        RequireColumn(column);
        return sheet.Error(row, column, cause);
    }

    /// <summary>Checks that columns of these names can be added.</summary>
    /// <exception cref="InputException">One of them is there already, but for case and spaces.</exception>
    public void RequireNewColumns(IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        HashSet<string> taken = [.. ColumnNames.Select(Names.Key)];
        if (Layout.Header is int header && names.FirstOrDefault(name => taken.Contains(Names.Key(name))) is string clash)
        {
            throw Grid.Error(header, Layout.Left + Alike(clash)[0] - Layout.HeaderShift,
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
        RequireNewColumns(names);
        Splicer.Write(sheet, stream, splicer =>
        {
            int added = names.Count, last = Layout.Right - 1;
            if (Layout.Header is int header)
            {
                splicer.CopyTo(Grid.End(header, last - Layout.HeaderShift));
                for (int k = 0; k < added; k++)
                {
                    splicer.AddCell(names[k], Grid.Locate(header, last - Layout.HeaderShift).Quoted);
                }
            }

            for (int row = 0; row < RowCount; row++)
            {
                splicer.CopyTo(Grid.End(Layout.Rows[row], last));
                for (int k = 0; k < added; k++)
                {
                    splicer.AddCell(cell(row, k));
                }
            }
        });
    }

    /// <summary>Writes the frame as it was read, with new values in one column. A value with no finite decimal is written as p/q.</summary>
    /// <exception cref="ArgumentException">There is not one value for each row.</exception>
    public void WriteWithValues(Stream stream, int column, IReadOnlyList<Rational> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Count, RowCount, nameof(values));
        RequireColumn(column);
        Splicer.Write(sheet, stream, splicer =>
        {
            for (int row = 0; row < RowCount; row++)
            {
                splicer.Replace(row, column, values[row]);
            }
        });
    }

    private int[] Alike(string name) =>
        [.. Enumerable.Range(0, ColumnNames.Count).Where(k => Names.Key(ColumnNames[k]) == Names.Key(name))];

    private void RequireColumn(int column) =>
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)ColumnNames.Count, nameof(column));
}
