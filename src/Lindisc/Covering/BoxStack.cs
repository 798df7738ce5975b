using System.Diagnostics;
using System.Runtime.CompilerServices;
using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;
using Lindisc.LinearPrograms;
using Lindisc.Numbers;

namespace Lindisc.Covering;

/// <summary>
/// The boxes of one depth-first search, exactly (in the scale's units) and in floating point. The top one is being worked
/// on, and those below wait. A box has one axis for each row of the matrix. The stack keeps the locator's and the finder's levels in step.
/// </summary>
internal sealed class BoxStack<T>(int dimension, FixedPointScale scale, BoxLocator locator, SiteFinder finder, SiteSource sites)
    where T : IBinaryInteger<T>
{
    /// <summary>The locator cannot take a width of zero, to which a sliver's may underflow.</summary>
    private const double LeastHalfWidth = 1e-100;

    /// <summary>Room for this many more levels is made at a time, on top of doubling, so that a short search allocates once.</summary>
    private const int SpareLevels = 16;

    // For each level, the box's lower edges and then its upper edges.
    private T[] edges = [];
    private double[] approximate = [];

    /// <summary>Each level's rough share of the whole search.</summary>
    private double[] shares = [];

    /// <summary>The cube that each level's box is being cut along. They are made when a level is first reached.</summary>
    private Carving?[] carvings = [];

    /// <summary>The lowest level that has not been given away.</summary>
    private int bottom;

    /// <summary>The doubles of a box's sides are padded to this many, since a list's finder reads them as vectors of floats.</summary>
    public int Padded { get; } = Integers.RoundUp(dimension, Vector<float>.Count);

    /// <summary>The level of the top box.</summary>
    public int Level { get; private set; }

    public bool IsEmpty => Level < bottom;

    public bool HasWaiting => Level > bottom;

    public ReadOnlySpan<T> Lower => edges.AsSpan(Level * 2 * dimension, dimension);

    public ReadOnlySpan<T> Upper => edges.AsSpan(((Level * 2) + 1) * dimension, dimension);

    public ReadOnlySpan<double> ApproximateLower => approximate.AsSpan(Level * 2 * Padded, Padded);

    public ReadOnlySpan<double> ApproximateUpper => approximate.AsSpan(((Level * 2) + 1) * Padded, Padded);

    /// <summary>The cube that is being carved out of the top box, with the faces still to cut. There are none between cubes.</summary>
    public Carving Carving => carvings[Level] ??= new Carving(sites.CreateSite(), dimension);

    public Box Top => BoxAt(Level);

    /// <summary>Starts on a box, widened to whole units.</summary>
    public void Load(Box box, double share)
    {
        Level = 0;
        bottom = 0;
        ReserveNextLevel();
        shares[0] = share;
        Carving.Clear();
        for (int i = 0; i < dimension; i++)
        {
            edges[i] = T.CreateChecked((box.Lower[i] * scale.Unit).Floor());
            edges[dimension + i] = T.CreateChecked((box.Upper[i] * scale.Unit).Ceiling());
            approximate[i] = scale.Approximate(edges[i]);
            approximate[Padded + i] = scale.Approximate(edges[dimension + i]);
        }

        finder.Reset(scale.Approximate(scale.Radius), ApproximateLower, ApproximateUpper);
        ResetLocator();
    }

    /// <summary>Makes the locator start afresh on the top box.</summary>
    public void ResetLocator()
    {
        locator.Reset(Level);
        for (int i = 0; i < dimension; i++)
        {
            SetLocatorRange(i);
        }
    }

    /// <summary>Keeps the part of the top box above the cut, or below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Shrink(int row, T cut, bool keepAbove)
    {
        SetSide(row, cut, keepAbove);
        SetLocatorRange(row);
    }

    /// <summary>Runs the locator on the part of the top box above a cut, or below it. The box itself stays as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LocatePart(int row, T cut, bool above, Span<double> answer)
    {
        locator.Fork(Level);
        SetLocatorRange(Level + 1, row, above ? cut : Lower[row], above ? Upper[row] : cut);
        return locator.Locate(Level + 1, answer);
    }

    /// <summary>Takes a part out of the top box, which keeps the rest. Returns the share of the search that goes with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CutOff(int row, T cut, bool partIsAbove)
    {
        double share = ShareOfPart(row, cut, partIsAbove);
        shares[Level] -= share;
        Shrink(row, cut, keepAbove: !partIsAbove);
        return share;
    }

    /// <summary>
    /// Makes a part the top box, and the old level becomes the rest, which waits. <see cref="LocatePart"/> comes first, with the same
    /// arguments: it has forked the locator.
    /// </summary>
    public void PushPart(int row, T cut, bool above)
    {
        ReserveNextLevel();
        edges.AsSpan(Level * 2 * dimension, 2 * dimension).CopyTo(edges.AsSpan((Level + 1) * 2 * dimension));
        approximate.AsSpan(Level * 2 * Padded, 2 * Padded).CopyTo(approximate.AsSpan((Level + 1) * 2 * Padded));
        finder.Fork(Level);
        double partShare = CutOff(row, cut, above);
        Level++;
        shares[Level] = partShare;
        SetSide(row, cut, above);
        Carving.Clear();
    }

    /// <summary>Drops the top box, and returns its share of the search.</summary>
    public double Pop()
    {
        Debug.Assert(!IsEmpty, "There is a box to drop.");
        double share = shares[Level];
        Level--;
        return share;
    }

    /// <summary>Removes the box that has waited longest.</summary>
    public Piece TakeBottom()
    {
        Debug.Assert(!IsEmpty, "There is a box to take.");
        Piece piece = PieceAt(bottom);
        bottom++;
        return piece;
    }

    /// <summary>Copies of all the boxes, from the top down, which is the order of the tree.</summary>
    public List<Piece> Snapshot()
    {
        List<Piece> pieces = [];
        for (int level = Level; level >= bottom; level--)
        {
            pieces.Add(PieceAt(level));
        }

        return pieces;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetSide(int row, T cut, bool keepAbove)
    {
        Debug.Assert(Lower[row] < cut && cut < Upper[row], "A cut runs through the box.");
        int side = (Level * 2) + (keepAbove ? 0 : 1);
        edges[(side * dimension) + row] = cut;
        approximate[(side * Padded) + row] = scale.Approximate(cut);
    }

    /// <summary>The share is divided by volume, or evenly where the box is too thin for doubles to tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ShareOfPart(int row, T cut, bool above)
    {
        double lower = ApproximateLower[row];
        double upper = ApproximateUpper[row];
        double at = scale.Approximate(cut);
        double part = (above ? upper - at : at - lower) / (upper - lower);
        return shares[Level] * (part is >= 0 and <= 1 ? part : 0.5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetLocatorRange(int row) => SetLocatorRange(Level, row, Lower[row], Upper[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetLocatorRange(int level, int row, T lower, T upper)
    {
        // The width is taken exactly, since a sliver's two sides may be the same double.
        double half = double.MaxNative(0.5 * scale.Approximate(upper - lower), LeastHalfWidth);
        locator.SetRange(level, row, scale.Approximate(lower) + half, half);
    }

    private Piece PieceAt(int level) => new(BoxAt(level), shares[level]);

    private Box BoxAt(int level)
    {
        T[] inUnits = edges[(level * 2 * dimension)..((level + 1) * 2 * dimension)];
        Rational[] exact = Array.ConvertAll(inUnits, edge => new Rational(BigInteger.CreateTruncating(edge), scale.Unit));
        return new Box(exact[..dimension], exact[dimension..]);
    }

    private void ReserveNextLevel()
    {
        if (Level + 1 >= shares.Length)
        {
            Array.Resize(ref shares, 2 * (Level + SpareLevels));
            Array.Resize(ref carvings, shares.Length);
            Array.Resize(ref edges, shares.Length * 2 * dimension);
            Array.Resize(ref approximate, shares.Length * 2 * Padded);
        }
    }
}
