using System.Globalization;

namespace Lindisc.Formats.Grids;

/// <summary>
/// Cells as a formula or a user names them: B5, $B$5:K40, B:D or 4:9. Unlike a <see cref="CellRange"/>, it knows which coordinates
/// move when a formula is copied to another cell.
/// </summary>
internal readonly record struct CellReference(CellReference.Corner From, CellReference.Corner? To)
{
    public CellRange Range
    {
        get
        {
            Corner to = To ?? From;
            CellAddress first = new(From.Row ?? 1, From.Column ?? 1);
            CellAddress last = new(to.Row ?? CellAddress.LastRow, to.Column ?? CellAddress.LastColumn);
            return CellRange.Between(first, last);
        }
    }

    public static bool TryParse(ReadOnlySpan<char> name, out CellReference reference)
    {
        reference = default;
        int colon = name.IndexOf(':');
        if (Corner.Parse(colon < 0 ? name : name[..colon]) is not Corner from)
        {
            return false;
        }

        if (colon < 0)
        {
            reference = new CellReference(from, null);
            return from is { Row: not null, Column: not null };
        }

        if (Corner.Parse(name[(colon + 1)..]) is not Corner to)
        {
            return false;
        }

        reference = new CellReference(from, to);
        return from.Row.HasValue == to.Row.HasValue && from.Column.HasValue == to.Column.HasValue;
    }

    /// <summary>The reference in a copy of its formula that stands so many rows down and columns to the right.</summary>
    public CellReference Moved(int rows, int columns) => new(From.Moved(rows, columns), To?.Moved(rows, columns));

    public override string ToString() => To is null ? From.ToString() : $"{From}:{To}";

    /// <summary>One end of a reference. That of whole columns has no row, and that of whole rows no column. A $ fixes either.</summary>
    internal readonly record struct Corner(int? Row, int? Column, bool IsRowFixed, bool IsColumnFixed)
    {
        public static Corner? Parse(ReadOnlySpan<char> name)
        {
            int firstDigit = name.IndexOfAnyInRange('0', '9');
            ReadOnlySpan<char> letters = firstDigit < 0 ? name : name[..firstDigit];
            ReadOnlySpan<char> digits = name[letters.Length..];
            bool isRowFixed = !digits.IsEmpty && letters.EndsWith('$');
            letters = isRowFixed ? letters[..^1] : letters;
            bool isColumnFixed = letters is ['$', _, ..];
            letters = isColumnFixed ? letters[1..] : letters;

            // What is absent is filled in from A1, so that the rest is checked as part of a cell's name.
            string whole = string.Concat(letters.IsEmpty ? "A" : letters, digits.IsEmpty ? "1" : digits);
            if (name.IsEmpty || !CellAddress.TryParse(whole, out CellAddress cell) || cell.Row > CellAddress.LastRow)
            {
                return null;
            }

            return new Corner(digits.IsEmpty ? null : cell.Row, letters.IsEmpty ? null : cell.Column, isRowFixed, isColumnFixed);
        }

        public Corner Moved(int rows, int columns) =>
            this with { Row = IsRowFixed ? Row : Row + rows, Column = IsColumnFixed ? Column : Column + columns };

        public override string ToString()
        {
            string letters = Column is int column ? CellAddress.ColumnName(column) : "";
            string digits = Row?.ToString(CultureInfo.InvariantCulture) ?? "";
            return (IsColumnFixed ? "$" : "") + letters + (IsRowFixed ? "$" : "") + digits;
        }
    }
}
