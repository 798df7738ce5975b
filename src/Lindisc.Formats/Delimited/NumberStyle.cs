using System.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Delimited;

/// <summary>
/// The decimal mark of a file, and thousands separators. Cells that can be read in only one way (1,5 or 1,234.5) decide. Where
/// all are like 1,234 the separator suggests a reading, which is noted; where it suggests none, the file is refused.
/// </summary>
internal static class NumberStyle
{
    private const int Votes = 200;

    public static byte DecimalMark(Grid grid, Layout layout)
    {
        if (grid.Source.Options.DecimalMark is char given)
        {
            return given is '.' or ',' ? (byte)given : throw grid.Source.Error("the decimal mark must be a point or a comma");
        }

        bool semicolons = grid.Separator == ';';
        if (grid.IsWorkbook || (!semicolons && !grid.Text.Bytes.Span.Contains(grid.Separator == ',' ? (byte)'"' : (byte)',')))
        {
            return (byte)'.';
        }

        int points = 0, commas = 0;
        (int Row, int Column)? openComma = null, openPoint = null;
        for (int k = 0; k < layout.Rows.Count && points + commas < Votes; k++)
        {
            for (int row = layout.Rows[k], column = layout.FirstData; column < layout.Right && points + commas < Votes; column++)
            {
                ReadOnlySpan<byte> cell = grid[row, column];
                if (cell.ContainsAny((byte)'.', (byte)','))
                {
                    (bool point, bool comma) = (Reads(cell, (byte)'.'), Reads(cell, (byte)','));
                    (points, commas) = (points + (point && !comma ? 1 : 0), commas + (comma && !point ? 1 : 0));
                    if (point && comma)
                    {
                        (cell.Contains((byte)',') ? ref openComma : ref openPoint) ??= (row, column);
                    }
                }
            }
        }

        if (points + commas > 0 || (openComma ?? openPoint) is not (int record, int place))
        {
            return commas > points || (commas == points && semicolons) ? (byte)',' : (byte)'.';
        }

        string shown = Names.Quote(grid[record, place]);
        if (openComma is not null && !semicolons && grid.Separator != ',')
        {
            throw grid.Error(record, place,
                $"the comma in {shown} may mark decimals or thousands; give --decimal comma or --decimal point");
        }

        if (semicolons)
        {
            grid.Source.Note($"took the mark in {shown} on line {grid.Line(record)} as decimal; if it marks thousands, give " +
                (openComma is null ? "--decimal comma" : "--decimal point"));
        }

        return semicolons && openComma is not null ? (byte)',' : (byte)'.';
    }

    /// <summary>Reads a number whose whole part is in groups of three, set apart by the other mark, spaces or apostrophes.</summary>
    public static bool TryGrouped(ReadOnlySpan<byte> cell, byte mark, out WrittenNumber number)
    {
        number = default;
        if (cell.Length is < 5 or > 100 || !char.IsAsciiDigit((char)cell[^1]))
        {
            return false;
        }

        string text = Encoding.UTF8.GetString(cell);
        int start = text[0] is '-' or '+' or '−' ? 1 : 0, end = text.IndexOf((char)mark) is int at and >= 0 ? at : text.Length;
        string[] groups = text[start..end].Split([mark == '.' ? ',' : '.', ' ', '\u00A0', '\u202F', '\u2009', '\'', '’']);
        return groups is [[not '0', ..] and { Length: <= 3 }, _, ..] && groups.Skip(1).All(group => group.Length == 3)
            && groups.All(group => group.All(char.IsAsciiDigit))
            && NumberParser.Parse(Encoding.UTF8.GetBytes(text[..start] + string.Concat(groups) + text[end..]), mark, out number) == 0;
    }

    private static bool Reads(ReadOnlySpan<byte> cell, byte mark) =>
        NumberParser.Parse(cell, mark, out _) == NumberFault.None || TryGrouped(cell, mark, out _);
}
