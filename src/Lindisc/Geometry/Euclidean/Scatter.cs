namespace Lindisc.Geometry.Euclidean;

/// <summary>A fixed order that jumps about a list, so that the best item so far changes seldom even where the list is sorted.</summary>
internal static class Scatter
{
    // A prime above every count, which makes multiplying by it a permutation.
    private const long Stride = 2_654_435_761;

    public static int At(int step, int count) => (int)(step * Stride % count);
}
