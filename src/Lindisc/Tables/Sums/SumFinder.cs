namespace Lindisc.Tables.Sums;

/// <summary>
/// Finds the lines of a table that are sums of others. The costs of a mistake are lopsided: a missed sum is a table that no longer adds
/// up, while a false one is only one more constraint. So every sum that beats chance is returned, with a word on how sure it is.
/// </summary>
internal static class SumFinder
{
    /// <summary>
    /// A weak sum is kept if the odds for it are no worse than these, in bits. A table with no sums then shows a few, at any size.
    /// </summary>
    private const double LeastWeakScore = -2;

    /// <summary>A label that only contains "total" is taken at its word if a table has so few places that one typo hides its sum.</summary>
    private const int MostPlacesForATypo = 1;

    private const int LeastPlacesOfAnEquality = 3;

    /// <param name="side">The lines.</param>
    /// <param name="share">The share of the usual work that the search for scattered sums may take.</param>
    public static List<LineSum> Find(Side side, double share)
    {
        if (side.FilledLines.Length < 2)
        {
            return [];
        }

        RunParse[] parses = Parse(side);
        RunParse best = parses.MaxBy(parse => Distinct(parse.Sums.Where(IsSure)).Sum(sum => sum.Gain))!;
        List<LineSum> sums = [.. Distinct(best.Sums.Where(IsSure))];
        new ScatteredSearch(side, sums, share).Run();

        int known = best.Sums.Count;
        foreach (int line in Unexplained(side, sums))
        {
            best.Impose(line);
        }

        sums.AddRange(best.Sums[known..].Where(sum => IsSure(sum) && !IsFarFetched(side, sum)));

        // In a table that is known to have many totals, one more is no surprise.
        double leastScore = LeastWeakScore - Math.Log2(1 + sums.Count(IsSure));
        sums.AddRange(parses.SelectMany(parse => parse.Sums).Where(sum => !IsSure(sum) && sum.Score >= leastScore));
        RemoveIdleEqualities(sums);
        return [.. Distinct(sums.OrderBy(sum => (!IsSure(sum), !sum.Support.HoldsNearlyEverywhere, IsSure(sum) ? 0 : -sum.Score)))];
    }

    private static IEnumerable<LineSum> Distinct(IEnumerable<LineSum> sums) => sums.DistinctBy(sum => string.Join(' ', sum.Lines.Order()));

    /// <summary>
    /// Two equal lines may be a subtotal and its only part. They are not if one total counts both, and a place or two of equal figures, as
    /// in an invoice, does not suggest it.
    /// </summary>
    private static void RemoveIdleEqualities(List<LineSum> sums)
    {
        ILookup<int, int> totalsAbove = sums.Where(IsSure).SelectMany(sum => sum.Parts, (sum, part) => (sum.Total, Part: part))
            .ToLookup(pair => pair.Part, pair => pair.Total);
        sums.RemoveAll(sum => !IsSure(sum) && sum is { Parts: [int part], Subtracted: [] }
            && (sum.Support.Held < LeastPlacesOfAnEquality || totalsAbove[part].Intersect(totalsAbove[sum.Total]).Any()));
    }

    private static bool IsSure(LineSum sum) => sum.Standing != Standing.Weak;

    /// <summary>
    /// Where the digits settle every sum, one reading will do. Small numbers agree by chance, and can be read in several ways.
    /// </summary>
    private static RunParse[] Parse(Side side)
    {
        RunScanner scanner = new(side);
        RunParse first = new(side, scanner, startsWithTotalsFirst: false);
        if (first.Sums.TrueForAll(sum => IsSure(sum) && sum.Support.Bits >= LineSum.FirmBits + side.BitsToChooseALine))
        {
            return [first];
        }

        List<RunParse> parses = [first, new RunParse(side, scanner, startsWithTotalsFirst: true)];
        TreeSearch search = new(side, scanner);
        if (search.IsInReach)
        {
            parses.Add(new RunParse(side, scanner, startsWithTotalsFirst: false, search.Find(totalsFirst: false)));
            parses.Add(new RunParse(side, scanner, startsWithTotalsFirst: true, search.Find(totalsFirst: true)));
        }

        return [.. parses];
    }

    /// <summary>The lines that must be totals, but agree with nothing. The ends come last, since they may sum the others.</summary>
    private static int[] Unexplained(Side side, List<LineSum> sums)
    {
        HashSet<int> totals = [.. sums.Where(IsSure).Select(sum => sum.Total)];
        bool trustsAnyLabel = side.PlaceCount <= MostPlacesForATypo && totals.Any(side.IsLabelledTotal);
        Wording least = trustsAnyLabel ? Wording.Total : Wording.Promised;
        return
        [
            .. side.FilledLines
                .Where(line => side.Hints[line].Wording >= least && !totals.Contains(line))
                .OrderBy(line => line == side.FilledLines[0] || line == side.FilledLines[^1]),
        ];
    }

    /// <summary>Whether a line that only has "total" in its label is too far from its supposed parts to be their mistyped sum.</summary>
    private static bool IsFarFetched(Side side, LineSum sum)
    {
        if (sum.Standing != Standing.Stated || side.Hints[sum.Total].Wording == Wording.Promised)
        {
            return false;
        }

        double ratio = sum.Parts.Sum(part => side.Value(part, 0)) / side.Value(sum.Total, 0);
        return sum.Parts.Length < 2 || ratio is not (> 0.5 and < 2);
    }
}
