namespace Lindisc.Sampling;

/// <summary>Texts as numbers: each unit's code, and the names in the order of their first use.</summary>
internal sealed record Categories(int[] Codes, IReadOnlyList<string> Names)
{
    public static Categories Of(IReadOnlyList<string> values)
    {
        OrderedDictionary<string, int> codes = [];
        return new([.. values.Select(value => codes.TryAdd(value, codes.Count) ? codes.Count - 1 : codes[value])], codes.Keys);
    }

    /// <summary>The strata, or one stratum of all units.</summary>
    public static Categories OrOne(IReadOnlyList<string>? values, int count) =>
        values is null ? new(new int[count], [""])
        : values.Count == count ? Of(values)
        : throw new ArgumentException($"There are {count} units, but {values.Count} labels of strata.");

    /// <summary>The units in each category, ascending.</summary>
    public int[][] Members()
    {
        int[] counts = new int[Names.Count];
        Array.ForEach(Codes, code => counts[code]++);
        int[][] members = Array.ConvertAll(counts, count => new int[count]);
        for (int unit = Codes.Length - 1; unit >= 0; unit--)
        {
            members[Codes[unit]][--counts[Codes[unit]]] = unit;
        }

        return members;
    }
}
