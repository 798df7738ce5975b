namespace Lindisc.Sampling;

/// <summary>Texts as numbers: each unit's code, and the names in the order of their first use.</summary>
internal sealed record Categories(int[] Codes, IReadOnlyList<string> Names)
{
    public static Categories Of(IReadOnlyList<string> values)
    {
        OrderedDictionary<string, int> known = [];
        int[] codes = new int[values.Count];
        for (int unit = 0; unit < codes.Length; unit++)
        {
            if (!known.TryGetValue(values[unit], out int code))
            {
                code = known.Count;
                known.Add(values[unit], code);
            }

            codes[unit] = code;
        }

        return new(codes, known.Keys);
    }

    /// <summary>The strata, or one stratum of all units.</summary>
    public static Categories OrOne(IReadOnlyList<string>? values, int count)
    {
        if (values is null)
        {
            return new(new int[count], [""]);
        }

        if (values.Count != count)
        {
            throw new ArgumentException($"There are {count} units, but {values.Count} labels.");
        }

        return Of(values);
    }

    /// <summary>The units in each category, ascending.</summary>
    public int[][] Members()
    {
        int[] counts = new int[Names.Count];
        foreach (int code in Codes)
        {
            counts[code]++;
        }

        int[][] members = Array.ConvertAll(counts, count => new int[count]);
        for (int unit = Codes.Length - 1; unit >= 0; unit--)
        {
            int code = Codes[unit];
            counts[code]--;
            members[code][counts[code]] = unit;
        }

        return members;
    }

    /// <summary>Numbers the pairs of two codes, in the order in which they occur.</summary>
    public static int[] Combine(int[] outer, int[] inner)
    {
        Dictionary<(int, int), int> codes = [];
        return [.. outer.Zip(inner).Select(pair => codes.TryAdd(pair, codes.Count) ? codes.Count - 1 : codes[pair])];
    }
}
