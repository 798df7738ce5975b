using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Grids;

/// <summary>Reads the ranges that a user gives, such as B5:K40,M5:M40.</summary>
internal static class Ranges
{
    /// <summary>
    /// The rectangles in the order given, or none if there is no range. They may overlap, and may reach past the input: whole columns,
    /// such as B:D, end at <see cref="CellAddress.LastRow"/>, and whole rows, such as 4:9, at <see cref="CellAddress.LastColumn"/>.
    /// </summary>
    public static CellRange[] Parse(Source source)
    {
        if (source.Options.Range is not string list)
        {
            return [];
        }

        return [.. list.Split(',', StringSplitOptions.TrimEntries).Select(name => ParseOne(source, name))];
    }

    private static CellRange ParseOne(Source source, string name)
    {
        if (name.Contains('!'))
        {
            throw source.Error($"--range {NumberParser.Quote(name)} names a sheet; give only the cells, and the sheet with --sheet");
        }

        if (!CellReference.TryParse(name, out CellReference reference))
        {
            throw source.Error($"--range: {NumberParser.Quote(name)} is not a range of cells; " +
                "write two corners as in B5:K40, one cell as in B5, or whole columns as in B:D");
        }

        return reference.Range;
    }
}
