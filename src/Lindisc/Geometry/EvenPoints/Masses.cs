namespace Lindisc.Geometry.EvenPoints;

/// <summary>Sums of tables of whole masses, in vectors where the type allows.</summary>
internal static class Masses
{
    public static void Add<T>(ReadOnlySpan<T> source, Span<T> sums)
        where T : struct, IBinaryInteger<T>
    {
        int k = 0;
        for (; Vector<T>.IsSupported && k <= sums.Length - Vector<T>.Count; k += Vector<T>.Count)
        {
            (new Vector<T>(sums[k..]) + new Vector<T>(source[k..])).CopyTo(sums[k..]);
        }

        for (; k < sums.Length; k++)
        {
            sums[k] += source[k];
        }
    }
}
