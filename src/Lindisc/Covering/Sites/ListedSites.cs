using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lindisc.Covering.Regions;
using Lindisc.Numbers;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>Chooses the narrowest lanes for a table of sites.</summary>
internal static class ListedSites
{
    public static bool FitsBytes(BigInteger[] least, BigInteger[] greatest) =>
        least.Zip(greatest).All(range => range.Second - range.First <= byte.MaxValue);

    /// <summary>For sites that lie in the region.</summary>
    public static SiteSource Of(SiteTable table, Region region) => Of(table, new IntegerBox(region.Least, region.Greatest), region.Bits);

    /// <summary>For sites that lie in a box, where floating-point code measures in units of 2^bits.</summary>
    public static SiteSource Of(SiteTable table, IntegerBox bounds, int bits)
    {
        bool fitsBytes = !table.IsWide && FitsBytes(bounds.Least, bounds.Greatest);
        return fitsBytes ? new ListedSites<byte>(table, bounds, bits) : new ListedSites<ushort>(table, bounds, bits);
    }
}

/// <summary>
/// A table of sites, with copies for speed: lanes to filter by, and floats to rank by where the lanes are too coarse. Both measure from the
/// least corner of a box around them, in steps of a power of two. The step is 1 where the lanes are wide enough. The copies are
/// sorted into slabs by the first coordinate, so a small box need not look at every site.
/// </summary>
/// <remarks>An index here is a place in the sorted copies, which is not the site's place in the table.</remarks>
internal sealed unsafe class ListedSites<TLane> : SiteSource, IRankedSites
    where TLane : unmanaged, IBinaryInteger<TLane>, IMinMaxValue<TLane>
{
    /// <summary>A slab for each value of a byte lane, or of the leading byte of a wider one.</summary>
    private const int SlabBits = 8, Slabs = 1 << SlabBits;

    /// <summary>A corner that no site's leading bits are below.</summary>
    private readonly long[] origin;

    /// <summary>The low bits that a lane drops from a site's leading bits.</summary>
    private readonly int laneShift;

    /// <summary>The low bits that a slab's number drops from the first lane.</summary>
    private readonly int slabShift;

    /// <summary>For each index, the site's place in the table.</summary>
    private readonly int[] order;

    /// <summary>The first index of each slab, and then the number of sites.</summary>
    private readonly int[] slabStarts = new int[Slabs + 1];

    public ListedSites(SiteTable table, IntegerBox bounds, int bits)
    {
        Table = table;
        int m = table.Dimension;
        origin = Array.ConvertAll(bounds.Least, least => (long)(least >> table.Shift) - table.Slack);
        int rangeBits = Enumerable.Range(0, m).Max(i => Integers.Bits((bounds.Greatest[i] >> table.Shift) - origin[i]));
        laneShift = Math.Max(0, rangeBits - (8 * sizeof(TLane)));
        slabShift = Math.Max(0, rangeBits - laneShift - SlabBits);
        StepsPerUnit = Math.ScaleB(1, bits - table.Shift - laneShift);
        Stride = Integers.RoundUp(m, Vector128<TLane>.Count);
        FloatStride = Integers.RoundUp(m, Vector<float>.Count);
        Origin = [.. origin.Select(least => Math.ScaleB(least, -laneShift))];

        // A load that starts within the last site may run on for most of a vector.
        Lanes = new TLane[(table.Count * Stride) + Vector128<TLane>.Count];
        HasFloats = !LanesAreExact || Vector<float>.Count > Vector128<TLane>.Count;
        Floats = new float[HasFloats ? table.Count * FloatStride : 0];
        order = new int[table.Count];
        FindSlabStarts();
        CopySitesIntoSlabs();
    }

    public SiteTable Table { get; }

    /// <summary>Site after site, in whole steps, rounded down.</summary>
    public TLane[] Lanes { get; }

    /// <summary>The lanes of one site, padded with zeros to whole vectors.</summary>
    public int Stride { get; }

    /// <summary>False where the lanes serve for ranking too. The filter has just read them, so they are in the cache.</summary>
    public bool HasFloats { get; }

    /// <summary>Site after site, in steps, if there are floats.</summary>
    public float[] Floats { get; }

    /// <summary>The floats of one site, padded with zeros to whole vectors.</summary>
    public int FloatStride { get; }

    /// <summary>A floating-point coordinate y is y · StepsPerUnit − Origin steps.</summary>
    public double StepsPerUnit { get; }

    public double[] Origin { get; }

    public bool LanesAreExact => laneShift == 0 && !Table.IsWide;

    /// <summary>The next vector of lanes, as floats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Widen(TLane* lanes)
    {
        Vector<byte> bytes = Vector128.Load((byte*)lanes).AsVector();
        Vector<ushort> words = sizeof(TLane) == 1 ? Vector.WidenLower(bytes) : Vector.AsVectorUInt16(bytes);
        return Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(words)));
    }

    /// <summary>Lists the indices of all sites whose first lane may lie between two values, and returns their number.</summary>
    public int ListSlab(TLane least, TLane greatest, Span<int> list)
    {
        int firstSlab = int.CreateTruncating(least) >> slabShift;
        int lastSlab = int.CreateTruncating(greatest) >> slabShift;
        int start = slabStarts[Math.Min(Slabs, firstSlab)];
        int end = slabStarts[Math.Min(Slabs, lastSlab + 1)];
        int count = Math.Max(0, end - start);
        for (int k = 0; k < count; k++)
        {
            list[k] = start + k;
        }

        return count;
    }

    public void Load(int index, Site site)
    {
        site.Index = order[index];
        Table.Load(site.Index, site);
    }

    public override void WriteLeaf(Site site, ProofWriter proof) => Table.WriteLeaf(site.Index, proof);

    public override Site CreateSite() => new(Table.Dimension, Table.IsWide);

    public override SiteFinder CreateFinder() => new ListFinder<TLane>(this);

    public override bool Find(IntegerBox box, ReadOnlySpan<double> target, Site site, Deadline deadline)
    {
        deadline.ThrowIfExpired();
        float[] centre = InSteps(target);
        int[] candidates = ArrayPool<int>.Shared.Rent((2 * Table.Count) + Avx2LaneFilter.CopyWidth);
        int count = ListCandidates(box, candidates);
        int? best = null;
        float bestDistance = float.PositiveInfinity;
        foreach (int index in candidates.AsSpan(0, count))
        {
            float distance = Distance(index, centre);
            if (best is null || distance < bestDistance)
            {
                Load(index, site);
                if (Holds(box, site))
                {
                    best = index;
                    bestDistance = distance;
                }
            }
        }

        ArrayPool<int>.Shared.Return(candidates);
        if (best is null)
        {
            return false;
        }

        Load(best.Value, site);
        return true;
    }

    public IEnumerable<Site> NearestFirst(IntegerBox box, double[] target, Deadline deadline)
    {
        float[] centre = InSteps(target);
        int[] candidates = new int[(2 * Table.Count) + Avx2LaneFilter.CopyWidth];
        int count = ListCandidates(box, candidates);
        Site site = CreateSite();
        foreach (int index in candidates.Take(count).OrderBy(index => Distance(index, centre)))
        {
            Load(index, site);
            if (Holds(box, site))
            {
                deadline.ThrowIfExpired();
                yield return site;
            }
        }
    }

    private float[] InSteps(ReadOnlySpan<double> point)
    {
        float[] steps = new float[FloatStride];
        for (int i = 0; i < Table.Dimension; i++)
        {
            steps[i] = (float)((point[i] * StepsPerUnit) - Origin[i]);
        }

        return steps;
    }

    private int SlabOf(long firstCoordinate) => (int)((firstCoordinate - origin[0]) >> (laneShift + slabShift));

    /// <summary>The first half of a counting sort.</summary>
    private void FindSlabStarts()
    {
        Span<long> first = stackalloc long[1];
        int count = Table.Count;
        for (int site = 0; site < count; site++)
        {
            Table.CopyLeading(site, first);
            slabStarts[SlabOf(first[0]) + 1]++;
        }

        for (int slab = 1; slab < slabStarts.Length; slab++)
        {
            slabStarts[slab] += slabStarts[slab - 1];
        }
    }

    private void CopySitesIntoSlabs()
    {
        int m = Table.Dimension;
        int[] next = [.. slabStarts];
        float scale = MathF.ScaleB(1, -laneShift);
        long[] leading = new long[m];
        for (int site = 0; site < order.Length; site++)
        {
            Table.CopyLeading(site, leading);
            int slab = SlabOf(leading[0]);
            int index = next[slab];
            next[slab]++;
            order[index] = site;
            WriteLanes(leading, origin, laneShift, Lanes.AsSpan(index * Stride, m));
            for (int i = 0; HasFloats && i < m; i++)
            {
                Floats[(index * FloatStride) + i] = (leading[i] - origin[i]) * scale;
            }
        }

        static void WriteLanes(ReadOnlySpan<long> leading, ReadOnlySpan<long> origin, int shift, Span<TLane> lanes)
        {
            for (int i = 0; i < lanes.Length; i++)
            {
                long steps = (leading[i] - origin[i]) >> shift;
                Debug.Assert(steps >= 0 && steps <= long.CreateTruncating(TLane.MaxValue), "The site fits its lanes.");
                lanes[i] = TLane.CreateTruncating(steps);
            }
        }
    }

    /// <summary>Lists every site in the box, and some that the lanes cannot tell from those. Returns their number.</summary>
    private int ListCandidates(IntegerBox box, int[] list)
    {
        // The filter's second box is not needed. It stays zero, and what it finds goes behind the list.
        TLane[] bounds = new TLane[4 * Stride];
        for (int i = 0; i < Table.Dimension; i++)
        {
            bounds[i] = Lane((box.Least[i] >> Table.Shift) - Table.Slack - origin[i]);
            bounds[Stride + i] = Lane((box.Greatest[i] >> Table.Shift) - origin[i]);
        }

        int count = ListSlab(bounds[0], bounds[Stride], list);
        Debug.Assert(2 * count <= list.Length, "There is room behind the list for as many again.");
        fixed (TLane* lanes = Lanes, limits = bounds)
        fixed (int* start = list)
        {
            return LaneFilter<TLane>.Run(lanes, Stride, limits, start, count, kept: start, near: start + count).Kept;
        }
    }

    private TLane Lane(BigInteger offset) => TLane.CreateSaturating(offset >> laneShift);

    private float Distance(int index, float[] centre)
    {
        Vector<float> largest = default;
        fixed (TLane* lanes = &Lanes[index * Stride])
        {
            for (int i = 0; i < centre.Length; i += Vector<float>.Count)
            {
                Vector<float> site = HasFloats ? new Vector<float>(Floats, (index * FloatStride) + i) : Widen(lanes + i);
                largest = Vector.MaxNative(largest, Vector.Abs(site - new Vector<float>(centre, i)));
            }
        }

        return Vectors.Max(largest);
    }

    private bool Holds(IntegerBox box, Site site)
    {
        for (int i = 0; i < Table.Dimension; i++)
        {
            BigInteger coordinate = site.Coordinate<BigInteger>(i);
            if (coordinate < box.Least[i] || coordinate > box.Greatest[i])
            {
                return false;
            }
        }

        return true;
    }
}
