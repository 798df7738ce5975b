using Lindisc.Numbers;

namespace Lindisc.Geometry.EvenPoints;

/// <summary>Halves the points along the axes in turn until each part is due one point, and draws that.</summary>
internal static class Strata
{
    public static int[] Draw(Cloud cloud, int count, RandomSource random)
    {
        int[] order = [.. Enumerable.Range(0, cloud.Count)], drawn = new int[count];
        long[] keys = new long[cloud.Count];
        Split(0, count, 0);
        return drawn;

        int Edge(int stratum) => (int)((long)stratum * cloud.Count / count);

        void Split(int first, int end, int axis)
        {
            Span<int> part = order.AsSpan(Edge(first)..Edge(end));
            if (end - first == 1 && cloud.Dimension > 1)
            {
                drawn[first] = part[random.Next(part.Length)];
                return;
            }

            // Ties fall by the next axis, so that a constant axis still gives a useful cut.
            int[] along = cloud.Axes[axis], then = cloud.Axes[(axis + 1) % cloud.Dimension];
            for (int k = 0; k < part.Length; k++)
            {
                keys[k] = ((long)along[part[k]] << 32) + then[part[k]];
            }

            keys.AsSpan(0, part.Length).Sort(part);
            if (cloud.Dimension == 1)
            {
                // On a line, the parts' medians are best.
                drawn = [.. Enumerable.Range(0, count).Select(k => order[((2L * k) + 1) * cloud.Count / (2L * count)])];
                return;
            }

            Split(first, (first + end) / 2, (axis + 1) % cloud.Dimension);
            Split((first + end) / 2, end, (axis + 1) % cloud.Dimension);
        }
    }
}
