namespace Lindisc.Bounds.Unimodular;

/// <summary>Sets of small numbers, as the bits of an array. The arrays of one call have one length.</summary>
internal static class Bits
{
    private const int WordBits = 64;

    public static int WordsFor(int count) => (count + WordBits - 1) / WordBits;

    public static bool Has(ulong[] set, int member) => (set[member / WordBits] & Bit(member)) != 0;

    public static void Set(ulong[] set, int member, bool isIn)
    {
        set[member / WordBits] &= ~Bit(member);
        set[member / WordBits] |= isIn ? Bit(member) : 0;
    }

    public static int Count(ulong[] set) => CountCommon(set, set, set);

    public static int CountCommon(ulong[] first, ulong[] second, ulong[] third)
    {
        int count = 0;
        for (int k = 0; k < first.Length; k++)
        {
            count += BitOperations.PopCount(first[k] & second[k] & third[k]);
        }

        return count;
    }

    /// <summary>Whether a set has members both in another and outside it.</summary>
    public static bool Straddles(ulong[] set, ulong[] other)
    {
        ulong inside = 0;
        ulong outside = 0;
        for (int k = 0; k < set.Length; k++)
        {
            inside |= set[k] & other[k];
            outside |= set[k] & ~other[k];
        }

        return inside != 0 && outside != 0;
    }

    public static IEnumerable<int> Members(ulong[] set)
    {
        for (int k = 0; k < set.Length; k++)
        {
            for (ulong rest = set[k]; rest != 0; rest &= rest - 1)
            {
                yield return (k * WordBits) + BitOperations.TrailingZeroCount(rest);
            }
        }
    }

    private static ulong Bit(int member) => 1UL << (member % WordBits);
}
