using Lindisc.Covering.Sites;

namespace Lindisc.Tests.Covering.Sites;

public class LaneFilterTests
{
    [Theory]
    [InlineData(16)]
    [InlineData(48)]
    public void ByteLanesAgreeWithAPlainLoop(int stride) => Compare<byte>(stride);

    [Theory]
    [InlineData(8)]
    [InlineData(24)]
    public void WideLanesAgreeWithAPlainLoop(int stride) => Compare<ushort>(stride);

    private static unsafe void Compare<T>(int stride)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T> => ForSeeds(50, random =>
    {
        int count = random.Next(1, 200);
        int top = int.CreateChecked(T.MaxValue);
        T[] table = Table(1, count * stride, () => T.CreateChecked(random.Next(top + 1)))[0];
        T[] bounds = new T[4 * stride];
        for (int k = 0; k < bounds.Length; k++)
        {
            // The runs are least and greatest in turn. Each cuts off little, so that some sites pass in all rows.
            int cut = random.Next(top / stride);
            bool isLeast = k / stride % 2 == 0;
            bounds[k] = T.CreateChecked(isLeast ? cut : top - cut);
        }

        int[] list = [.. Enumerable.Range(0, count).Reverse()];
        int[] padded = [.. list, .. new int[Avx2LaneFilter.CopyWidth]];
        int[] kept = new int[padded.Length];
        int[] near = new int[count];
        fixed (T* sites = table, box = bounds)
        fixed (int* source = padded, first = kept, second = near)
        {
            (int keptCount, int nearCount) = LaneFilter<T>.Run(sites, stride, box, source, count, first, second);
            Assert.Equal(list.Where(site => Inside(site, 0)), kept[..keptCount]);
            Assert.Equal(list.Where(site => Inside(site, 2 * stride)), near[..nearCount]);
            Assert.Equal(Inside(list[0], 0) ? 1UL : 0, LaneFilter<T>.Scalar(sites, stride, box, source, 1).First);
        }

        bool Inside(int site, int at) =>
            Enumerable.Range(0, stride)
                .All(i => bounds[at + i] <= table[(site * stride) + i] && table[(site * stride) + i] <= bounds[at + stride + i]);
    });
}
