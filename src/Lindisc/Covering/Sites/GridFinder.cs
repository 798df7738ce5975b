namespace Lindisc.Covering.Sites;

/// <summary>Finds full blocks of the grid, and the site nearest to an aim within a window. It works in lattice indices.</summary>
internal sealed class GridFinder(SumGrid grid, int bits) : SiteFinder
{
    private const double Noise = 1e-7;

    private readonly int m = grid.Sizes.Length;
    private readonly double[] scales = [.. grid.Steps.Select(step => Math.ScaleB(1, bits) / step)];
    private readonly long[] least = new long[grid.Sizes.Length], greatest = new long[grid.Sizes.Length];
    private readonly double[] aim = new double[grid.Sizes.Length];
    private double radius, bestCost;
    private long bestCell;

    public override void Reset(double radius, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) => this.radius = radius;

    public override void Fork(int level)
    {
        // The grid is its own index.
    }

    public override Proposal Propose(
        int level, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> point, Site site)
    {
        bool fits = true;
        for (int i = 0; i < m; i++)
        {
            // The fewest lattice values whose cubes span the box in this row.
            (least[i], greatest[i]) =
                ((long)Math.Floor(Index(i, lower[i] + radius) + Noise), (long)Math.Ceiling(Index(i, upper[i] - radius) - Noise));
            if (least[i] > greatest[i])
            {
                least[i] = greatest[i] = Math.Clamp((long)Math.Round(Index(i, point[i])), greatest[i], least[i]);
            }

            fits &= least[i] >= 0 && greatest[i] < grid.Sizes[i];
        }

        if (fits && grid.IsFull(least, greatest))
        {
            Coordinates(least, site.Narrow);
            Coordinates(greatest, site.Opposite);
            return Proposal.Block;
        }

        for (int i = 0; i < m; i++)
        {
            least[i] = (long)Math.Ceiling(Index(i, point[i] - radius) - Noise);
            greatest[i] = (long)Math.Floor(Index(i, point[i] + radius) + Noise);
            aim[i] = Index(i, Aim(lower[i], upper[i], point[i], radius));
        }

        return Search(site, null) ? Proposal.Cube : Proposal.None;
    }

    /// <summary>Decides exactly whether a box holds a site.</summary>
    public bool Nearest(IntegerBox box, ReadOnlySpan<double> target, Site site, Deadline deadline)
    {
        for (int i = 0; i < m; i++)
        {
            least[i] = Math.Min(grid.Sizes[i], grid.IndexAtOrBelow(i, box.Least[i] - 1)) + 1;
            (greatest[i], aim[i]) = (grid.IndexAtOrBelow(i, box.Greatest[i]), Index(i, target[i]));
        }

        return Search(site, deadline);
    }

    private double Index(int row, double coordinate) => (coordinate * scales[row]) - (grid.Origin[row] / grid.Steps[row]);

    private void Coordinates(long[] indices, long[] coordinates)
    {
        for (int i = 0; i < m; i++)
        {
            coordinates[i] = grid.Origin[i] + (indices[i] * grid.Steps[i]);
        }
    }

    private bool Search(Site site, Deadline? deadline)
    {
        for (int i = 0; i < m; i++)
        {
            (least[i], greatest[i]) = (Math.Max(least[i], 0), Math.Min(greatest[i], grid.Sizes[i] - 1));
            if (least[i] > greatest[i])
            {
                return false;
            }
        }

        (bestCost, bestCell) = (double.PositiveInfinity, -1);
        Search(0, 0, 0, deadline);
        for (int i = 0; i < m; i++)
        {
            site.Narrow[i] = grid.Origin[i] + (bestCell / grid.Strides[i] % grid.Sizes[i] * grid.Steps[i]);
        }

        return bestCell >= 0;
    }

    /// <summary>Goes outward from the aim in each row, and stops where the squared distance cannot beat the best.</summary>
    private void Search(int row, long cell, double cost, Deadline? deadline)
    {
        if (row == m - 1)
        {
            for (long next = cell + least[row]; (next = grid.Next(next, cell + greatest[row], isSite: true)) >= 0; next++)
            {
                double total = cost + Cost(row, next - cell);
                (bestCost, bestCell) = bestCell < 0 || total < bestCost ? (total, next) : (bestCost, bestCell);
                if (next - cell >= aim[row])
                {
                    break;
                }
            }

            return;
        }

        deadline?.ThrowIfExpired();
        long above = Math.Clamp((long)Math.Ceiling(aim[row]), least[row], greatest[row] + 1), below = above - 1;
        while (below >= least[row] || above <= greatest[row])
        {
            long k = below < least[row] || (above <= greatest[row] && above - aim[row] <= aim[row] - below) ? above++ : below--;
            if (bestCell >= 0 && cost + Cost(row, k) >= bestCost)
            {
                return;
            }

            Search(row + 1, cell + (k * grid.Strides[row]), cost + Cost(row, k), deadline);
        }
    }

    private double Cost(int row, long index) => (index - aim[row]) * (index - aim[row]) * grid.Steps[row] * grid.Steps[row];
}
