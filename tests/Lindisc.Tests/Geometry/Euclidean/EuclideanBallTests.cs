using Lindisc.Geometry.Balls;
using Lindisc.Geometry.Euclidean;

namespace Lindisc.Tests.Geometry.Euclidean;

public class EuclideanBallTests
{
    private static readonly BigInteger Huge = BigInteger.Pow(10, 30) + 7;

    [Theory]
    [InlineData(1, 9, 60)]
    [InlineData(2, 8, 150)]
    [InlineData(3, 7, 60)]
    [InlineData(4, 6, 30)]
    public void TheBallIsThatOfTheBruteForce(int dimension, int mostPoints, int cases) => ForSeeds(cases, random =>
    {
        BigInteger[][] points = Awkward(random, dimension, random.Next(1, mostPoints + 1));
        BallBracket answer = Solve(points, random.Next(1, 4));
        Assert.Equal(LargestByBruteForce(Exact(points)), answer.Lower);
        Assert.True(InHull(Exact(points), answer.Centre));
    });

    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 300)]
    [InlineData(3, 80)]
    [InlineData(4, 20)]
    public void MovingScalingAndReorderingChangeOnlyTheScale(int dimension, int count) => ForSeeds(16, random =>
    {
        BigInteger[][] points = Awkward(random, dimension, count);
        BigInteger factor = BigInteger.Pow(-Huge, random.Next(2));
        BigInteger shift = Huge * random.Next();
        BigInteger[][] moved = [.. points.Select(point => point.Reverse().Select((x, i) => (x * factor) + (shift * i)).ToArray())];
        random.Shuffle(moved);
        Assert.Equal(Solve(points, 1).Lower * factor * factor, Solve(moved, 3).Lower);
    });

    // Six more coordinates that are all zero leave every cell to the exact search.
    [Theory]
    [InlineData(2, 400)]
    [InlineData(3, 120)]
    public void TheFilterDismissesNoBetterCell(int dimension, int count) => ForSeeds(24, random =>
    {
        BigInteger[][] points = Awkward(random, dimension, count);
        BigInteger[][] padded = [.. points.Select(point => (BigInteger[])[.. point, .. new BigInteger[CellFilter.MostDimensions + 1]])];
        Assert.Equal(Solve(padded, 1).Lower, Solve(points, 1).Lower);
    });

    [Theory]
    [InlineData(2, 30)]
    [InlineData(3, 7)]
    [InlineData(5, 3)]
    public void AGridHasHalfItsDiagonalUntilAnInnerPointGoes(int dimension, int side)
    {
        BigInteger[][] grid = [.. Enumerable.Range(0, (int)BigInteger.Pow(side, dimension))
            .Select(k => Enumerable.Range(0, dimension).Select(i => k / BigInteger.Pow(side, i) % side).ToArray())];
        Assert.Equal(new Rational(dimension, 4), Solve(grid, 2).Lower);
        if (dimension < 4)
        {
            Assert.Equal(1, Solve([.. grid.Where(point => point.Any(x => x != 2))], 2).Lower);
        }
    }

    [Fact]
    public void CoordinatesMayLieBeyondTheRangeOfDoubles() => ForSeeds(5, random =>
    {
        BigInteger factor = BigInteger.Pow(10, 400);
        BigInteger[][] points = Awkward(random, 2, 12);
        BigInteger[][] scaled = [.. points.Select(point => point.Select(x => x * factor).ToArray())];
        Assert.Equal(Solve(points, 1).Lower * factor * factor, Solve(scaled, 1).Lower);
    });

    [Fact]
    public void AnExpiredDeadlineLeavesATrueBracket() => ForSeeds(60, random =>
    {
        BigInteger[][] points = Awkward(random, random.Next(1, 4), 8);
        Rational truth = Solve(points, 1).Lower;
        Deadline deadline = Deadline.Never;
        int reportsLeft = random.Next(3);
        if (reportsLeft == 0)
        {
            deadline.Stop();
        }

        BallBracket answer = EuclideanBall.Find(points, random.Next(1, 3), deadline, (lower, upper) =>
        {
            Assert.InRange(truth, lower, upper);
            reportsLeft--;
            if (reportsLeft == 0)
            {
                deadline.Stop();
            }
        });
        Assert.InRange(truth, answer.Lower, answer.Upper);
        Assert.Equal(Clearance(Exact(points), answer.Centre), answer.Lower);
        Assert.True(InHull(Exact(points), answer.Centre));
    });

    private static BallBracket Solve(BigInteger[][] points, int threads)
    {
        BallBracket answer = EuclideanBall.Find(points, threads, new(null, Token), null);
        Assert.Equal(answer.Lower, answer.Upper);
        Assert.Equal(Clearance(Exact(points), answer.Centre), answer.Lower);
        return answer;
    }

    /// <summary>Points in general position, on a grid, on a sphere, in a flat or in clusters; then perhaps only nearly so.</summary>
    private static BigInteger[][] Awkward(Random random, int dimension, int count)
    {
        int kind = random.Next(6);
        int side = 2 + (int)Math.Pow(count, 1.0 / dimension);
        int[][] basis = Table(random.Next(1, Math.Max(2, dimension)), dimension, () => random.Next(-3, 4));
        int[] radial = Draw(dimension, 4);
        int[][] points = [.. Enumerable.Range(0, count).Select(_ => kind switch
        {
            0 => Draw(dimension, 1_000_000_000),
            1 => [.. radial.Select(_ => random.Next(side))],
            2 => [.. radial.OrderBy(_ => random.Next()).Select(x => random.Next(2) == 0 ? x : -x)],
            3 => InFlat(Draw(basis.Length, count)),
            4 => Draw(dimension, 1),
            _ => Draw(dimension, 20),
        })];
        bool blurred = kind == 4 || random.Next(3) == 0;
        return [.. points
            .Select(point => point.Select(x => blurred ? (x * Huge) + random.Next(-2, 3) : x).ToArray())
            .DistinctBy(point => string.Join(' ', point))];

        int[] Draw(int length, int most) => Table(1, length, () => random.Next(-most, most + 1))[0];

        int[] InFlat(int[] weights) => [.. radial.Select((x, i) => x + weights.Select((w, k) => w * basis[k][i]).Sum())];
    }

    /// <summary>The centre lies within a simplex of k sites and is equally far from k sites. Every such pair is tried.</summary>
    private static Rational LargestByBruteForce(Rational[][] sites)
    {
        Rational best = 0;
        for (int k = 2; k <= sites[0].Length + 1; k++)
        {
            foreach (Rational[][] touching in BruteForce.Choose(sites, k))
            {
                Rational[][] normals = Edges(touching);
                Rational[] levels = [.. normals.Select(edge => BruteForce.Dot(edge, touching[0]) + (BruteForce.Dot(edge, edge) / 2))];
                foreach (Rational[][] simplex in BruteForce.Choose(sites, k))
                {
                    if (Meet(simplex, normals, levels) is { } centre)
                    {
                        best = Rational.Max(best, Clearance(sites, centre));
                    }
                }
            }
        }

        return best;
    }

    private static bool InHull(Rational[][] sites, Rational[] point) => Enumerable.Range(1, point.Length + 1)
        .SelectMany(k => BruteForce.Choose(sites, k))
        .Select(simplex => Meet(simplex, Edges(simplex), [.. Edges(simplex).Select(edge => BruteForce.Dot(edge, point))]))
        .Any(projection => projection?.SequenceEqual(point) == true);

    /// <summary>The point of the simplex with normal · x = level for each normal, by Cramer's rule, if there is just one.</summary>
    private static Rational[] Meet(Rational[][] simplex, Rational[][] normals, Rational[] levels)
    {
        Rational[][] columns =
            [.. simplex.Select(site => normals.Select((normal, j) => BruteForce.Dot(normal, site) - levels[j]).ToArray())];
        Rational[] weights =
            [.. simplex.Select((_, k) => BruteForce.Determinant([.. columns[..k], .. columns[(k + 1)..]]) * (1 - (k % 2 * 2)))];
        Rational total = BruteForce.Sum(weights);
        return total.Sign == 0 || weights.Any(weight => weight.Sign == -total.Sign)
            ? null
            : [.. simplex[0].Select((_, i) => BruteForce.Dot(weights, simplex.Select(site => site[i])) / total)];
    }

    private static Rational[][] Edges(Rational[][] simplex) =>
        [.. simplex[1..].Select(site => site.Zip(simplex[0], (x, y) => x - y).ToArray())];

    private static Rational Clearance(Rational[][] sites, Rational[] centre) =>
        sites.Min(site => BruteForce.Sum(site.Zip(centre, (x, y) => (x - y) * (x - y))));

    private static Rational[][] Exact(BigInteger[][] points) => [.. points.Select(point => point.Select(x => (Rational)x).ToArray())];
}
