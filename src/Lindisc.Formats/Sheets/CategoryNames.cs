using System.Globalization;
using System.Text;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Sheets;

/// <summary>Reads a column as categories. Spellings that look the same are one category, and those that nearly do are noted.</summary>
internal sealed class CategoryNames
{
    /// <summary>Longer texts are rare, and take the slow path.</summary>
    private const int LongestLookedUp = 256;

    /// <summary>A column with more values than this holds identifiers, whose case may well matter.</summary>
    private const int MostCompared = 100_000;

    private readonly Sheet sheet;
    private readonly int column;
    private readonly Dictionary<string, string> bySpelling = new(StringComparer.Ordinal);
    private readonly List<Category> categories = [];

    private CategoryNames(Sheet sheet, int column)
    {
        this.sheet = sheet;
        this.column = column;
    }

    /// <summary>Each row's category, in its first spelling. Equal categories are the same string.</summary>
    public static string[] Read(Sheet sheet, int column, bool allowsBlanks = false)
    {
        CategoryNames names = new(sheet, column);
        string[] texts = names.ReadAll(allowsBlanks);
        names.NoteLookAlikes();
        return texts;
    }

    private string[] ReadAll(bool allowsBlanks)
    {
        Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> lookup = bySpelling.GetAlternateLookup<ReadOnlySpan<char>>();
        string[] texts = new string[sheet.RowCount];
        Span<char> letters = stackalloc char[LongestLookedUp];
        for (int row = 0; row < texts.Length; row++)
        {
            ReadOnlySpan<byte> cell = sheet[row, column];
            if (sheet.LacksText(row, column))
            {
                texts[row] = allowsBlanks ? "" : throw sheet.Missing(row, column);
                continue;
            }

            bool isEscaped = cell.Contains((byte)'"');
            if (isEscaped || !Encoding.UTF8.TryGetChars(cell, letters, out int length)
                || !lookup.TryGetValue(letters[..length], out string? text))
            {
                text = Add(sheet.Grid.String(sheet.Layout.Rows[row], sheet.Layout.FirstData + column), row);
            }

            texts[row] = text;
        }

        return texts;
    }

    private string Add(string spelling, int row)
    {
        string composed = Accents.Compose(spelling);
        if (!bySpelling.TryGetValue(composed, out string? name))
        {
            name = spelling;
            bySpelling[composed] = name;
            categories.Add(new Category(name, row));
        }

        bySpelling[spelling] = name;
        return name;
    }

    private void NoteLookAlikes()
    {
        if (categories.Count > MostCompared)
        {
            return;
        }

        Dictionary<string, Category> byKey = [];
        foreach (Category category in categories)
        {
            string key = LookAlikeKey(category.Name);
            if (byKey.TryGetValue(key, out Category earlier))
            {
                sheet.Grid.Source.Note($"took {NumberParser.Quote(earlier.Name)} on line {sheet.Line(earlier.FirstRow)} and " +
                    $"{NumberParser.Quote(category.Name)} on line {sheet.Line(category.FirstRow)} as two categories of " +
                    $"{NumberParser.Quote(sheet.ColumnName(column))}; if they are one, spell them alike");
                return;
            }

            byKey[key] = category;
        }
    }

    /// <summary>Equal for "North" and "north", and for 1 and 1.0. The format g29 drops a decimal's trailing zeros.</summary>
    private static string LookAlikeKey(string name)
    {
        bool isNumber = decimal.TryParse(name, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal number);
        return isNumber ? number.ToString("g29", CultureInfo.InvariantCulture) : Names.Key(name);
    }

    private readonly record struct Category(string Name, int FirstRow);
}
