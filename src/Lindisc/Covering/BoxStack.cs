using System.Runtime.CompilerServices;
using Lindisc.Covering.Sites;
using Lindisc.LinearPrograms;
using Lindisc.Numbers;

namespace Lindisc.Covering;

/// <summary>
/// The boxes of one depth-first search, exactly (in the ruler's units) and in floating point. The top one is being worked
/// on, and those below wait. It keeps the locator's and the finder's levels in step.
/// </summary>
internal sealed class BoxStack<T>(int dimension, Ruler ruler, BoxLocator locator, SiteFinder finder)
    where T : IBinaryInteger<T>
{
    private T[] edges = [];
    private double[] approximate = [];
    private double[] shares = [];
    private int bottom;

    /// <summary>Floating-point rows are padded to this length, so that vector loads may run past the last.</summary>
    public int Padded { get; } = Integers.RoundUp(dimension, Vector<float>.Count);

    public int Level { get; private set; }

    public bool IsEmpty => Level < bottom;

    public bool HasWaiting => Level > bottom;

    public ReadOnlySpan<T> Lower => edges.AsSpan(Level * 2 * dimension, dimension);

    public ReadOnlySpan<T> Upper => edges.AsSpan(((Level * 2) + 1) * dimension, dimension);

    public ReadOnlySpan<double> ApproximateLower => approximate.AsSpan(Level * 2 * Padded, Padded);

    public ReadOnlySpan<double> ApproximateUpper => approximate.AsSpan(((Level * 2) + 1) * Padded, Padded);

    public Box Top => BoxAt(Level);

    /// <summary>Starts on a box, widened to whole units.</summary>
    public void Load(Box box, double share)
    {
        Level = bottom = 0;
        Reserve();
        shares[0] = share;
        for (int i = 0; i < dimension; i++)
        {
            edges[i] = T.CreateChecked((box.Lower[i] * ruler.Unit).Floor());
            edges[dimension + i] = T.CreateChecked((box.Upper[i] * ruler.Unit).Ceiling());
            approximate[i] = ruler.Approximate(edges[i]);
            approximate[Padded + i] = ruler.Approximate(edges[dimension + i]);
        }

        finder.Reset(ruler.Approximate(ruler.Radius), ApproximateLower, ApproximateUpper);
        ResetLocator();
    }

    public void ResetLocator()
    {
        locator.Reset(Level);
        for (int i = 0; i < dimension; i++)
        {
            Announce(i);
        }
    }

    /// <summary>Keeps the part of the top box above the cut, or below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Shrink(int row, T cut, bool keepAbove)
    {
        int side = (Level * 2) + (keepAbove ? 0 : 1);
        edges[(side * dimension) + row] = cut;
        approximate[(side * Padded) + row] = ruler.Approximate(cut);
        Announce(row);
    }

    /// <summary>Cuts the top box in two. One part becomes the top, and the other waits.</summary>
    public void Split(int row, T cut, bool firstAbove)
    {
        Reserve();
        edges.AsSpan(Level * 2 * dimension, 2 * dimension).CopyTo(edges.AsSpan((Level + 1) * 2 * dimension));
        approximate.AsSpan(Level * 2 * Padded, 2 * Padded).CopyTo(approximate.AsSpan((Level + 1) * 2 * Padded));
        double lower = ApproximateLower[row], upper = ApproximateUpper[row], at = ruler.Approximate(cut);
        double part = (firstAbove ? upper - at : at - lower) / (upper - lower);
        shares[Level + 1] = shares[Level] * (part is >= 0 and <= 1 ? part : 0.5);
        shares[Level] -= shares[Level + 1];
        locator.Fork(Level);
        finder.Fork(Level);
        Shrink(row, cut, !firstAbove);
        Level++;
        Shrink(row, cut, firstAbove);
    }

    /// <summary>Drops the top box, and returns its share of the search.</summary>
    public double Pop() => shares[Level--];

    /// <summary>Removes the box that has waited longest.</summary>
    public Piece TakeBottom() => new(BoxAt(bottom), shares[bottom++]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Announce(int row)
    {
        // The width is taken exactly, since a sliver's two sides may be the same double.
        double half = double.MaxNative(0.5 * ruler.Approximate(Upper[row] - Lower[row]), 1e-100);
        locator.SetRange(Level, row, ApproximateLower[row] + half, half);
    }

    private Box BoxAt(int level)
    {
        Rational[] exact = Array.ConvertAll(
            edges[(level * 2 * dimension)..((level + 1) * 2 * dimension)],
            edge => new Rational(BigInteger.CreateTruncating(edge), ruler.Unit));
        return new Box(exact[..dimension], exact[dimension..]);
    }

    private void Reserve()
    {
        if (Level + 1 >= shares.Length)
        {
            Array.Resize(ref shares, 2 * (Level + 16));
            Array.Resize(ref edges, shares.Length * 2 * dimension);
            Array.Resize(ref approximate, shares.Length * 2 * Padded);
        }
    }
}
