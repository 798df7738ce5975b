using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;
using Lindisc.Geometry.Balls;
using Lindisc.Geometry.Euclidean;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Covers;

namespace Lindisc.WorstCase.Euclidean;

/// <summary>One block's worst case in the Euclidean norm. All bounds here are on its square.</summary>
internal sealed class EuclideanBlock
{
    /// <summary>
    /// Two columns multiply a search by four or more, so all the searches of some columns cost a fraction of that of all.
    /// </summary>
    private const int ColumnStep = 2;

    /// <summary>
    /// With more, the sums are either too many to list, or so full of repeats that a search is no quicker than that of all.
    /// </summary>
    private const int MostLongColumns = 20;

    private readonly bool isLattice;

    /// <summary>False for some columns of a block, which are searched for its upper bound.</summary>
    private bool isWhole = true;

    /// <summary>The bracket that needs no search. An error is at least that in its worst row.</summary>
    public EuclideanBlock(Block block, bool isLattice, Deadline deadline)
    {
        Block = block;
        this.isLattice = isLattice;
        BoundedBlock cube = new(block, isLattice, deadline);
        Cube = cube;
        Hole = cube.RowHole.Weights();
        Lower = cube.RowHole.Depth * cube.RowHole.Depth;
        Upper = Rational.Min(RandomRoundingBound(block.Matrix, cube.Bounds.Basis.Rank), cube.Upper * cube.Upper * cube.RowCount);
    }

    public Block Block { get; }

    /// <summary>A w over the block's columns that is at least as deep as the lower bound says.</summary>
    public RationalVector Hole { get; private set; }

    public Rational Lower { get; private set; }

    public Rational Upper { get; private set; }

    /// <summary>Whether the search has left a bracket that no more time would close.</summary>
    public bool IsPastLimit { get; private set; }

    private BoundedBlock Cube { get; }

    /// <summary>Narrows the bracket until it is closed, past a limit, or out of time. It reports each change.</summary>
    public void Search(int threads, Deadline deadline, Action report)
    {
        if (Lower == Upper || deadline.Expired)
        {
            return;
        }

        IsPastLimit = !Cube.IsSearchable || (!isLattice && Cube.RowCount > Limits.BallDimensions);
        if (IsPastLimit)
        {
            return;
        }

        Rational scale = Cube.Scale * Cube.Scale;
        BestBall best = new(new BallBracket([], Lower * scale, Upper * scale), (lower, upper) =>
        {
            Lower = lower / scale;
            Upper = upper / scale;
            report();
        });
        try
        {
            if (isLattice)
            {
                LatticeCell.Search(Cube.GetLattice(deadline), best, deadline);
            }
            else
            {
                SearchSums(best, threads, deadline);
            }
        }
        catch (InsufficientMemoryException)
        {
            IsPastLimit = true;
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            // The bracket so far stands.
        }

        if (best.Answer.Centre is [_, ..] centre)
        {
            Hole = isLattice ? RationalVector.From(centre) : WeightsOf(centre);
        }
    }

    /// <summary>
    /// Some w with the same Aw has at most rank-many fractional entries. Rounding each at random, with its own mean, adds at most a quarter
    /// of its column's squared length to the mean squared error.
    /// </summary>
    private static Rational RandomRoundingBound(Matrix matrix, int rank)
    {
        Rational[] squaredLengths = new Rational[matrix.ColumnCount];
        for (int i = 0; i < matrix.RowCount; i++)
        {
            foreach ((int j, Rational entry) in matrix.NonZeroEntries(i))
            {
                squaredLengths[j] += entry * entry;
            }
        }

        return squaredLengths.OrderDescending().Take(rank).Aggregate((sum, squared) => sum + squared) / 4;
    }

    private static BigInteger SquaredDistance(BigInteger[] homogeneous, BigInteger[] site, Deadline deadline)
    {
        deadline.ThrowIfExpired();
        return Homogeneous.SquaredLength(Homogeneous.Subtract(homogeneous, site));
    }

