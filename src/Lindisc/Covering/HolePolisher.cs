using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;

namespace Lindisc.Covering;

/// <summary>
/// Moves a point to a locally deepest hole, exactly. It grows an empty box around the point, shutting out each site by the
/// side on which it is farthest, and goes to the point of the region that is innermost in that box. The box is empty, so
/// that margin is a proven depth.
/// </summary>
internal static class HolePolisher
{
    /// <summary>A hole deeper than the radius, or null. There is one whenever the start itself is deeper, unless time runs out.</summary>
    public static Hole? TryDeepen(CoverProblem problem, Rational[] start, Rational radius, Deadline deadline)
    {
        Hole? best = null;
        try
        {
            while (problem.Region.FindInnermost(EmptyBox(problem, start, radius, deadline), deadline) is var innermost
                && innermost.Margin > radius)
            {
                (start, radius) = (innermost.Point, innermost.Margin);
                best = new Hole(radius, start, innermost.Weights);
            }
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            // The best so far stands.
        }

        return best;
    }

    private static Box EmptyBox(CoverProblem problem, Rational[] point, Rational radius, Deadline deadline)
    {
        Region region = problem.Region;
        IntegerBox inside = IntegerBox.Within(point, 2 * radius);
        double[] target = Array.ConvertAll(point, region.Approximate);
        Site site = problem.Sites.CreateSite();
        while (problem.Sites.Find(inside, target, site, deadline))
        {
            (int row, Rational offset) = Enumerable.Range(0, point.Length)
                .Select(i => (i, site.Coordinate<BigInteger>(i) - point[i]))
                .MaxBy(side => Rational.Abs(side.Item2));
            if (offset.Sign < 0)
            {
                inside.Least[row] = site.Coordinate<BigInteger>(row) + 1;
            }
            else
            {
                inside.Greatest[row] = site.Coordinate<BigInteger>(row) - 1;
            }
        }

        return Box.Between(Array.ConvertAll(inside.Least, v => v - 1), Array.ConvertAll(inside.Greatest, v => v + 1));
    }
}
