namespace Lindisc.Formats.Text;

/// <summary>Which whole numbers could be years, and which lists of them look like a table's periods.</summary>
internal static class Years
{
    // From the first modern censuses to the end of the longest projections.
    private const int First = 1800;
    private const int Last = 2200;

    /// <summary>Periods further apart than a generation are rare, and counts that close together by chance are too.</summary>
    private const int WidestGap = 25;

    public static bool Contains(long number) => number is >= First and <= Last;

    public static bool Contains(IReadOnlyList<long> numbers) => numbers.Count > 0 && numbers.All(Contains);

    /// <summary>Whether years run one way, or each comes round again, with small gaps between them.</summary>
    public static bool AreSeries(IReadOnlyList<long> numbers)
    {
        if (numbers.Count < 2 || !Contains(numbers))
        {
            return false;
        }

        long[] gaps = Gaps(numbers);
        long[] steps = Steps(numbers);
        bool runsOneWay = steps.All(step => step > 0) || steps.All(step => step < 0);
        bool repeats = 2 * (gaps.Length + 1) <= numbers.Count;

        // Any two numbers run one way, so their gap must be a usual one.
        bool isChance = numbers.Count == 2 && gaps is not [1 or 2 or 5 or 10];
        return (runsOneWay || repeats) && !isChance && gaps.All(gap => gap <= WidestGap);
    }

    /// <summary>Whether a series is so regular that no counts would fall that way.</summary>
    public static bool AreEvenSeries(IReadOnlyList<long> numbers)
    {
        if (!AreSeries(numbers))
        {
            return false;
        }

        // A single gap is equal to itself, so there only consecutive years count.
        long[] gaps = Gaps(numbers);
        return gaps is [1] || (gaps.Length > 1 && gaps.Distinct().Count() == 1);
    }

    /// <summary>The differences between neighbours.</summary>
    public static long[] Steps(IReadOnlyList<long> numbers) => [.. numbers.Skip(1).Select((number, k) => number - numbers[k])];

    private static long[] Gaps(IReadOnlyList<long> numbers) => Steps([.. numbers.Distinct().Order()]);
}