    /// <summary>The zonotope is the hull of the subset sums, so this is their largest empty ball.</summary>
    private void SearchSums(BestBall best, int threads, Deadline deadline)
    {
        IntegerMatrix matrix = Cube.Integers;
        SubsetSums? sums = SubsetSums.List(matrix, Math.Min(Limits.ListedSites, Limits.ListedCoordinates / matrix.RowCount), deadline);
        if (sums is null)
        {
            IsPastLimit = true;
            return;
        }

        Site site = new(matrix.RowCount, sums.IsWide);
        BigInteger[][] points = new BigInteger[sums.Count][];
        for (int index = 0; index < points.Length; index++)
        {
            deadline.ThrowIfExpired();
            sums.Load(index, site);
            points[index] = [.. Enumerable.Range(0, matrix.RowCount).Select(site.Coordinate<BigInteger>)];
        }

        BigInteger[] centre = Homogeneous.Of(Seeds.Centre(matrix));
        best.Offer(centre, points.Min(point => SquaredDistance(centre, point, deadline)));
        BoundByLongColumns(best, threads, deadline.Within(deadline.Remaining / 2));
        EuclideanBall.Search(points, Cube.IsIndependent ? CornerSimplex : null, best, threads, deadline);
    }

    /// <summary>
    /// The search of all cells proves nothing from above until it ends. So first some of the longest columns are searched, more and more of
    /// them. Rounding those at their best and the others at random adds the squared errors, since the random one has a mean of zero.
    /// </summary>
    private void BoundByLongColumns(BestBall best, int threads, Deadline deadline)
    {
        IntegerMatrix matrix = Cube.Integers;
        int most = Math.Min(MostLongColumns, matrix.ColumnCount - ColumnStep);
        for (int count = ColumnStep * 2; count <= most && isWhole && !deadline.Expired; count += ColumnStep)
        {
            Matrix longest = Columns(matrix.ColumnsByNorm[..count]);
            int[] rows = [.. Enumerable.Range(0, longest.RowCount).Where(i => longest.NonZeroEntries(i).Any())];
            EuclideanBlock part = new(Block.Of(longest, rows), isLattice: false, deadline) { isWhole = false };
            part.Search(threads, deadline, report: () => { });
            best.Tighten(part.Upper + RandomRoundingBound(Columns(matrix.ColumnsByNorm[count..]), Cube.Bounds.Basis.Rank));
        }

        Matrix Columns(int[] chosen) =>
            Matrix.FromRows([.. Enumerable.Range(0, matrix.RowCount).Select(i => Array.ConvertAll(chosen, j => (Rational)matrix[i, j]))]);
    }

    /// <summary>
    /// Independent columns give no sum twice, so the bits of a sum's index are its x. Seen from that corner, the zonotope lies in the
    /// simplex whose edges are its own, made as many times longer as there are columns.
    /// </summary>
    private BigInteger[][] CornerSimplex(int index)
    {
        IntegerMatrix matrix = Cube.Integers;
        List<BigInteger[]> corners = [[.. new BigInteger[matrix.RowCount], 1]];
        for (int j = 0; j < matrix.ColumnCount; j++)
        {
            int stretch = ((index >> j) & 1) == 0 ? matrix.ColumnCount : -matrix.ColumnCount;
            corners.Add([.. matrix.Column(j).Select(entry => entry * stretch), 1]);
        }

        return [.. corners];
    }

    /// <summary>A w that gives a point of the zonotope: the innermost point of a cube around it.</summary>
    private RationalVector WeightsOf(Rational[] point)
    {
        Box cube = new(Array.ConvertAll(point, y => y - 1), Array.ConvertAll(point, y => y + 1));
        return new Zonotope(Cube.Integers).FindInnermost(cube, Deadline.Never).Weights;
    }
}
