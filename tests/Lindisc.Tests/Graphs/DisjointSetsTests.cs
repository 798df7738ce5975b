using Lindisc.Graphs;

namespace Lindisc.Tests.Graphs;

public class DisjointSetsTests
{
    [Theory]
    [InlineData(6, true)]
    [InlineData(7, false)]
    public void OnlyAnEvenCycleHasTwoSides(int length, bool isEven)
    {
        DisjointSets sets = new(length + 1);
        for (int k = 1; k < length; k++)
        {
            Assert.True(sets.TryRelate(k - 1, k, areOpposite: true));
        }

        Assert.Equal(isEven, sets.TryRelate(length - 1, 0, areOpposite: true));
        Assert.False(sets.Join(0, length / 2));
        Assert.True(sets.IsAlone(length));
    }
}
