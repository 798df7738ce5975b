using System.Buffers;
using System.Runtime.Intrinsics;
using Lindisc.Covering.Regions;
using Lindisc.Numbers;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>Chooses the narrowest lanes for a table of sites.</summary>
internal static class ListedSites
{
    public static SiteSource Of(SiteTable table, Region region) =>
        region.Least.Zip(region.Greatest).All(range => range.Second - range.First <= byte.MaxValue) && !table.IsWide
            ? new ListedSites<byte>(table, region)
            : new ListedSites<ushort>(table, region);
}

/// <summary>
/// A table of sites, with two coarse copies for speed: lanes to filter by and floats to rank by. Both measure from the
/// region's least corner, in steps of a power of two. The step is 1 where the lanes are wide enough. The copies are
/// sorted into slabs by the first coordinate, so a small box need not look at every site.
/// </summary>
internal sealed unsafe class ListedSites<TLane> : SiteSource
    where TLane : unmanaged, IBinaryInteger<TLane>, IMinMaxValue<TLane>
{
    private const int SlabBits = 8, Slabs = 1 << SlabBits;

    private readonly long[] origin;
    private readonly int laneShift, slabShift;
    private readonly int[] order, slabStarts = new int[Slabs + 1];

    public ListedSites(SiteTable table, Region region)
    {
        Table = table;
        int m = table.Dimension;
        origin = Array.ConvertAll(region.Least, least => (long)(least >> table.Shift) - table.Slack);
        int rangeBits = Enumerable.Range(0, m).Max(i => Integers.Bits((region.Greatest[i] >> table.Shift) - origin[i]));
        laneShift = Math.Max(0, rangeBits - (8 * sizeof(TLane)));
        StepsPerUnit = Math.ScaleB(1, region.Bits - table.Shift - laneShift);
        Stride = Integers.RoundUp(m, Vector128<TLane>.Count);
        FloatStride = Integers.RoundUp(m, Vector<float>.Count);
        Origin = [.. origin.Select(least => Math.ScaleB(least, -laneShift))];
        Lanes = new TLane[table.Count * Stride];
        Floats = new float[table.Count * FloatStride];
        order = new int[table.Count];
        slabShift = Math.Max(0, rangeBits - laneShift - SlabBits);
        for (int site = 0; site < table.Count; site++)
        {
            slabStarts[SlabOf(site) + 1]++;
        }

        for (int slab = 1; slab < slabStarts.Length; slab++)
        {
            slabStarts[slab] += slabStarts[slab - 1];
        }

        int[] next = [.. slabStarts];
        float step = MathF.ScaleB(1, -laneShift);
        for (int site = 0; site < table.Count; site++)
        {
            int index = next[SlabOf(site)]++;
            order[index] = site;
            ReadOnlySpan<long> leading = table.Leading.AsSpan(site * m, m);
            Span<TLane> lanes = Lanes.AsSpan(index * Stride, m);
            Span<float> floats = Floats.AsSpan(index * FloatStride, m);
            for (int i = 0; i < leading.Length; i++)
            {
                lanes[i] = TLane.CreateTruncating((leading[i] - origin[i]) >> laneShift);
                floats[i] = (leading[i] - origin[i]) * step;
            }
        }

        int SlabOf(int site) => (int)((table.Leading[site * m] - origin[0]) >> (laneShift + slabShift));
    }

    public SiteTable Table { get; }

    public TLane[] Lanes { get; }

    public int Stride { get; }

    public float[] Floats { get; }

    public int FloatStride { get; }

    /// <summary>A floating-point coordinate y is y · StepsPerUnit − Origin steps.</summary>
    public double StepsPerUnit { get; }

    public double[] Origin { get; }

    public bool LanesAreExact => laneShift == 0 && !Table.IsWide;

    /// <summary>Lists the indices of all sites whose first lane may lie between two values, and returns their number.</summary>
    public int ListSlab(TLane least, TLane greatest, Span<int> list)
    {
        int start = slabStarts[Math.Min(Slabs, int.CreateTruncating(least) >> slabShift)];
        int count = Math.Max(0, slabStarts[Math.Min(Slabs, (int.CreateTruncating(greatest) >> slabShift) + 1)] - start);
        for (int k = 0; k < count; k++)
        {
            list[k] = start + k;
        }

        return count;
    }

    public void Load(int index, Site site) => Table.Load(site.Index = order[index], site);

    public override void WriteLeaf(Site site, ProofWriter proof) => Table.WriteLeaf(site.Index, proof);

    public override Site CreateSite() => new(Table.Dimension, Table.IsWide);

    public override SiteFinder CreateFinder() => new ListFinder<TLane>(this);

    public override bool Find(IntegerBox box, ReadOnlySpan<double> target, Site site, Deadline deadline)
    {
        deadline.ThrowIfExpired();
        TLane[] bounds = new TLane[4 * Stride];
        float[] centre = new float[FloatStride];
        for (int i = 0; i < Table.Dimension; i++)
        {
            bounds[i] = Lane((box.Least[i] >> Table.Shift) - Table.Slack - origin[i]);
            bounds[Stride + i] = Lane((box.Greatest[i] >> Table.Shift) - origin[i]);
            centre[i] = (float)((target[i] * StepsPerUnit) - Origin[i]);
        }

        int[] found = ArrayPool<int>.Shared.Rent(2 * Table.Count);
        int count = ListSlab(bounds[0], bounds[Stride], found);
        fixed (TLane* lanes = Lanes, limits = bounds)
        fixed (int* kept = found)
        {
            count = LaneFilter<TLane>.Run(lanes, Stride, limits, kept, count, kept, kept + count).Kept;
        }

        (int best, float least) = (-1, float.PositiveInfinity);
        foreach (int index in found.AsSpan(0, count))
        {
            float distance = Distance(index, centre);
            if ((best < 0 || distance < least) && Holds(box, index, site))
            {
                (best, least) = (index, distance);
            }
        }

        ArrayPool<int>.Shared.Return(found);
        if (best >= 0)
        {
            Load(best, site);
        }

        return best >= 0;
    }

    private TLane Lane(BigInteger offset) => TLane.CreateSaturating(offset >> laneShift);

    private float Distance(int index, float[] centre)
    {
        Vector<float> largest = default;
        for (int i = 0; i < centre.Length; i += Vector<float>.Count)
        {
            Vector<float> offset = new Vector<float>(Floats, (index * FloatStride) + i) - new Vector<float>(centre, i);
            largest = Vector.MaxNative(largest, Vector.Abs(offset));
        }

        return Vectors.Max(largest);
    }

    private bool Holds(IntegerBox box, int index, Site site)
    {
        Load(index, site);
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
