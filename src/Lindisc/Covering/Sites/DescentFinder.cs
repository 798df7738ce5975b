using System.Runtime.CompilerServices;
using Lindisc.Numbers;

namespace Lindisc.Covering.Sites;

/// <summary>
/// Looks for a subset sum near a point, depth first over the columns. It takes first the branch that leaves the point more
/// central in the zonotope of the remaining columns, and drops one that leaves it out of reach in any of the fixed directions.
/// </summary>
internal sealed class DescentFinder(OnDemandSites sites, ColumnShadows shadows) : SiteFinder
{
    private const int MostSteps = 5000, StepsAfterFirst = 40;
    private const double NearEnough = 0.1;

    private readonly int m = shadows.Centre.Length, n = shadows.Order.Length, width = shadows.Count;
    private readonly float[] residuals = new float[shadows.Halves.Length + shadows.Count], inverseReach = new float[shadows.Reach.Length];
    private readonly bool[] taken = new bool[shadows.Order.Length], otherOpen = new bool[shadows.Order.Length];
    private readonly double[] aim = new double[shadows.Centre.Length];
    private readonly List<(bool[] Columns, double[] Point)> remembered = [];
    private double radius;

    public override void Reset(double radius, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        if (radius != this.radius)
        {
            this.radius = radius;
            for (int k = 0; k < inverseReach.Length; k++)
            {
                inverseReach[k] = 1 / (shadows.Reach[k] + (float)radius);
            }
        }

        Fork(-1);
    }

    public override void Fork(int level)
    {
        if (level + 1 == remembered.Count)
        {
            remembered.Add((new bool[n], new double[m]));
        }

        remembered[level + 1].Point[0] = double.NaN;
    }

    public override Proposal Propose(
        int level, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> point, Site site)
    {
        // A level's last site is used until its cube is cut out whole.
        (bool[] columns, double[] last) = remembered[level];
        if (!(Distance(last, point) <= radius))
        {
            for (int i = 0; i < m; i++)
            {
                aim[i] = Aim(lower[i], upper[i], point[i], radius);
            }

            if (!Descend(point, columns, last))
            {
                return Proposal.None;
            }
        }

        columns.CopyTo(site.Columns, 0);
        sites.Sum(site);
        return Proposal.Cube;
    }

    private static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double largest = 0;
        for (int i = 0; i < a.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(a[i] - b[i]));
        }

        return largest;
    }

    /// <summary>Finds a site within the radius of the point, and for a little longer, ones nearer to the aim.</summary>
    private bool Descend(ReadOnlySpan<double> point, bool[] columns, double[] found)
    {
        Array.Clear(residuals, 0, width);
        for (int k = 0; k < shadows.Directions.Length; k++)
        {
            residuals[k % width] += shadows.Directions[k] * (float)(point[k / width] - shadows.Centre[k / width]);
        }

        double best = double.PositiveInfinity;
        for (int depth = 0, steps = n + MostSteps; steps > 0; steps--)
        {
            (double ifTaken, double ifLeft) = depth < n ? Gauges(depth) : (2, 2);
            if (depth == n && Miss(point) is double miss && miss < best)
            {
                steps = miss < NearEnough * radius ? 0 : Math.Min(steps, StepsAfterFirst);
                best = miss;
                for (int k = 0; k < n; k++)
                {
                    columns[shadows.Order[k]] = taken[k];
                }

                for (int i = 0; i < m; i++)
                {
                    found[i] = point[i] - residuals[(n * width) + i];
                }
            }

            if (Math.Min(ifTaken, ifLeft) <= 1)
            {
                (taken[depth], otherOpen[depth]) = (ifTaken < ifLeft, Math.Max(ifTaken, ifLeft) <= 1);
            }
            else if ((depth = otherOpen.AsSpan(0, depth).LastIndexOf(true)) >= 0)
            {
                (taken[depth], otherOpen[depth]) = (!taken[depth], false);
            }
            else
            {
                break;
            }

            Apply(depth++);
        }

        return double.IsFinite(best);
    }

    /// <summary>The distance from the site at the end of the path to the aim. The first directions are the axes.</summary>
    private double Miss(ReadOnlySpan<double> point)
    {
        double largest = 0;
        for (int i = 0; i < m; i++)
        {
            largest = Math.Max(largest, Math.Abs(point[i] - residuals[(n * width) + i] - aim[i]));
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Taken, double Left) Gauges(int depth)
    {
        Vector<float> ifTaken = default, ifLeft = default;
        for (nuint k = (nuint)(depth * width), end = k + (nuint)width; k < end; k += (nuint)Vector<float>.Count)
        {
            Vector<float> residual = Vectors.At(residuals, k), half = Vectors.At(shadows.Halves, k), scale = Vectors.At(inverseReach, k);
            ifTaken = Vector.MaxNative(ifTaken, Vector.Abs(residual - half) * scale);
            ifLeft = Vector.MaxNative(ifLeft, Vector.Abs(residual + half) * scale);
        }

        return (Vectors.Max(ifTaken), Vectors.Max(ifLeft));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Apply(int depth)
    {
        Vector<float> sign = new(1 - (2 * (taken[depth] ? 1 : 0)));
        for (nuint k = (nuint)(depth * width), end = k + (nuint)width; k < end; k += (nuint)Vector<float>.Count)
        {
            Vector.MultiplyAddEstimate(Vectors.At(shadows.Halves, k), sign, Vectors.At(residuals, k)).StoreUnsafe(ref residuals[width], k);
        }
    }
}
