using System.Globalization;

namespace Lindisc.Formats.Workbooks;

/// <summary>What a cell holds, as far as a formula that refers to it cares.</summary>
internal enum StoredKind
{
    Blank,
    Number,

    /// <summary>Text or a truth value, which SUM passes over even if it reads "12".</summary>
    Text,

    /// <summary>An error such as #N/A, or another value with which nothing can be computed here.</summary>
    Error,

    /// <summary>A formula without a stored value.</summary>
    Uncomputed,
}

/// <summary>The value and the format of a cell. The default is a blank cell.</summary>
internal readonly record struct StoredCell(StoredKind Kind, double Number, CellFormat Format)
{
    /// <summary>Whole numbers below this have at most the 15 digits that a spreadsheet shows.</summary>
    private const double ShownWholes = 1e15;

    /// <summary>Describes a cell that has a value or a formula.</summary>
    /// <param name="type">The cell's attribute t.</param>
    /// <param name="value">The text of its element v.</param>
    /// <param name="hasValue">Whether it has a value, there or as an inline string.</param>
    /// <param name="format">The format of its style.</param>
    public static StoredCell Of(string? type, string? value, bool hasValue, CellFormat format)
    {
        if (!hasValue)
        {
            return new StoredCell(StoredKind.Uncomputed, 0, format);
        }

        if (value is null || type is "s" or "str" or "inlineStr" or "b")
        {
            return new StoredCell(StoredKind.Text, 0, format);
        }

        bool isNumber = double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && double.IsFinite(number) && type is not ("e" or "d")
            ? new StoredCell(StoredKind.Number, number, format)
            : new StoredCell(StoredKind.Error, 0, format);
    }

    /// <summary>
    /// A double at the 15 significant digits that spreadsheets show. Further digits are the rounding errors of the formula that made
    /// it: 14.075 × 1000 may be stored as 14075.000000000002.
    /// </summary>
    public static double AsShown(double number)
    {
        if (double.IsInteger(number) && Math.Abs(number) < ShownWholes)
        {
            return number;
        }

        string digits = number.ToString("G15", CultureInfo.InvariantCulture);
        double shown = double.Parse(digits, CultureInfo.InvariantCulture);
        return double.IsFinite(shown) ? shown : number;
    }

    /// <summary>The decimal that a spreadsheet shows for a finite double, as a fraction.</summary>
    public static Rational Exact(double number) => double.IsInteger(number) && Math.Abs(number) < ShownWholes
        ? (long)number
        : Rational.Parse(AsShown(number).ToString(CultureInfo.InvariantCulture));
}
