using Lindisc.Covering.Regions;
using Lindisc.LinearPrograms;
using Lindisc.Matrices;

namespace Lindisc.Tests.LinearPrograms;

public class LocatorTests
{
    [Fact]
    public void TheExactProgramIsProvenOptimalByItsOwnDuals() => ForBoxes((rows, region, box) =>
    {
        Innermost found = region.FindInnermost(box, Deadline.Never);
        Assert.All(found.Weights, w => Assert.InRange(w, 0, 1));
        Assert.Equal(rows.Select(row => BruteForce.Dot(row, found.Weights)), found.Point);
        Assert.Equal(found.Margin, found.Point.Select((y, i) => Rational.Min(y - box.Lower[i], box.Upper[i] - y)).Min());
        if (found.Margin.Sign <= 0)
        {
            Rational[] direction = [.. found.Direction.Select(v => (Rational)v)];
            Rational nearest = BruteForce.Sum(direction.Select((v, i) => v * (v.Sign > 0 ? box.Lower[i] : box.Upper[i])));
            Assert.Contains(direction, v => v.Sign != 0);
            Assert.True(BruteForce.SubsetSums(rows).Max(site => BruteForce.Dot(site, direction)) <= nearest);
        }
    });

    [Fact]
    public void TheFloatingLocatorAgreesWithTheExactProgram() => ForBoxes((rows, region, box) =>
    {
        BoxLocator locator = region.CreateLocator();
        locator.Reset(0);
        for (int i = 0; i < rows.Length; i++)
        {
            double centre = region.Approximate((box.Lower[i] + box.Upper[i]) / 2);
            double halfWidth = region.Approximate((box.Upper[i] - box.Lower[i]) / 2);
            locator.SetRange(level: 0, i, centre, halfWidth);
        }

        double gauge = locator.Locate(0, new double[rows.Length]);
        Assert.Equal(region.FindInnermost(box, Deadline.Never).Margin.Sign > 0, gauge < 1 - BoxLocator.Tie);
    });

    [Fact]
    public void SmallWholeRatiosAreRecoveredFromNoisyDuals()
    {
        long[] whole = new long[5];
        Assert.True(Multipliers.Recover([.. new[] { 35, -21, 0, 15, 104 }.Select(v => (v * 0.0137) + 1e-15)], 30, whole));
        Assert.Equal([35, -21, 0, 15, 104], whole);
        Assert.False(Multipliers.Round([0, 0, 0, 0, 0], 30, whole));
        Assert.False(Multipliers.Round([1, double.NaN, 0, 0, 0], 30, whole));
    }

    private static void ForBoxes(Action<Rational[][], Region, Box> property) => ForSeeds(400, random =>
    {
        Rational[][] rows = Integers(random, random.Next(1, 7), random.Next(1, 7), -3, 3);

        // A region has no constant coordinate.
        foreach (Rational[] row in rows)
        {
            row[0] = 1;
        }

        Zonotope region = new(IntegerMatrix.From(Matrix.FromRows(rows)));
        Rational[] lower = [.. rows.Select(_ => new Rational(random.Next(-9, 4), 3))];
        property(rows, region, new Box(lower, [.. lower.Select(edge => edge + new Rational(random.Next(1, 12), 3))]));
    });
}
