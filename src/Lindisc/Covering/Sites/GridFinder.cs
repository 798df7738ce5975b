using System.Diagnostics;
using Lindisc.Covering.Regions;

namespace Lindisc.Covering.Sites;

/// <summary>Finds full blocks of the grid, and the site nearest to an aim within a window. It works in lattice indices.</summary>
internal sealed class GridFinder(SumGrid grid, int bits) : SiteFinder
{
    /// <summary>Faces often lie exactly on lattice values, so an index this close to a whole number counts as that number.</summary>
    private const double Noise = 1e-7;

    private readonly int m = grid.Sizes.Length;

    /// <summary>For each row, the lattice steps in one floating-point unit.</summary>
    private readonly double[] scales = [.. grid.Steps.Select(step => Math.ScaleB(1, bits) / step)];

    // The window: the indices under study in each row, both ends included.
    private readonly long[] least = new long[grid.Sizes.Length];
    private readonly long[] greatest = new long[grid.Sizes.Length];

    private readonly double[] aim = new double[grid.Sizes.Length];
    private double radius;

    // The nearest site so far, and its squared distance from the aim.
    private long bestCell;
    private double bestCost;

    public override void Reset(double radius, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) => this.radius = radius;

    public override void Fork(int level)
    {
        // The grid is its own index.
    }

    public override Proposal Propose(
        int level, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> point, Site site)
    {
        if (TrySpanBox(lower, upper, point) && grid.IsFull(least, greatest))
        {
            for (int i = 0; i < m; i++)
            {
                site.Narrow[i] = grid.Coordinate(i, least[i]);
                site.Opposite[i] = grid.Coordinate(i, greatest[i]);
            }

            return Proposal.Block;
        }

        for (int i = 0; i < m; i++)
        {
            least[i] = CeilingIndex(i, point[i] - radius);
            greatest[i] = FloorIndex(i, point[i] + radius);
            aim[i] = Index(i, Aim(lower[i], upper[i], point[i], radius));
        }

        return SearchWindow(site, deadline: null) ? Proposal.Cube : Proposal.None;
    }

    /// <summary>Decides exactly whether a box holds a site, and writes the one nearest to the target.</summary>
    public bool FindNearest(IntegerBox box, ReadOnlySpan<double> target, Site site, Deadline deadline)
    {
        for (int i = 0; i < m; i++)
        {
            // An index far outside the grid is saturated, so it is cut down before 1 is added.
            least[i] = Math.Min(grid.Sizes[i], grid.IndexAtOrBelow(i, box.Least[i] - 1)) + 1;
            greatest[i] = grid.IndexAtOrBelow(i, box.Greatest[i]);
            aim[i] = Index(i, target[i]);
        }

        return SearchWindow(site, deadline);
    }

    private double Index(int row, double coordinate) => (coordinate * scales[row]) - (grid.Origin[row] / grid.Steps[row]);

    private long FloorIndex(int row, double coordinate) => (long)Math.Floor(Index(row, coordinate) + Noise);

    private long CeilingIndex(int row, double coordinate) => (long)Math.Ceiling(Index(row, coordinate) - Noise);

    /// <summary>Sets the window to the fewest lattice values whose cubes span the box. False if that leaves the grid.</summary>
    private bool TrySpanBox(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> point)
    {
        bool fits = true;
        for (int i = 0; i < m; i++)
        {
            least[i] = FloorIndex(i, lower[i] + radius);
            greatest[i] = CeilingIndex(i, upper[i] - radius);
            if (least[i] > greatest[i])
            {
                // Any one value between the two spans this row.
                long nearest = Math.Clamp((long)Math.Round(Index(i, point[i])), greatest[i], least[i]);
                least[i] = nearest;
                greatest[i] = nearest;
            }

            fits &= least[i] >= 0 && greatest[i] < grid.Sizes[i];
        }

        return fits;
    }

    /// <summary>Writes the site in the window that is nearest to the aim, if there is one.</summary>
    private bool SearchWindow(Site site, Deadline? deadline)
    {
        for (int i = 0; i < m; i++)
        {
            least[i] = Math.Max(least[i], 0);
            greatest[i] = Math.Min(greatest[i], grid.Sizes[i] - 1);
            if (least[i] > greatest[i])
            {
                return false;
            }
        }

        bestCell = SumGrid.NoCell;
        bestCost = double.PositiveInfinity;
        SearchRow(row: 0, cell: 0, cost: 0, deadline);
        if (bestCell == SumGrid.NoCell)
        {
            return false;
        }

        for (int i = 0; i < m; i++)
        {
            long index = bestCell / grid.Strides[i] % grid.Sizes[i];
            Debug.Assert(least[i] <= index && index <= greatest[i], "The site lies in the window.");
            site.Narrow[i] = grid.Coordinate(i, index);
        }

        return true;
    }

    /// <summary>
    /// Goes outward from the aim in a row, and stops where the squared distance cannot beat the best. The cell and the cost are
    /// the parts that the earlier rows have fixed.
    /// </summary>
    private void SearchRow(int row, long cell, double cost, Deadline? deadline)
    {
        if (row == m - 1)
        {
            ScanLastRow(cell, cost);
            return;
        }

        deadline?.ThrowIfExpired();
        long above = Math.Clamp((long)Math.Ceiling(aim[row]), least[row], greatest[row] + 1);
        long below = above - 1;
        while (below >= least[row] || above <= greatest[row])
        {
            long index;
            if (below < least[row] || (above <= greatest[row] && above - aim[row] <= aim[row] - below))
            {
                index = above;
                above++;
            }
            else
            {
                index = below;
                below--;
            }

            double total = cost + Cost(row, index);
            if (bestCell != SumGrid.NoCell && total >= bestCost)
            {
                return;
            }

            SearchRow(row + 1, cell + (index * grid.Strides[row]), total, deadline);
        }
    }

    /// <summary>The last row's cells are neighbouring bits. It goes upward through their sites, as far as the first past the aim.</summary>
    private void ScanLastRow(long cell, double cost)
    {
        int row = m - 1;
        long last = cell + greatest[row];
        long next = grid.Next(cell + least[row], last, isSite: true);
        while (next != SumGrid.NoCell)
        {
            long index = next - cell;
            double total = cost + Cost(row, index);
            if (bestCell == SumGrid.NoCell || total < bestCost)
            {
                bestCell = next;
                bestCost = total;
            }

            if (index >= aim[row])
            {
                return;
            }

            next = grid.Next(next + 1, last, isSite: true);
        }
    }

    private double Cost(int row, long index) => (index - aim[row]) * (index - aim[row]) * grid.Steps[row] * grid.Steps[row];
}
