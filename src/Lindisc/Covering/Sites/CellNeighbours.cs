using Lindisc.Lattices;
using Lindisc.LinearPrograms;
using Lindisc.Numbers;

namespace Lindisc.Covering.Sites;

/// <summary>
/// Lists the x for which Bx lies within a distance of the cell B[0,1]ⁿ, as far as floating point can tell. Such an x has a z between x − 1
/// and x with Bz in the cube of that radius around zero. The entries are fixed from the last, and a linear program gives each its values.
/// </summary>
internal sealed class CellNeighbours
{
    /// <summary>A program takes about as long as reading the clock many times.</summary>
    private const int SitesBetweenPolls = 1024;

    private readonly int dimension;
    private readonly int rank;
    private readonly int most;
    private readonly Deadline deadline;
    private readonly ExchangeSimplex locator;
    private readonly double[] answer;
    private readonly int[] x;
    private readonly List<int> found = [];

    private CellNeighbours(Lattice lattice, int most, Deadline deadline)
    {
        dimension = lattice.Dimension;
        rank = lattice.Rank;
        this.most = most;
        this.deadline = deadline;
        locator = new ExchangeSimplex(lattice.Basis.Approximate);
        answer = new double[dimension + rank];
        x = new int[rank];
    }

    private int Count => found.Count / rank;

    /// <summary>The x of point after point, or null if there are more than so many.</summary>
    public static int[]? List(Lattice lattice, Rational distance, int most, Deadline deadline)
    {
        Rational[] reaches = [.. Enumerable.Range(0, lattice.Rank).Select(j => distance * lattice.Slope(j))];
        if (Math.ScaleB(1, lattice.Rank) > most || Array.Exists(reaches, reach => reach > most))
        {
            return null;
        }

        CellNeighbours list = new(lattice, most, deadline);
        double radius = Doubles.Quotient(distance.Numerator, distance.Denominator << lattice.Basis.SumBits);
        list.Start(radius, reaches);
        return list.TryExtend(level: 0, near: 0) ? [.. list.found] : null;
    }

    private void Start(double radius, Rational[] reaches)
    {
        locator.Reset(level: 0);
        for (int i = 0; i < dimension; i++)
        {
            locator.SetRange(level: 0, i, centre: 0, radius);
        }

        for (int j = 0; j < rank; j++)
        {
            locator.SetRange(level: 0, dimension + j, centre: 0, reaches[j].ToDouble() + 1);
        }
    }

    /// <summary>Lists all points that have the entries fixed so far. The next one's values form a run, with one near a given z.</summary>
    private bool TryExtend(int level, double near)
    {
        if (level == rank)
        {
            found.AddRange(x);
            if (Count % SitesBetweenPolls == 0)
            {
                deadline.ThrowIfExpired();
            }

            return Count <= most;
        }

        int start = (int)Math.Ceiling(near);
        return TryRun(level, start, step: 1) && TryRun(level, start - 1, step: -1);
    }

    private bool TryRun(int level, int start, int step)
    {
        int column = rank - 1 - level;
        for (int value = start; Math.Abs(value) <= most; value += step)
        {
            locator.Fork(level);
            locator.SetRange(level + 1, dimension + column, centre: value - 0.5, halfWidth: 0.5);
            if (!BoxLocator.Meets(locator.Locate(level + 1, answer)))
            {
                return true;
            }

            x[column] = value;
            if (!TryExtend(level + 1, column > 0 ? answer[dimension + column - 1] : 0))
            {
                return false;
            }
        }

        return false;
    }
}
