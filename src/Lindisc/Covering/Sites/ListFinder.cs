using System.Runtime.CompilerServices;
using Lindisc.Numbers;

namespace Lindisc.Covering.Sites;

/// <summary>
/// Keeps, for each level of the search, the sites whose cubes meet its box. Among those that hold the point, it proposes the
/// one that leaves least of the box sticking out, counting most the sides that pass near the point.
/// </summary>
internal sealed unsafe class ListFinder<TLane> : SiteFinder
    where TLane : unmanaged, IBinaryInteger<TLane>, IMinMaxValue<TLane>
{
    private readonly ListedSites<TLane> sites;
    private readonly int m, run;
    private readonly double[] origin, wholeBounds;
    private readonly TLane[] bounds;
    private readonly float[] shape;
    private readonly int[] near;
    private int[] lists;
    private Slice[] slices = new Slice[64];
    private double radius;

    public ListFinder(ListedSites<TLane> sites)
    {
        this.sites = sites;
        m = sites.Table.Dimension;
        run = Math.Max(sites.Stride, sites.FloatStride);
        origin = new double[run];
        sites.Origin.CopyTo(origin, 0);
        wholeBounds = new double[Integers.RoundUp(4 * run, Vector<byte>.Count)];
        bounds = new TLane[wholeBounds.Length];
        shape = new float[4 * run];
        near = GC.AllocateUninitializedArray<int>(sites.Table.Count);
        lists = GC.AllocateUninitializedArray<int>(3 * sites.Table.Count);
    }

    public override void Reset(double radius, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        this.radius = radius * sites.StepsPerUnit;
        slices[0] = new Slice(0, sites.ListSlab(Lane(lower[0] - radius, -1), Lane(upper[0] + radius, 1), lists), 0);

        TLane Lane(double y, int spare) => TLane.CreateSaturating((y * sites.StepsPerUnit) - origin[0] + spare);
    }

    public override void Fork(int level)
    {
        if (level + 1 == slices.Length)
        {
            Array.Resize(ref slices, 2 * slices.Length);
        }

        // The child reads its parent's list until its first pass writes one of its own.
        Slice parent = slices[level];
        int free = parent.Home + (parent.Home == parent.Start ? parent.Count : 0);
        slices[level + 1] = parent with { Home = free };
        if (free + parent.Count > lists.Length)
        {
            Array.Resize(ref lists, checked(2 * (free + parent.Count)));
        }
    }

    public override Proposal Propose(
        int level, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> point, Site site)
    {
        ref Slice slice = ref slices[level];
        int best;
        fixed (TLane* lanes = sites.Lanes, limits = bounds)
        fixed (int* list = lists, candidates = near)
        fixed (double* low = lower, high = upper, centre = point, whole = wholeBounds, zero = origin)
        fixed (float* floats = sites.Floats, box = shape)
        {
            Describe(low, high, centre, zero, whole, box);
            ToLanes(whole, limits);
            (int kept, int count) =
                LaneFilter<TLane>.Run(lanes, sites.Stride, limits, list + slice.Start, slice.Count, list + slice.Home, candidates);
            slice = new Slice(slice.Home, kept, slice.Home);
            best = Best(floats, box, candidates, count);
        }

        if (best >= 0)
        {
            sites.Load(best, site);
        }

        return best >= 0 ? Proposal.Cube : Proposal.None;
    }

    /// <summary>Writes the filter's bounds as whole doubles, and the box as floats. Rows past the last are all zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Describe(double* lower, double* upper, double* point, double* zero, double* whole, float* box)
    {
        // Exact lanes drop a cube that only touches the box. Coarse lanes were rounded down, so they must keep more.
        const double Noise = 1e-7;
        double below = sites.LanesAreExact ? 1 + Noise : 0, above = sites.LanesAreExact ? -Noise : 0;
        double nearBelow = sites.LanesAreExact ? 1 - Noise : 0;
        Vector<double> scale = new(sites.StepsPerUnit), t = new(radius), top = new(double.CreateTruncating(TLane.MaxValue));
        int stride = sites.Stride, lanes = Vector<double>.Count;
        for (int i = 0; i < m; i += 2 * lanes)
        {
            (Vector<double> lo0, Vector<double> hi0, Vector<double> y0) = Rows(i);
            (Vector<double> lo1, Vector<double> hi1, Vector<double> y1) = Rows(i + lanes);
            Vector<float> lo = Vector.Narrow(lo0, lo1), hi = Vector.Narrow(hi0, hi1), y = Vector.Narrow(y0, y1);
            Vector<float> reach = new((float)radius), width = Vector.Narrow(hi0 - lo0, hi1 - lo1);
            y.Store(box + i);
            (lo + reach).Store(box + run + i);
            (hi - reach).Store(box + (2 * run) + i);
            (Vector<float>.One / Vector.MaxNative(width, reach * 1e-6f)).Store(box + (3 * run) + i);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        (Vector<double>, Vector<double>, Vector<double>) Rows(int i)
        {
            Vector<double> real = Vector.AsVectorDouble(Vector.LessThan(Vector<double>.Indices, new(m - i)));
            Vector<double> shift = -Vector.Load(zero + i);
            Vector<double> lo = Vector.MultiplyAddEstimate(Vector.Load(lower + i), scale, shift) & real;
            Vector<double> hi = Vector.MultiplyAddEstimate(Vector.Load(upper + i), scale, shift) & real;
            Vector<double> y = Vector.MultiplyAddEstimate(Vector.Load(point + i), scale, shift) & real;
            if (i < stride)
            {
                Whole(lo - t + new Vector<double>(below), top).Store(whole + i);
                Whole(hi + t + new Vector<double>(above), top).Store(whole + stride + i);
                Whole(y - t + new Vector<double>(nearBelow), top).Store(whole + (2 * stride) + i);
                Whole(y + t - new Vector<double>(above), top).Store(whole + (3 * stride) + i);
            }

            return (lo, hi, y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Whole(Vector<double> value, Vector<double> top) =>
        Vector.MinNative(Vector.MaxNative(value, Vector<double>.Zero), top);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ToLanes(double* whole, TLane* lanes)
    {
        int quarter = Vector<double>.Count;
        for (int k = 0; k < wholeBounds.Length; k += Vector<byte>.Count)
        {
            Vector<ushort> low = Vector.Narrow(Ints(whole + k), Ints(whole + k + (2 * quarter)));
            Vector<ushort> high = Vector.Narrow(Ints(whole + k + (4 * quarter)), Ints(whole + k + (6 * quarter)));
            if (sizeof(TLane) == 1)
            {
                Vector.Narrow(low, high).Store((byte*)(lanes + k));
            }
            else
            {
                low.Store((ushort*)(lanes + k));
                high.Store((ushort*)(lanes + k) + Vector<ushort>.Count);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<uint> Ints(double* values) => Vector.AsVectorUInt32(Vector.ConvertToInt32Native(
            Vector.Narrow(Vector.Floor(Vector.Load(values)), Vector.Floor(Vector.Load(values + Vector<double>.Count)))));
    }

    private int Best(float* floats, float* box, int* candidates, int count)
    {
        nint stride = sites.FloatStride, step = run;
        Vector<float> t = new((float)radius), reach = new((float)((radius * (1 + 1e-6)) + 0.01));
        Vector<float> penalty = new(float.PositiveInfinity);
        long best = long.MaxValue;
        for (int* end = candidates + count; candidates < end; candidates++)
        {
            float* site = floats + (*candidates * stride);
            Vector<float> score = default;
            for (nint i = 0; i < stride; i += Vector<float>.Count)
            {
                Vector<float> s = Vector.Load(site + i), offset = s - Vector.Load(box + i);
                Vector<float> below = Vector.MaxNative(s - Vector.Load(box + step + i), Vector<float>.Zero);
                Vector<float> above = Vector.MaxNative(Vector.Load(box + (2 * step) + i) - s, Vector<float>.Zero);
                Vector<float> left = Vector.MultiplyAddEstimate(below, t + offset, above * (t - offset));
                score = Vector.MultiplyAddEstimate(left, Vector.Load(box + (3 * step) + i), score);
                score += Vector.AsVectorSingle(Vector.GreaterThan(Vector.Abs(offset), reach)) & penalty;
            }

            // The score's bits above the index: one integer minimum finds both, with no branch to mispredict.
            long key = ((long)BitConverter.SingleToInt32Bits(Math.Abs(Vector.Sum(score))) << 32) | (uint)*candidates;
            best = key + ((best - key) & ((best - key) >> 63));
        }

        return best >> 32 < BitConverter.SingleToInt32Bits(float.PositiveInfinity) ? (int)best : -1;
    }

    /// <summary>Where a level's list is now, and where its next pass will write it.</summary>
    private readonly record struct Slice(int Start, int Count, int Home);
}
