using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Lindisc.Covering.Sites;

/// <summary>
/// The site test. A site is a run of narrow unsigned lanes, one for each row, so that one instruction compares up to
/// sixteen coordinates. Each pass tests two boxes.
/// </summary>
internal static unsafe class LaneFilter<TLane>
    where TLane : unmanaged, IBinaryInteger<TLane>
{
    /// <summary>
    /// Copies the listed sites that lie in the first box to <paramref name="kept"/>, which may be the list itself, and those
    /// in the second box to <paramref name="near"/>. The bounds are four runs: least and greatest of each box.
    /// </summary>
    public static (int Kept, int Near) Run(TLane* table, int stride, TLane* bounds, int* list, int count, int* kept, int* near)
    {
        // Testing and copying are separate loops: a load would wait for every store whose address hangs on a test.
        int* nextKept = kept, nextNear = near;
        for (; count > 0; count -= 64, list += 64)
        {
            int batch = Math.Min(count, 64);
            (ulong inFirst, ulong inSecond) =
                !Vector128.IsHardwareAccelerated ? Scalar(table, stride, bounds, list, batch)
                : stride == Vector128<TLane>.Count ? OneVector(table, bounds, list, batch)
                : Vectors(table, stride, bounds, list, batch);
            for (; inSecond != 0; inSecond &= inSecond - 1)
            {
                *nextNear++ = list[BitOperations.TrailingZeroCount(inSecond)];
            }

            for (; inFirst != 0; inFirst &= inFirst - 1)
            {
                *nextKept++ = list[BitOperations.TrailingZeroCount(inFirst)];
            }
        }

        return ((int)(nextKept - kept), (int)(nextNear - near));
    }

    /// <summary>For up to 64 sites, a bit each for lying in the first box and in the second.</summary>
    public static (ulong First, ulong Second) Scalar(TLane* table, int stride, TLane* bounds, int* list, int count)
    {
        ulong first = 0, second = 0;
        for (int k = count - 1; k >= 0; k--)
        {
            TLane* site = table + ((nint)list[k] * stride);
            first = (2 * first) + One(Inside(site, bounds));
            second = (2 * second) + One(Inside(site, bounds + (2 * stride)));
        }

        return (first, second);

        bool Inside(TLane* site, TLane* box)
        {
            int i = 0;
            while (i < stride && site[i] >= box[i] && site[i] <= box[stride + i])
            {
                i++;
            }

            return i == stride;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong First, ulong Second) OneVector(TLane* table, TLane* bounds, int* list, int count)
    {
        Vector128<TLane>* sites = (Vector128<TLane>*)table, box = (Vector128<TLane>*)bounds;
        (Vector128<TLane> least, Vector128<TLane> greatest) = (box[0], box[1]);
        (Vector128<TLane> nearLeast, Vector128<TLane> nearGreatest) = (box[2], box[3]);
        ulong first = 0, second = 0;
        for (int* next = list + count - 1; next >= list; next--)
        {
            Vector128<TLane> site = sites[(uint)*next];
            first = (2 * first) + One(Outside(site, least, greatest) == Vector128<TLane>.Zero);
            second = (2 * second) + One(Outside(site, nearLeast, nearGreatest) == Vector128<TLane>.Zero);
        }

        return (first, second);
    }

    private static (ulong First, ulong Second) Vectors(TLane* table, nint stride, TLane* bounds, int* list, int count)
    {
        ulong first = 0, second = 0;
        for (int* next = list + count - 1; next >= list; next--)
        {
            Vector128<TLane> outside = default, far = default;
            for (TLane* run = table + (*next * stride), box = bounds; box < bounds + stride; box += Vector128<TLane>.Count)
            {
                Vector128<TLane> site = Vector128.Load(run);
                outside |= Outside(site, Vector128.Load(box), Vector128.Load(box + stride));
                far |= Outside(site, Vector128.Load(box + (2 * stride)), Vector128.Load(box + (3 * stride)));
                run += Vector128<TLane>.Count;
            }

            first = (2 * first) + One(outside == Vector128<TLane>.Zero);
            second = (2 * second) + One(far == Vector128<TLane>.Zero);
        }

        return (first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<TLane> Outside(Vector128<TLane> site, Vector128<TLane> least, Vector128<TLane> greatest) =>
        Vector128.SubtractSaturate(least, site) | Vector128.SubtractSaturate(site, greatest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong One(bool condition) => Unsafe.BitCast<bool, byte>(condition);
}
