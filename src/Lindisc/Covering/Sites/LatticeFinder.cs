using Lindisc.Lattices;
using Lindisc.Numbers;

namespace Lindisc.Covering.Sites;

/// <summary>
/// Proposes from the list of a lattice's sites if there is one. Otherwise it rounds the coordinates of a point in the dual basis, and
/// steps along the basis while that brings the site nearer.
/// </summary>
internal sealed class LatticeFinder(LatticeSites sites, Lattice lattice) : SiteFinder
{
    /// <summary>A descent that takes more steps than this for each column is left to the exact search.</summary>
    private const int StepsPerColumn = 8;

    /// <summary>Leaving the point outside the cube counts this many times as much as missing the aim.</summary>
    private const double OutsideWeight = 1e4;

    private SiteSource? list;
    private SiteFinder? listFinder;
    private double radius;
    private long work;

    public override bool TakesNarrowBox => true;

    /// <summary>The columns and the dual basis, in floating-point units.</summary>
    private double[][] Columns => field ??= [.. Enumerable.Range(0, lattice.Rank).Select(ApproximateColumn)];

    private double[][] Duals => field ??= [.. Enumerable.Range(0, lattice.Rank).Select(ApproximateDual)];

    public override long TakeWork()
    {
        long taken = work + (listFinder?.TakeWork() ?? 0);
        work = 0;
        return taken;
    }

    public override void Reset(double radius, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        this.radius = radius;
        if (sites.Listed != list)
        {
            list = sites.Listed;
            listFinder = list?.CreateFinder();
        }

        listFinder?.Reset(radius, lower, upper);
    }

    public override void Fork(int level) => listFinder?.Fork(level);

    public override Proposal Propose(
        int level, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> point, Site site)
    {
        if (listFinder is not null)
        {
            return listFinder.Propose(level, lower, upper, point, site);
        }

        double[] aim = new double[lattice.Dimension];
        for (int i = 0; i < aim.Length; i++)
        {
            aim[i] = Aim(lower[i], upper[i], point[i], radius);
        }

        double[] x = Array.ConvertAll(Duals, dual => Math.Round(Vectors.Dot(dual, aim)));
        bool holdsPoint = Descend(x, aim, point[..aim.Length]) && Array.TrueForAll(x, double.IsFinite);
        return holdsPoint && sites.TryLoad(Array.ConvertAll(x, entry => new BigInteger(entry)), site) ? Proposal.Cube : Proposal.None;
    }

    private double[] ApproximateColumn(int j) => Array.ConvertAll(lattice.Basis.Approximate, row => row[j]);

    private double[] ApproximateDual(int j) =>
        Array.ConvertAll(lattice.Duals[j], entry => Doubles.Quotient(entry << lattice.Basis.SumBits, lattice.DualSteps[j]));

    /// <summary>Returns whether the cube of the site that it reaches holds the point.</summary>
    private bool Descend(double[] x, double[] aim, ReadOnlySpan<double> point)
    {
        double[] centre = new double[aim.Length];
        for (int j = 0; j < x.Length; j++)
        {
            Vectors.AddMultiple(centre, Columns[j], x[j]);
        }

        double score = Score(centre, Columns[0], step: 0, aim, point);
        int unchanged = 0;
        for (int turn = 0; turn < StepsPerColumn * x.Length && unchanged < x.Length; turn++)
        {
            int j = turn % x.Length;
            double step = BestStep(centre, Columns[j], ref score, aim, point);
            x[j] += step;
            Vectors.AddMultiple(centre, Columns[j], step);
            unchanged = step == 0 ? unchanged + 1 : 1;
        }

        for (int i = 0; i < centre.Length; i++)
        {
            if (Math.Abs(centre[i] - point[i]) > radius)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The best whole step along a column. The score is convex, so the stride doubles while it gains and halves when it does not. Where
    /// the lattice is dense, that step is very long.
    /// </summary>
    private double BestStep(double[] centre, double[] column, ref double score, double[] aim, ReadOnlySpan<double> point)
    {
        double step = 0;
        double stride = 1;
        bool isGrowing = true;
        while (stride >= 1)
        {
            double up = Score(centre, column, step + stride, aim, point);
            double down = Score(centre, column, step - stride, aim, point);
            bool gains = Math.Min(up, down) < score;
            if (gains)
            {
                step += up < down ? stride : -stride;
                score = Math.Min(up, down);
            }

            isGrowing &= gains;
            stride = isGrowing ? 2 * stride : stride / 2;
            work += 8L * centre.Length;
        }

        return step;
    }

    /// <summary>How badly a site suits, after a step along a column.</summary>
    private double Score(double[] centre, double[] column, double step, double[] aim, ReadOnlySpan<double> point)
    {
        double score = 0;
        for (int i = 0; i < centre.Length; i++)
        {
            double moved = centre[i] + (step * column[i]);
            double outside = double.MaxNative(0, Math.Abs(moved - point[i]) - radius);
            score += ((moved - aim[i]) * (moved - aim[i])) + (OutsideWeight * outside * radius);
        }

        return score;
    }
}
