using System.Globalization;
using System.Text;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Workbooks;

/// <summary>Recognises a contents, index, notes or cover sheet by what it holds. Its name, in whatever language, is not used.</summary>
internal static class FrontMatter
{
    /// <summary>An index of several hundred tables or series has fewer cells, so a larger sheet is data.</summary>
    private const int MostCells = 5000;

    /// <summary>A cover may show a few numbers that are no years: a version, a catalogue number, a telephone number.</summary>
    private const int MostStrayNumbers = 5;

    /// <summary>A table of one column has a label for each number, and a title. Prose has several texts for each.</summary>
    private const int TextsPerStrayNumber = 4;

    /// <summary>An index may count the observations of each series, but says more about each in words.</summary>
    private const int TextsPerIndexNumber = 2;

    /// <summary>Numbers of tables and notes stay below this.</summary>
    private const int LargestOrdinal = 100;

    public static bool Is(Source source, Worksheet sheet, IReadOnlyList<string> laterSheets)
    {
        if (sheet.Cells.Count > MostCells)
        {
            return false;
        }

        FilledCell[] numbers = [.. sheet.Cells.Where(sheet.IsMeantAsNumber)];
        int texts = sheet.Cells.Count(cell => Cell.Kind(Encoding.UTF8.GetBytes(sheet.TextOf(cell))) == CellKind.Word);
        if (texts < numbers.Length)
        {
            return false;
        }

        if (texts >= TextsPerIndexNumber * numbers.Length && laterSheets.Any(name => PointsTo(sheet, name)))
        {
            return true;
        }

        // A frame may well have no numbers but its units' ids or years.
        int stray = source.IsFrame
            ? numbers.Length
            : numbers.GroupBy(cell => cell.Address.Column).Sum(column => CountAmounts([.. column.Select(cell => Value(sheet, cell))]));
        return stray <= MostStrayNumbers && texts >= TextsPerStrayNumber * stray;
    }

    /// <summary>Whether a sheet links to another, or lists its name alone or before a title, as in "Table 2: Sales".</summary>
    private static bool PointsTo(Worksheet sheet, string name)
    {
        if (sheet.LinkTargets.Any(target => target.Split('!')[0].Trim('\'') == name))
        {
            return true;
        }

        // Labels such as North can name other sheets too, but they have no number, or else they repeat.
        return name.Length > 1 && sheet.Cells.Select(sheet.TextOf).Count(text => Opens(text, name) && text.Any(char.IsDigit)) == 1;
    }

    private static bool Opens(string text, string name) =>
        text.StartsWith(name, StringComparison.OrdinalIgnoreCase) && (text.Length == name.Length || !char.IsDigit(text[name.Length]));

    /// <summary>The numbers of a column that are no years, or none if those count up as in 1, 2, 3 or 6.1, 6.2, 7.1.</summary>
    private static int CountAmounts(double[] column)
    {
        double[] amounts = [.. column.Where(number => !double.IsInteger(number) || !Years.Contains((long)number))];
        bool countsUp = amounts.All(number => number is >= 0 and < LargestOrdinal)
            && amounts.Zip(amounts.Skip(1)).All(pair => pair.First != pair.Second && (int)pair.Second - (int)pair.First is 0 or 1);
        return countsUp && amounts is [_, >= 1, ..] ? 0 : amounts.Length;
    }

    private static double Value(Worksheet sheet, FilledCell cell)
    {
        string text = sheet.TextOf(cell).Replace(sheet.DecimalMark, '.');
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
    }
}
