using Lindisc.Geometry.EvenPoints;

namespace Lindisc.Tests.Geometry;

public class EvenPointsTests
{
    private static readonly RoundingOptions Brief = new() { Effort = 0.02 };

    [Fact]
    public void ASubsetsErrorsAreThoseOfBruteForce() => ForSeeds(150, random =>
    {
        Rational[][] population = Integers(random, random.Next(1, 16), random.Next(1, 4), -2, random.Next(-1, 2));
        int count = random.Next(1, population.Length + 1);
        EvenPointsResult result = EvenPoints.Choose(Matrix.FromRows(population), count, Brief, Token);
        Assert.Equal(count, result.Rows.Distinct().Count());
        Assert.True(result.IsExact && result.IsAllBoxesExact);
        Assert.Equal(SubsetError(population, result.Rows, anchored: true), result.Discrepancy);
        Assert.Equal(SubsetError(population, result.Rows, anchored: false), result.AllBoxes);
    });

    [Fact]
    public void ACoarseGridBracketsTheError() => ForSeeds(100, random =>
    {
        Rational[][] population = Integers(random, 30, random.Next(1, 4), 0, 6);
        int[] rows = [.. Enumerable.Range(0, random.Next(1, 30))];
        Cloud ranks = Cloud.RanksOf(Matrix.FromRows(population), 1);
        ErrorBracket error = BoxMeasure.Anchored(ranks.Select(rows), Target.Population(ranks), random.Next(1, 100), Deadline.Never);
        Assert.InRange(SubsetError(population, rows, anchored: true), error.Lower, error.Upper);
    });

    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 1)]
    [InlineData(9, 2)]
    [InlineData(4, 3)]
    [InlineData(2, 7)]
    public void TheCubesErrorsAreThoseOfBruteForce(int count, int dimension)
    {
        EvenPointsResult result = EvenPoints.InUnitCube(count, dimension, Brief, Token);
        Rational[][] points =
            [.. Enumerable.Range(0, count).Select(k => Enumerable.Range(0, dimension).Select(a => result.Points[k, a]).ToArray())];
        Assert.True(result.IsExact);
        Assert.Equal(CubeError(points, anchored: true), result.Discrepancy);
        if (dimension <= 3)
        {
            Assert.Equal(CubeError(points, anchored: false), result.AllBoxes);
        }
    }

    [Fact]
    public void CoordinatesThatDoublesConfuseAreRankedExactly()
    {
        Rational tiny = Rational.Parse("1e-40");
        Assert.Equal([3, 1, 0, 1], Cloud.RanksOf(Matrix.FromRows([1 + tiny], [1], [1 - tiny], [1]), 1).Axes[0]);
    }

    [Fact]
    public void TheSearchBeatsChanceOnAnyNumberOfThreads()
    {
        Rational[][] population = Integers(new Random(1), 2000, 2, 0, 10_000);
        Matrix matrix = Matrix.FromRows(population);
        EvenPointsResult result = EvenPoints.Choose(matrix, 100, Brief with { Threads = 1 }, Token);
        Assert.Equal(result.Rows, EvenPoints.Choose(matrix, 100, Brief with { Threads = 3 }, Token).Rows);
        Cloud ranks = Cloud.RanksOf(matrix, 1);
        Assert.True(3 * result.Discrepancy < BoxMeasure.Quick(ranks.Select([.. Enumerable.Range(0, 100)]), Target.Population(ranks)).Lower);
    }

    [Fact]
    public void AStoppedSearchStillAnswersTruly()
    {
        Rational[][] population = Integers(new Random(2), 50, 2, 0, 9);
        EvenPointsResult result = EvenPoints.Choose(Matrix.FromRows(population), 12, null, new CancellationToken(true));
        Assert.Equal(12, result.Rows.Distinct().Count());
        Assert.InRange(SubsetError(population, result.Rows, anchored: true), result.DiscrepancyLower, result.Discrepancy);
        Assert.True(SubsetError(population, result.Rows, anchored: false) <= result.AllBoxes);
    }

    [Fact]
    public void TheCommandWritesExactDecimalsAndRefusesBadCounts()
    {
        Assert.Equal("0.125\n0.375\n0.625\n0.875", string.Join('\n', Shell.Run("points", "--dim", "1", "--count", "4", "--output", "-")
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Order()));
        Assert.Equal("0", Shell.Run("points", "--from", Example("trees.csv"), "--count", "40", "--json")["discrepancy"]);
        Assert.Contains("only 40 points", Shell.Run("points", "--from", Example("trees.csv"), "--count", "41").Errors);
        Assert.Contains("either --from", Shell.Run("points", "--count", "4").Errors);
    }

    private static Rational SubsetError(Rational[][] population, IReadOnlyList<int> rows, bool anchored) =>
        Boxes(population, [], anchored).Max(box => Rational.Abs(rows.Count(row => Holds(box, population[row]))
            - new Rational(rows.Count * population.Count(point => Holds(box, point)), population.Length)));

    private static Rational CubeError(Rational[][] points, bool anchored) => Boxes(points, [0, 1], anchored).Max(box =>
    {
        Rational share = box.Aggregate((Rational)points.Length, (volume, side) => volume * (side.High - side.Low));
        int inside = points.Count(point => box.Zip(point).All(pair => pair.First.Low < pair.Second && pair.Second < pair.First.High));
        return Rational.Max(points.Count(point => Holds(box, point)) - share, share - inside);
    });

    private static bool Holds((Rational Low, Rational High)[] box, Rational[] point) =>
        box.Zip(point).All(pair => pair.First.Low <= pair.Second && pair.Second <= pair.First.High);

    private static IEnumerable<(Rational Low, Rational High)[]> Boxes(Rational[][] points, Rational[] ends, bool anchored)
    {
        IEnumerable<(Rational, Rational)[]> boxes = [[]];
        for (int axis = 0; axis < points[0].Length; axis++)
        {
            Rational[] values = [.. points.Select(point => point[axis]).Concat(ends).Distinct().Order()];
            boxes = from box in boxes
                    from low in anchored ? values[..1] : values
                    from high in values
                    where low <= high
                    select box.Append((low, high)).ToArray();
        }

        return boxes;
    }
}
