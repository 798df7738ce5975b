using System.Globalization;

namespace Lindisc.Formats.Grids;

/// <summary>The place of a cell, counted from 1 as the sheet shows it. Places are ordered row by row.</summary>
internal readonly record struct CellAddress(int Row, int Column) : IComparable<CellAddress>
{
    /// <summary>Column ZZZ. Excel stops at XFD, but some writers use every name of three letters.</summary>
    public const int LastColumn = 18_278;

    /// <summary>Where a whole column ends. A record takes at least one byte, so no input has more rows.</summary>
    public const int LastRow = Limits.FileBytes;

    private const int Letters = 26;

    /// <summary>Reads a name such as B7.</summary>
    public static bool TryParse(ReadOnlySpan<char> name, out CellAddress address)
    {
        int column = 0;
        while (!name.IsEmpty && char.IsAsciiLetter(name[0]) && column <= LastColumn)
        {
            column = (column * Letters) + (char.ToUpperInvariant(name[0]) - 'A' + 1);
            name = name[1..];
        }

        bool hasRow = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int row);
        address = new CellAddress(row, column);
        return hasRow && address.IsOnSheet;
    }

    public bool IsOnSheet => Row >= 1 && Column is >= 1 and <= LastColumn;

    public int CompareTo(CellAddress other) => Row == other.Row ? Column.CompareTo(other.Column) : Row.CompareTo(other.Row);

    public override string ToString() => ColumnName(Column) + Row.ToString(CultureInfo.InvariantCulture);

    /// <summary>The letters of a column, such as AB for 28.</summary>
    public static string ColumnName(int column)
    {
        string letters = "";
        for (int rest = column; rest > 0; rest = (rest - 1) / Letters)
        {
            letters = (char)('A' + ((rest - 1) % Letters)) + letters;
        }

        return letters;
    }
}

/// <summary>A rectangle of cells, from its top left to its bottom right.</summary>
internal readonly record struct CellRange(CellAddress First, CellAddress Last)
{
    /// <summary>Reads a name such as B7:C9, or that of one cell.</summary>
    public static bool TryParse(ReadOnlySpan<char> name, out CellRange range)
    {
        int colon = name.IndexOf(':');
        bool hasFirst = CellAddress.TryParse(colon < 0 ? name : name[..colon], out CellAddress first);
        bool hasLast = CellAddress.TryParse(name[(colon + 1)..], out CellAddress last);
        range = new CellRange(first, last);
        return hasFirst && hasLast && first.Row <= last.Row && first.Column <= last.Column;
    }

    /// <summary>The rectangle that has these opposite corners, in any order.</summary>
    public static CellRange Between(CellAddress a, CellAddress b) => new(
        new CellAddress(Math.Min(a.Row, b.Row), Math.Min(a.Column, b.Column)),
        new CellAddress(Math.Max(a.Row, b.Row), Math.Max(a.Column, b.Column)));

    public bool Contains(CellAddress cell) =>
        First.Row <= cell.Row && cell.Row <= Last.Row && First.Column <= cell.Column && cell.Column <= Last.Column;
}
